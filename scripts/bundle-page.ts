import { buildSync } from "esbuild";

function bundled(file: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [file],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
  });
  return outputFiles.map(({ text }) => text.trim()).join("");
}

/** A folder's main.ts and style.css, each with all that it imports, as text to put inside a page. */
export function bundlePage(folder: string): { readonly script: string; readonly style: string } {
  return { script: bundled(`${folder}/main.ts`), style: bundled(`${folder}/style.css`) };
}
