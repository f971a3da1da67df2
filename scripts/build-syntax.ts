// Precompiles the two Ohm grammars, so that the library reads no file and parses no grammar to start.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { grammars } from "ohm-js";

const source = ["path", "grammar"].map((name) => readFileSync(`grammars/${name}.ohm`, "utf8")).join("\n");
const { Path, Grammar } = grammars(source);
mkdirSync("generated", { recursive: true });
writeFileSync(
  "generated/syntax.js",
  `export const pathRecipe = ${JSON.stringify(Path.toRecipe())};\n` +
    `export const grammarRecipe = ${JSON.stringify(Grammar.toRecipe())};\n`,
);
