// Compiles grammars/**/*.x12g into generated/, one module each, so that a run loads only the guides that it meets.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { Compiler, locating } from "../src/grammar/compile/compiler.js";
import { GrammarFiles } from "../src/grammar/compile/files.js";
import { indistinctSlots } from "../src/grammar/compile/indistinct.js";
import { GrammarError } from "../src/grammar/errors.js";
import type { Guide, GuideInfo } from "../src/grammar/model.js";
import { namesIn } from "../src/grammar/names.js";
import type { Declaration } from "../src/grammar/syntax/ast.js";
import { parseFile } from "../src/grammar/syntax/parse-file.js";
import { emitModule } from "./emit-module.js";

const CACHE = ".cache/grammars";
const read = (file: string): string => readFileSync(file, "utf8");
const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((file) => `${folder}/${file.replaceAll("\\", "/")}`)
    .sort();
const parserSource = ["generated/syntax.js", ...filesIn("src/grammar/syntax")].map(read).join();

/** Ohm takes seconds over the dictionaries, so a file is parsed again only when it or the parser changes. */
function parseCached(file: string, text: string): Declaration[] {
  const entry = `${CACHE}/${createHash("sha256").update(parserSource).update(file).update(text).digest("hex")}`;
  if (existsSync(entry)) return deserialize(readFileSync(entry));
  const declarations = parseFile(file, text);
  writeFileSync(entry, serialize(declarations));
  return declarations;
}

const problems = new Set<string>();
function attempt(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    problems.add(error.message);
  }
}

const loaders = { guides: [] as string[], drafts: [] as string[], dictionaries: [] as string[] };
function write(kind: keyof typeof loaders, name: string, data: unknown): void {
  writeFileSync(`generated/${kind}/${name}.cjs`, emitModule(data));
  loaders[kind].push(`    "${name}": () => require("./${kind}/${name}.cjs"),\n`);
}

mkdirSync(CACHE, { recursive: true });
for (const kind of Object.keys(loaders)) {
  rmSync(`generated/${kind}`, { recursive: true, force: true });
  mkdirSync(`generated/${kind}`, { recursive: true });
}

const files = new GrammarFiles(read, parseCached);
for (const file of filesIn("grammars").filter((name) => name.endsWith(".x12g"))) {
  attempt(() => locating(files, {}, () => files.load(file)));
}
const compiler = new Compiler(files, { index: [], drafts: {}, dictionaries: {} });
attempt(() => {
  compiler.checkDefinitions();
  for (const release of compiler.releases) write("dictionaries", release, compiler.dictionary(release, {}));
});
const index: GuideInfo[] = [];
const guides: Guide[] = [];
for (const entry of compiler.entries) {
  attempt(() => {
    const { guide, draft } = compiler.compile(entry);
    for (const problem of indistinctSlots(guide)) problems.add(`${guide.name}: ${problem}`);
    write("guides", guide.name, guide);
    guides.push(guide);
    // A grammar with no set of its own (the envelope's, the generic one) is never chosen by id, listed or extended.
    if (guide.set === "NONE") return;
    write("drafts", guide.name, draft);
    index.push(draft.info);
  });
}

const tables = Object.entries(loaders).map(([kind, lines]) => `  ${kind}: {\n${lines.join("")}  },\n`);
writeFileSync("generated/names.cjs", emitModule(namesIn(guides)));
tables.push('  names: () => require("./names.cjs"),\n');
index.sort((a, b) => (a.set + a.name < b.set + b.name ? -1 : 1));
writeFileSync("generated/shelf.cjs", `module.exports = {\n  index: ${JSON.stringify(index)},\n${tables.join("")}};\n`);
// Node scans whatever CommonJS an ES module imports for its names, slowly, so that file is kept to one line.
writeFileSync("generated/shipped.cjs", 'const shelf = require("./shelf.cjs");\nmodule.exports = shelf;\n');
for (const problem of problems) console.error(problem);
process.exitCode = problems.size > 0 ? 1 : 0;
