// JSON written straight into UTF-8, with an exact decimal as a number made of its own digits. NDJSON is several times
// the size of its X12, and joining that much as strings took longer than reading it.
import { Decimal } from "../../values/decimal.js";

const [QUOTE, COMMA, BACKSLASH] = [0x22, 0x2c, 0x5c];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const encoder = new TextEncoder();

/** `,"key":` in little-endian words, the last of them padded. */
interface EncodedKey {
  readonly words: Int32Array;
  readonly length: number;
}

/** A dirty file can make up keys without end. */
const MOST_KEYS = 10_000;
const encodedKeys = new Map<string, EncodedKey>();

function encodeKey(key: string): EncodedKey {
  const bytes = encoder.encode(`,${JSON.stringify(key)}:`);
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  for (const [at, byte] of bytes.entries()) words[at >> 2] = (words[at >> 2] as number) | (byte << (8 * (at & 3)));
  const encoded = { words, length: bytes.length };
  if (encodedKeys.size < MOST_KEYS) encodedKeys.set(key, encoded);
  return encoded;
}

export class JsonBytes {
  private bytes = new Uint8Array(1 << 12);
  private view = new DataView(this.bytes.buffer);
  size = 0;

  /** What has been written since `start`. It is good until more is written. */
  from(start: number): Uint8Array {
    return this.bytes.subarray(start, this.size);
  }

  byte(byte: number): void {
    this.reserve(1)[this.size++] = byte;
  }

  copy(bytes: Uint8Array): void {
    this.reserve(bytes.length).set(bytes, this.size);
    this.size += bytes.length;
  }

  /** An object's members, each with a comma before it. Those that are undefined are left out. */
  members(object: object): void {
    for (const key in object) {
      const value = (object as Record<string, unknown>)[key];
      if (value === undefined) continue;
      this.key(key);
      this.value(value);
    }
  }

  value(value: unknown): void {
    const start = this.size;
    if (typeof value === "string") this.string(value);
    else if (typeof value !== "object" || value === null) this.ascii(String(value ?? null));
    else if (Array.isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        this.byte(COMMA);
        this.value(value[index]);
      }
      this.enclose(start, OPEN_ARRAY, CLOSE_ARRAY);
    } else if (value instanceof Decimal) this.ascii(value.toPlainString());
    else if (Object.getPrototypeOf(value) !== Object.prototype) this.string(String(value));
    else {
      this.members(value);
      this.enclose(start, OPEN_OBJECT, CLOSE_OBJECT);
    }
  }

  /** Makes an object of the members that have been written since `start`. */
  endObject(start: number): void {
    this.enclose(start, OPEN_OBJECT, CLOSE_OBJECT);
  }

  /** The opening bracket takes the place of the first comma. */
  private enclose(start: number, opener: number, closer: number): void {
    if (this.size === start) this.byte(opener);
    else this.bytes[start] = opener;
    this.byte(closer);
  }

  /** Keys are most of the output and come from a small set, so they are encoded once and copied four bytes at a time. */
  private key(key: string): void {
    const { words, length } = encodedKeys.get(key) ?? encodeKey(key);
    this.reserve(length + 3);
    const { view, size } = this;
    for (let index = 0; index < words.length; index++) view.setInt32(size + 4 * index, words[index] as number, true);
    this.size = size + length;
  }

  private string(text: string): void {
    const { length } = text;
    const bytes = this.reserve(length + 2);
    let at = this.size;
    bytes[at++] = QUOTE;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x20 || code > 0x7e || code === QUOTE || code === BACKSLASH)
        return this.copy(encoder.encode(JSON.stringify(text)));
      bytes[at++] = code;
    }
    bytes[at++] = QUOTE;
    this.size = at;
  }

  private ascii(text: string): void {
    const bytes = this.reserve(text.length);
    for (let index = 0; index < text.length; index++) bytes[this.size++] = text.charCodeAt(index);
  }

  private reserve(count: number): Uint8Array {
    const { bytes, size } = this;
    if (size + count <= bytes.length) return bytes;
    this.bytes = new Uint8Array(Math.max(size + count, 2 * bytes.length));
    this.bytes.set(bytes);
    this.view = new DataView(this.bytes.buffer);
    return this.bytes;
  }
}
