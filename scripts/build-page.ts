// Puts the files of the server's page into a module, so that a bundled server still has them.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

// A browser hashes inline code with its line ends made LF.
const read = (extension: string): string =>
  readFileSync(`src/server/page/page.${extension}`, "utf8").replaceAll("\r\n", "\n");
const files = { html: read("html"), style: read("css"), script: read("js") };
mkdirSync("generated", { recursive: true });
writeFileSync(
  "generated/page.js",
  Object.entries(files)
    .map(([name, text]) => `export const ${name} = ${JSON.stringify(text)};\n`)
    .join(""),
);
