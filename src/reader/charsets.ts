// Turns the bytes of one segment into text.

export interface Charset {
  readonly name: string;
  decode(bytes: Uint8Array): string;
}

/** Code page 037 as Latin-1, with its new-line character as a line feed. */
const EBCDIC_HEX =
  "000102039c09867f978d8e0b0c0d0e0f101112139d0a08871819928f1c1d1e1f" +
  "80818283840a171b88898a8b8c050607909116939495960498999a9b14159e1a" +
  "20a0e2e4e0e1e3e5e7f1a22e3c282b7c26e9eaebe8edeeefecdf21242a293bac" +
  "2d2fc2c4c0c1c3c5c7d1a62c255f3e3ff8c9cacbc8cdcecfcc603a2340273d22" +
  "d8616263646566676869abbbf0fdfeb1b06a6b6c6d6e6f707172aabae6b8c6a4" +
  "b57e737475767778797aa1bfd0dddeae5ea3a5b7a9a7b6bcbdbe5b5dafa8b4d7" +
  "7b414243444546474849adf4f6f2f3f57d4a4b4c4d4e4f505152b9fbfcf9faff" +
  "5cf7535455565758595ab2d4d6d2d3d530313233343536373839b3dbdcd9da9f";

export function ebcdicToLatin1(): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => parseInt(EBCDIC_HEX.slice(2 * byte, 2 * byte + 2), 16));
}

/** Bytes 0x80 to 0x9f. Some versions of Node decode "windows-1252" as Latin-1, which lacks these. */
const WINDOWS_EXTRAS =
  "\u20ac\u0081\u201a\u0192\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\u008d\u017d\u008f" +
  "\u0090\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc\u2122\u0161\u203a\u0153\u009d\u017e\u0178";

const MOST_ARGUMENTS = 8192;

export const LATIN_1: Charset = {
  name: "iso-8859-1",
  decode(bytes) {
    let text = "";
    for (let at = 0; at < bytes.length; at += MOST_ARGUMENTS) {
      text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + MOST_ARGUMENTS)) as string;
    }
    return text;
  },
};

export const WINDOWS_1252: Charset = {
  name: "windows-1252",
  decode: (bytes) =>
    LATIN_1.decode(bytes).replace(/[\x80-\x9f]/g, (character) => WINDOWS_EXTRAS.charAt(character.charCodeAt(0) - 0x80)),
};

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

export const UTF_8: Charset = { name: "utf-8", decode: (bytes) => utf8.decode(bytes) };

/** The length of the well-formed UTF-8 character at `at`, or 0. */
export function utf8Length(bytes: Uint8Array, at: number): number {
  const lead = bytes[at] ?? 0xff;
  const length = lead < 0x80 ? 1 : lead < 0xc2 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 0;
  for (let next = 1; next < length; next++) if (((bytes[at + next] ?? 0) & 0xc0) !== 0x80) return 0;
  return length;
}

export function isUtf8(bytes: Uint8Array): boolean {
  for (let at = 0, length; at < bytes.length; at += length) if ((length = utf8Length(bytes, at)) === 0) return false;
  return true;
}

/** Decides segment by segment, so that the result does not depend on how much of the file has been seen. */
export const UTF_8_OR_WINDOWS: Charset = {
  name: "utf-8",
  decode: (bytes) => (isUtf8(bytes) ? UTF_8 : WINDOWS_1252).decode(bytes),
};

export function readsAsUtf8(charset: Charset, bytes: Uint8Array): boolean {
  return charset === UTF_8 || (charset === UTF_8_OR_WINDOWS && isUtf8(bytes));
}
