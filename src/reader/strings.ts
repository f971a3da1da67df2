import { LATIN_1 } from "./charsets.js";

const SIZE = 2048;
/** Up to this length, V8 joins characters into a flat string. */
const SHORT = 12;

/** Makes strings of ASCII bytes. Codes recur, so a short one is usually found here and nothing is allocated. */
export class Strings {
  private readonly recent = new Array<string>(SIZE).fill("");

  get(bytes: Uint8Array, from: number, to: number): string {
    const length = to - from;
    if (length > SHORT) return LATIN_1.decode(bytes.subarray(from, to));
    let hash = 0;
    for (let at = from; at < to; at++) hash = (Math.imul(hash, 31) + (bytes[at] as number)) | 0;
    const slot = (hash ^ (hash >>> 11)) & (SIZE - 1);
    const known = this.recent[slot] as string;
    if (known.length === length) {
      let same = 0;
      while (same < length && known.charCodeAt(same) === bytes[from + same]) same++;
      if (same === length) return known;
    }
    let text = "";
    for (let at = from; at < to; at++) text += String.fromCharCode(bytes[at] as number);
    return (this.recent[slot] = text);
  }
}
