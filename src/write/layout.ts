import { CR, LF, SPACE } from "../reader/bytes.js";
import type { SegmentSource } from "../reader/segment-view.js";

export type LineBreak = "" | "\n" | "\r\n";

/** What a file puts after its terminators, judged by an interchange's first segment, which the reader has seen past. */
export function lineBreakAfter({ source, end, dialect }: SegmentSource): LineBreak {
  let at = dialect.endsAtLineBreak ? end : end + dialect.terminatorBytes.length;
  while (source[at] === SPACE) at++;
  if (source[at] === CR && source[at + 1] === LF) return "\r\n";
  return source[at] === CR || source[at] === LF ? "\n" : "";
}
