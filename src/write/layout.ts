import { CR } from "../reader/bytes.js";
import type { SegmentSource } from "../reader/segment-view.js";

export type LineBreak = "" | "\n" | "\r\n";

/** What a file puts after its terminators, judged by two segments that follow each other. */
export function lineBreakBetween(first: Pick<SegmentSource, "line">, second: SegmentSource): LineBreak {
  if (second.line === first.line || second.column > 1) return "";
  return second.source[second.start - 2] === CR ? "\r\n" : "\n";
}
