// Turns whatever a caller has into chunks of bytes.

/** A whole file. A string is its text, not its name. */
export type Input = string | Uint8Array | ArrayBuffer;

/** A whole file, or its chunks as they come: a Node or web stream, a `Blob`, or any iterable. */
export type Source =
  | Input
  | AsyncIterable<string | Uint8Array>
  | Iterable<string | Uint8Array>
  | { stream(): AsyncIterable<Uint8Array> | object }
  | { getReader(): object };

interface WebReader {
  read(): Promise<{ readonly done: boolean; readonly value?: Uint8Array | string }>;
  cancel(): Promise<void>;
}

/** Small enough that little is held at once, and that others get a turn between chunks. */
const CHUNK_BYTES = 1 << 16;
/** If V8 optimizes the scanner before it has seen a chunk end, it has to throw that work away at the first. */
const FIRST_CHUNK_BYTES = 1 << 11;
const encoder = new TextEncoder();

export function isInput(source: unknown): source is Input {
  return typeof source === "string" || ArrayBuffer.isView(source) || source instanceof ArrayBuffer;
}

/** The bytes may be the caller's own. */
export function bytesOf(input: Input): Uint8Array {
  if (typeof input === "string") return encoder.encode(input);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  throw new TypeError("expected X12 as a string or bytes; for a stream, use validate, stream or parseAsync");
}

/** Not every browser can iterate over a stream. */
async function* readWebStream(reader: WebReader): AsyncGenerator<Uint8Array | string> {
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read())
      yield next.value as Uint8Array | string;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

function piecesOf(source: Source): AsyncIterable<string | Uint8Array> | Iterable<Input> {
  if (isInput(source)) return [source];
  if (typeof source === "object" && source !== null) {
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source;
    if ("getReader" in source) return readWebStream(source.getReader() as WebReader);
    if ("stream" in source) return piecesOf(source.stream() as Source);
  }
  throw new TypeError("expected X12 as a string, bytes, a stream or an iterable of chunks");
}

export async function* chunksOf(source: Source, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  let halfPair = "";
  let size = FIRST_CHUNK_BYTES;
  for await (const piece of piecesOf(source)) {
    let whole = piece;
    if (typeof piece === "string") {
      const text = halfPair + piece;
      halfPair = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      whole = text.slice(0, text.length - halfPair.length);
    }
    const bytes = bytesOf(whole);
    for (let at = 0; at < bytes.length; size = Math.min(2 * size, CHUNK_BYTES)) {
      signal?.throwIfAborted();
      yield bytes.subarray(at, (at += size));
    }
  }
  if (halfPair) yield bytesOf(halfPair);
  signal?.throwIfAborted();
}

/** Text has been decoded already, so no encoding applies to it. */
export function forSource<Options extends { readonly encoding?: string | undefined }>(
  source: Source,
  options: Options,
): Options {
  return typeof source === "string" && options.encoding !== undefined ? { ...options, encoding: undefined } : options;
}
