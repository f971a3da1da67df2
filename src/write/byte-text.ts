/** The bytes of texts that have one character for each byte, as `LATIN_1.decode` gives. */
export function toBytes(texts: readonly string[]): Uint8Array {
  const bytes = new Uint8Array(texts.reduce((length, text) => length + text.length, 0));
  let at = 0;
  for (const text of texts) for (let from = 0; from < text.length; from++) bytes[at++] = text.charCodeAt(from);
  return bytes;
}
