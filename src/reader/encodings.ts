// Brings input into a form in which ASCII characters are ASCII bytes, which is all that the scanner needs.
import { find, hasAt, NO_BYTES } from "./bytes.js";
import { ebcdicToLatin1, LATIN_1, UTF_8, UTF_8_OR_WINDOWS, WINDOWS_1252 } from "./charsets.js";
import type { Charset } from "./charsets.js";

export interface Encoding {
  readonly name: string;
  /** Of the converted bytes. */
  readonly charset: Charset;
  /** The input has two bytes for each UTF-16 unit, so its offsets differ from those of the converted bytes. */
  readonly wide: boolean;
  /** Converts the next chunk. It may return the chunk itself. */
  convert(chunk: Uint8Array, last: boolean): Uint8Array;
}

function plain(charset: Charset): Encoding {
  return { name: charset.name, charset, wide: false, convert: (chunk) => chunk };
}

function ebcdic(): Encoding {
  const table = ebcdicToLatin1();
  return {
    name: "ebcdic",
    charset: LATIN_1,
    wide: false,
    convert: (chunk) => chunk.map((byte) => table[byte] as number),
  };
}

function utf16(name: string): Encoding {
  const decoder = new TextDecoder(name, { ignoreBOM: true });
  const encoder = new TextEncoder();
  const convert = (chunk: Uint8Array, last: boolean): Uint8Array =>
    chunk.length === 0 && !last ? NO_BYTES : encoder.encode(decoder.decode(chunk, { stream: !last }));
  return { name, charset: UTF_8, wide: true, convert };
}

/** How many bytes `detectEncoding` looks at. */
export const DETECTION_BYTES = 512;

const ISA = [0x49, 0x53, 0x41];
const EBCDIC_ISA = [0xc9, 0xe2, 0xc1];
const EBCDIC_OPENERS = [
  [0xc7, 0xe2, 0x5c],
  [0xe2, 0xe3, 0x5c],
];

function utf16Order(head: Uint8Array): string | undefined {
  if (hasAt(head, 0, [0xff, 0xfe])) return "utf-16le";
  if (hasAt(head, 0, [0xfe, 0xff])) return "utf-16be";
  const pairs = Array.from({ length: Math.min(16, head.length >> 1) }, (_, pair) => pair * 2);
  const allAscii = (high: number): boolean =>
    pairs.length > 1 && pairs.every((at) => head[at + high] === 0 && head[at + 1 - high] !== 0);
  return allAscii(1) ? "utf-16le" : allAscii(0) ? "utf-16be" : undefined;
}

/** The encoding that is named, or else the one that the start of the input shows. Throws for an unknown name. */
export function detectEncoding(start: Uint8Array, name: string | undefined): Encoding {
  const head = start.subarray(0, DETECTION_BYTES);
  const order = utf16Order(head);
  if (name === undefined) {
    if (order) return utf16(order);
    const has = (wanted: number[]): boolean => find(head, wanted, 0, head.length) >= 0;
    const isEbcdic = !has(ISA) && (has(EBCDIC_ISA) || EBCDIC_OPENERS.some((opener) => hasAt(head, 0, opener)));
    return isEbcdic ? ebcdic() : plain(UTF_8_OR_WINDOWS);
  }
  const label = name
    .toLowerCase()
    .replace(/^utf_?(?=\d)/, "utf-")
    .replace(/^latin-/, "latin");
  if (/^(ebcdic|(cp|ibm)-?0?37)$/.test(label)) return ebcdic();
  if (label === "utf-16") return utf16(order ?? "utf-16le");
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(label);
  } catch {
    throw new RangeError(`unknown encoding ${name}; try utf-8, utf-16, windows-1252, iso-8859-2 or ebcdic`);
  }
  if (decoder.encoding.startsWith("utf-16")) return utf16(decoder.encoding);
  if (decoder.encoding === "utf-8") return plain(UTF_8);
  if (decoder.encoding === "windows-1252") return plain(WINDOWS_1252);
  return plain({ name: decoder.encoding, decode: (bytes) => decoder.decode(bytes) });
}
