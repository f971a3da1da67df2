// Bundles the entry points and the command into dist/. Node takes about half a millisecond for each module that it
// loads, which for a small file would be most of the time. They share chunks, so there is one copy of each class.
import { readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

const { exports } = JSON.parse(readFileSync("package.json", "utf8")) as {
  exports: Record<string, { default?: string }>;
};
const entries = Object.values(exports).flatMap(
  (entry) => entry.default?.replace(/^\.\/dist\/(.*)\.js$/, "$1.ts") ?? [],
);

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: [...entries, "src/cli/main.ts"],
  outbase: ".",
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  target: "node20",
  packages: "external",
  external: ["#*", "node:*"],
  logLevel: "warning",
});
