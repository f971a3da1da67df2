import { X12Node } from "../src/document/nodes.js";
import { ROOT } from "../src/tree/columns.js";
import { isPlaced } from "../src/query/cursor-search.js";
import { spotAt, textOf } from "../src/tree/spot.js";
import type { Tree } from "../src/tree/tree.js";

function linesOf(tree: Tree, row: number, indent: string): string[] {
  if (!tree.isLoop(row)) return [indent + textOf(spotAt(tree, row)) + (isPlaced(tree, row) ? "" : "  # not placed")];
  if (row === ROOT) return tree.children(row).flatMap((child) => linesOf(tree, child, indent));
  // An envelope shows as its own header and trailer, with what it holds indented between them.
  const isEnvelope = tree.isEnvelope(row);
  const isEdge = (child: number): boolean =>
    child === tree.opener(row) ||
    (tree.slot(child) !== undefined && tree.slot(child) === tree.slot(row)?.children.at(-1));
  const inside = tree
    .children(row)
    .flatMap((child) => linesOf(tree, child, isEnvelope && isEdge(child) ? indent : `${indent}  `));
  return isEnvelope ? inside : [`${indent}${tree.id(row)} ${tree.slot(row)?.use.name}`, ...inside];
}

/** Prints a node in a snapshot as its indented tree. */
export const serializer = {
  test: (value: unknown): boolean => value instanceof X12Node,
  serialize({ kind, id, text, spot }: X12Node, _config: unknown, indentation: string): string {
    if (kind === "element") return `${id} ${JSON.stringify(text)}`;
    return linesOf(spot.tree, spot.row, "").join(`\n${indentation}`);
  },
};
