// Turns a segment's bytes into text, for whoever asks. The scanner's fast path never comes here.
import { CR, find, LF } from "./bytes.js";
import type { Delimiters, Dialect } from "./dialect.js";

/** An element as written: text, a composite's components, or the repeats of either. */
export type RawElement = string | readonly string[] | { readonly repeats: readonly (string | readonly string[])[] };

/** For BIN and BDS, the position of the element that holds the data; else 0. */
export function binaryPosition(bytes: Uint8Array, start: number, dialect: Dialect): number {
  if (bytes[start] !== 0x42 || bytes[start + 3] !== dialect.separatorBytes[0]) return 0;
  if (bytes[start + 1] === 0x49 && bytes[start + 2] === 0x4e) return 2;
  return bytes[start + 1] === 0x44 && bytes[start + 2] === 0x53 ? 3 : 0;
}

/** Where the data of a BIN or BDS starts, or -1. */
export function binaryStart(bytes: Uint8Array, start: number, end: number, dialect: Dialect): number {
  let at = start;
  for (let left = binaryPosition(bytes, start, dialect); left > 0; left--) {
    at = find(bytes, dialect.separatorBytes, at, end);
    if (at < 0) return -1;
    at += dialect.separatorBytes.length;
  }
  return at === start ? -1 : at;
}

/** Line breaks go before decoding, since wrapping may have cut a character in two. */
export function unwrapped(bytes: Uint8Array): Uint8Array {
  return bytes.includes(LF) || bytes.includes(CR) ? bytes.filter((byte) => byte !== LF && byte !== CR) : bytes;
}

/** The id, then each element's whole text. */
export function splitSegment(bytes: Uint8Array, start: number, end: number, dialect: Dialect): string[] {
  const { charset, delimiters } = dialect;
  const data = binaryStart(bytes, start, end, dialect);
  const texts = charset.decode(unwrapped(bytes.subarray(start, data < 0 ? end : data))).split(delimiters.element);
  if (data >= 0) texts[texts.length - 1] = charset.decode(bytes.subarray(data, end));
  return texts;
}

/** Whether an element's text is data as it stands, whatever separators it seems to hold. */
export function isVerbatim(segmentId: string, position: number): boolean {
  return segmentId === "ISA" || (segmentId === "BIN" && position === 2) || (segmentId === "BDS" && position === 3);
}

export function splitRepeats(text: string, { repetition }: Delimiters): string[] {
  return repetition !== undefined && text.includes(repetition) ? text.split(repetition) : [text];
}

/** `composite` makes an array even of a lone first component. */
export function splitElement(text: string, delimiters: Delimiters, composite = false): RawElement {
  const repeats = splitRepeats(text, delimiters).map((repeat) =>
    (composite && repeat !== "") || repeat.includes(delimiters.component) ? repeat.split(delimiters.component) : repeat,
  );
  return repeats.length > 1 ? { repeats } : (repeats[0] as string | string[]);
}

/** A segment's elements, from its id and their whole texts. */
export function splitElements(
  [id = "", ...texts]: readonly string[],
  delimiters: Delimiters,
  isComposite?: (position: number) => boolean,
): RawElement[] {
  return texts.map((text, at) =>
    isVerbatim(id, at + 1) ? text : splitElement(text, delimiters, isComposite?.(at + 1)),
  );
}
