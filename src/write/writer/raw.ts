import { binaryStart, splitElements } from "../../reader/split.js";
import type { RawElement } from "../../reader/split.js";
import { pathOf, spotAt } from "../../tree/spot.js";
import type { Tree } from "../../tree/tree.js";
import { dataPosition } from "./format.js";
import type { OutElement, RawSegment } from "./format.js";

/** A segment's elements, free of its delimiters. */
export function rawElementsAt(tree: Tree, row: number): RawElement[] {
  return splitElements(tree.texts(row), tree.dialect(row).delimiters);
}

/** The data of a BIN or BDS, not copied. */
export function dataAt(tree: Tree, row: number): Uint8Array | undefined {
  const { source, start, end, dialect } = tree.source(row);
  const from = binaryStart(source, start, end, dialect);
  return from < 0 ? undefined : source.subarray(from, end);
}

/** A segment of a tree, ready for a `Writer`, whose errors will give its path. */
export function rawSegmentAt(tree: Tree, row: number): RawSegment & { readonly elements: OutElement[] } {
  const id = tree.texts(row)[0] as string;
  const elements: OutElement[] = rawElementsAt(tree, row);
  const data = dataPosition(id) > 0 ? dataAt(tree, row) : undefined;
  if (data) elements[dataPosition(id) - 1] = data;
  return { id, elements, locate: (position, component) => pathOf(spotAt(tree, row, position, 0, component)) };
}
