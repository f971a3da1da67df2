import { LATIN_1 } from "./charsets.js";
import { LONGEST_RECENT, Recent } from "./recent.js";

/** Makes strings of ASCII bytes. Codes recur, so a short one is usually found here and nothing is allocated. */
export class Strings {
  private readonly recent = new Recent<string>();

  get(bytes: Uint8Array, from: number, to: number): string {
    if (to - from > LONGEST_RECENT) return LATIN_1.decode(bytes.subarray(from, to));
    return this.recent.get(bytes, from, to) ?? this.recent.set(spell(bytes, from, to));
  }
}

function spell(bytes: Uint8Array, from: number, to: number): string {
  const byte = (at: number): number => bytes[at] as number;
  let text = "";
  let at = from;
  for (; at + 4 <= to; at += 4) text += String.fromCharCode(byte(at), byte(at + 1), byte(at + 2), byte(at + 3));
  for (; at < to; at++) text += String.fromCharCode(byte(at));
  return text;
}
