// What is exported stays exported, so a change to the public API must show in review. `vitest -u` accepts one.
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { readText, ROOT, x12kit } from "./support.js";

const entries = Object.entries<{ types?: string }>(JSON.parse(readText("package.json")).exports).flatMap(([name, { types }]) =>
  types?.startsWith("./dist/") ? [{ name: join("x12kit", name), file: join(ROOT, types) }] : [],
);
const program = ts.createProgram(entries.map(({ file }) => file), { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

function exportsOf(file: string) {
  const all = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);
  return all
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .map((symbol) => ({ name: symbol.name, symbol: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol }));
}

test.each(entries)("every export of $name has a doc comment", ({ file }) => {
  const bare = exportsOf(file).filter(({ symbol }) => symbol.getDocumentationComment(checker).length === 0);
  expect(bare.map(({ name }) => name)).toEqual([]);
});

test("the library is as it was", async () => {
  const declared = (node: ts.Node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/^export (declare )?/, "");
  const sections = entries.map(({ name, file }) => [`// ${name}`, ...exportsOf(file).flatMap(({ symbol }) => symbol.declarations!.map(declared))].join("\n"));
  await expect(`${sections.join("\n\n")}\n`).toMatchFileSnapshot("snapshots/library.txt");
});

test("the command is as it was", async () => {
  function usage(command: string[]): string[] {
    const { stdout } = x12kit([...command, "--help"]);
    const flags = [...stdout.matchAll(/^ {2}((?:-\w, )?--[\w-]+(?: [<[]\S+)?)/gm)].map(([, flag]) => `  ${flag}`);
    const below = [...(stdout.split("Commands:")[1] ?? "").matchAll(/^ {2}(?!help)([a-z]+)/gm)].map(([, name]) => name);
    return [stdout.split("\n")[0], ...flags, ...below.flatMap((name) => usage([...command, name]))];
  }
  await expect(`${usage([]).join("\n")}\n`).toMatchFileSnapshot("snapshots/command.txt");
});
