// Tells an input's format from its first bytes.
import { concatenate, NO_BYTES } from "../reader/bytes.js";
import { DETECTION_BYTES, detectEncoding } from "../reader/encodings.js";

export const INPUT_FORMATS = ["x12", "json", "xml", "csv"] as const;

/** What can be converted. */
export type InputFormat = (typeof INPUT_FORMATS)[number];

const JSON_START = /^\s*(\[\s*(\{|\]?\s*$)|\{\s*(["'}]|\w+\s*:\s|$))/;
/** X12 is sometimes sent with text before it, and that may start with a tag. */
const XML_START = /^\s*<(edi-export|!--|!DOCTYPE|\?xml)/;
const ANY_TAG = /^\s*<[A-Za-z]/;
const X12_HEADER = /ISA([^\w\s])[^]{2}\1[^]{0,10}\1\d\d\1|^\s*(GS([^\w\s])[A-Z]{2}\3|ST([^\w\s])\d{3}\4)/;

const ROW = /^[^\n]*([,;\t])[^\n]*\1/m;
/** Enough for the text that may come before an ISA. */
const SAMPLE_BYTES = 4096;

export const isCsvName = (file: string): boolean => /\.[ct]sv$/i.test(file);

function textOf(start: Uint8Array): string {
  const sample = start.subarray(0, SAMPLE_BYTES);
  const encoding = detectEncoding(sample, undefined);
  return encoding.charset.decode(encoding.convert(sample, true));
}

/** CSV has no mark of its own, so the caller says how much it is to be expected. What fits nothing is taken for X12. */
export function detectFormat(start: Uint8Array, csv: "never" | "maybe" | "likely", fileName: string): InputFormat {
  const text = textOf(start);
  if (JSON_START.test(text)) return "json";
  if (XML_START.test(text)) return "xml";
  if (X12_HEADER.test(text)) return "x12";
  // It is no export, but the reader of the format that it claims to be in can best say why.
  if (/\.json$/i.test(fileName) && text.trim() !== "") return "json";
  if (ANY_TAG.test(text) || /\.xml$/i.test(fileName)) return "xml";
  return csv === "likely" || (csv === "maybe" && ROW.test(text)) ? "csv" : "x12";
}

/** Enough bytes to tell the format by, and all the chunks again with those bytes as the first. */
export async function peek(chunks: AsyncGenerator<Uint8Array>): Promise<[Uint8Array, AsyncGenerator<Uint8Array>]> {
  let start = NO_BYTES;
  // X12 that trickles in is not kept waiting for a whole sample.
  const isEnough = (): boolean =>
    start.length >= SAMPLE_BYTES || (start.length >= DETECTION_BYTES && X12_HEADER.test(textOf(start)));
  for (let next; !isEnough() && !(next = await chunks.next()).done;) start = concatenate([start, next.value]);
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
