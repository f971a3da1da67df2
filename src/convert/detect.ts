// Tells an input's format from its first bytes.
import { concatenate } from "../reader/bytes.js";
import { DETECTION_BYTES, detectEncoding } from "../reader/encodings.js";

export const INPUT_FORMATS = ["x12", "json", "xml", "csv"] as const;

/** What can be converted. */
export type InputFormat = (typeof INPUT_FORMATS)[number];

const JSON_START = /^\s*(\[\s*)?(\{\s*["}]|\]\s*$|\{?\s*$(?<=[[{]\s*))/;
/** X12 is sometimes sent with text before it, and that may start with a tag. */
const XML_START = /^\s*<(edi-export|!--|!DOCTYPE|\?xml)/;
const ANY_TAG = /^\s*<[A-Za-z]/;
const X12_HEADER = /ISA([^\w\s])[^]{2}\1[^]{0,10}\1\d\d\1|^\s*(GS([^\w\s])[A-Z]{2}\3|ST([^\w\s])\d{3}\4)/;

/** X12 has no mark that is always there, and nor has CSV, so `mayBeCsv` decides what anything else is taken for. */
export function detectFormat(start: Uint8Array, mayBeCsv: boolean): InputFormat {
  const sample = start.subarray(0, 8 * DETECTION_BYTES);
  const encoding = detectEncoding(sample, undefined);
  const text = encoding.charset.decode(encoding.convert(sample, true));
  if (JSON_START.test(text)) return "json";
  if (XML_START.test(text)) return "xml";
  if (X12_HEADER.test(text)) return "x12";
  return ANY_TAG.test(text) ? "xml" : mayBeCsv ? "csv" : "x12";
}

/** The first bytes of some chunks, and all of them again with those bytes in one piece. */
export async function peek(chunks: AsyncGenerator<Uint8Array>): Promise<[Uint8Array, AsyncGenerator<Uint8Array>]> {
  const first: Uint8Array[] = [];
  for (let size = 0, next; size < DETECTION_BYTES && !(next = await chunks.next()).done; size += next.value.length)
    first.push(new Uint8Array(next.value));
  const start = concatenate(first);
  async function* again(): AsyncGenerator<Uint8Array> {
    try {
      yield start;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  return [start, again()];
}
