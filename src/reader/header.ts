// Finds an interchange's delimiters in its first segment.
import { CR, LF } from "./bytes.js";
import { UTF_8, UTF_8_OR_WINDOWS, utf8Length, WINDOWS_1252 } from "./charsets.js";
import { Dialect } from "./dialect.js";
import type { Delimiters } from "./dialect.js";
import type { Encoding } from "./encodings.js";

/** How far ahead `readHeader` looks: an ISA and the GS after it, or enough of a bare transaction to meet a composite. */
export const ISA_WINDOW = 512;
export const BARE_WINDOW = 4096;

export interface Header {
  /** Absent if nothing can be made of the segment. */
  readonly dialect?: Dialect;
  /** For an ISA, its length in bytes. */
  readonly length?: number;
  /** Why the ISA is malformed. */
  readonly problem?: string;
}

const ISA_ELEMENTS = 16;
const FIRST_VERSION_WITH_REPEATS = "00402";
const USUAL_COMPONENT_SEPARATORS = [":", ">", "<", "\\"];

const canDelimit = (character: string | undefined): character is string =>
  character !== undefined && !/[A-Za-z0-9 ]/.test(character);

/** The start of the input as characters, each knowing its bytes. Line breaks are set aside, as they may be wrapping. */
class Window {
  readonly characters: string[] = [];
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** Where the line break before each character starts, if there is one. */
  readonly breaks = new Map<number, number>();

  constructor(
    readonly bytes: Uint8Array,
    private readonly encoding: Encoding,
  ) {
    const { charset } = encoding;
    for (let at = 0; at < bytes.length;) {
      const byte = bytes[at] as number;
      const mayBeUtf8 = charset === UTF_8 || charset === UTF_8_OR_WINDOWS;
      const end = at + ((mayBeUtf8 && utf8Length(bytes, at)) || 1);
      if (byte !== CR && byte !== LF) {
        this.characters.push(byte < 0x80 ? String.fromCharCode(byte) : charset.decode(bytes.subarray(at, end)));
        this.starts.push(at);
        this.ends.push(end);
      } else if (!this.breaks.has(this.characters.length)) this.breaks.set(this.characters.length, at);
      at = end;
    }
  }

  text(from: number, to: number): string {
    return this.characters.slice(from, to).join("");
  }

  /** The index after the `count`th separator from `from`, or -1. */
  afterSeparators(separator: string, count: number, from: number): number {
    let at = from;
    for (let seen = 0; seen < count && (seen === 0 || at > 0); seen++) at = this.characters.indexOf(separator, at) + 1;
    return at > 0 ? at : -1;
  }

  /** What ends the segment whose text stops before `at`: a character, or a line break if none follows. */
  terminator(at: number): string | undefined {
    let next = at;
    while (this.characters[next] === " ") next++;
    const character = this.characters[next];
    const lineBreak = [...this.breaks.keys()].some((before) => before >= at && before <= next);
    if (lineBreak && (!canDelimit(character) || /[\t\0]/.test(character) || character === "\x1a")) return "\n";
    return canDelimit(character) ? character : undefined;
  }

  dialect(delimiters: Delimiters): Dialect {
    const bytesOf = (character: string): Uint8Array => {
      const at = this.characters.indexOf(character);
      return at < 0 ? Uint8Array.of(LF) : this.bytes.slice(this.starts[at], this.ends[at]);
    };
    const { element, component, segment } = delimiters;
    const isLegacy = [element, component, segment].map(bytesOf).some((bytes) => utf8Length(bytes, 0) === 0);
    const { charset, wide } = this.encoding;
    const actual = isLegacy && charset === UTF_8_OR_WINDOWS ? WINDOWS_1252 : charset;
    return new Dialect(delimiters, bytesOf(element), bytesOf(segment), actual, wide);
  }
}

/** The terminator of a GS or ST, whose last element holds only letters and digits. */
function bareTerminator(window: Window, start: number, separator: string): string | undefined {
  const isGroup = window.characters[start] === "G";
  let at = window.afterSeparators(separator, isGroup ? 8 : 2, start);
  if (at < 0) return undefined;
  const inSegment = (character: string | undefined): boolean =>
    character !== undefined && (/[A-Za-z0-9]/.test(character) || character === separator);
  const startsSegment = (from: number): boolean =>
    window.breaks.has(from) && /^[A-Z]\w\w?$/.test(window.text(from, from + 4).split(separator)[0] ?? "");
  while (inSegment(window.characters[at]) && !startsSegment(at)) at++;
  return window.terminator(at);
}

function guessComponent(window: Window, taken: readonly string[]): string {
  const text = window.text(0, Infinity);
  const uses = (character: string): number =>
    text
      .split(taken[0] as string)
      .filter((value) => /^[A-Z0-9]{2,3}\W[A-Z0-9]/.test(value) && /\W/.exec(value)?.[0] === character).length;
  const candidates = USUAL_COMPONENT_SEPARATORS.filter((character) => !taken.includes(character));
  return candidates.reduce((best, character) => (uses(character) > uses(best) ? character : best));
}

function readBare(window: Window, element: string): Header | undefined {
  const start = window.text(0, 7).split(element);
  if (!(start[0] === "GS" ? /^[A-Z]{2}$/ : /^\d{3}$/).test(start[1] ?? "") || start.length < 3) return undefined;
  const segment = bareTerminator(window, 0, element);
  if (segment === undefined || segment === element) return undefined;
  const taken = [element, segment];
  const repetition = /(?:005|006|007|008)0\d0/.test(window.text(0, 100)) && !taken.includes("^") ? "^" : undefined;
  return { dialect: window.dialect({ element, component: guessComponent(window, taken), repetition, segment }) };
}

/** After a broken ISA, the GS that follows still shows the terminator, so the rest of the file can be read. */
function recover(window: Window, element: string, problem: string): Header {
  const { characters } = window;
  for (let at = 4; at < characters.length; at++) {
    const isGroup = window.text(at, at + 3) === `GS${element}` && characters[at + 5] === element;
    const segment = isGroup ? bareTerminator(window, at, element) : undefined;
    if (segment === undefined || segment === element) continue;
    let before = at - 1;
    while (characters[before] === " " || characters[before] === "\t") before--;
    const terminated = characters[before] === segment;
    const last = characters[terminated ? before - 1 : before];
    const usable = canDelimit(last) && last !== element && last !== segment;
    const component = usable ? last : guessComponent(window, [element, segment]);
    const length = terminated ? window.starts[before] : window.ends[before];
    return { dialect: window.dialect({ element, component, segment }), length, problem };
  }
  return { problem };
}

function readInterchange(window: Window, element: string): Header | undefined {
  const { characters } = window;
  // Text such as "ISA: nightly batch" is no header.
  const isCut = characters.length <= 8;
  if (!isCut && !/^[\w ]{0,2}$/.test(window.text(4, 7).split(element)[0] ?? "")) return undefined;
  const last = window.afterSeparators(element, ISA_ELEMENTS, 0);
  const component = characters[last];
  if (component === undefined) return recover(window, element, `it ends before its ${ISA_ELEMENTS}th element`);
  const segment = window.terminator(last + 1);
  if (!canDelimit(component) || (segment === undefined && last + 1 < characters.length)) {
    const problem = `it does not have ${ISA_ELEMENTS} elements, the last of them the component separator, and then a terminator`;
    return recover(window, element, problem);
  }
  if (segment === undefined) return { problem: "it ends before its terminator" };
  if (new Set([element, component, segment]).size < 3) {
    return recover(window, element, "its element separator, component separator and terminator are not all different");
  }
  const [repeats = "", version = ""] = window.text(0, last).split(element).slice(11, 13);
  const usable = [...repeats].length === 1 && canDelimit(repeats) && repeats !== component && repeats !== segment;
  const repetition = usable && hasRepeats(version) ? repeats : undefined;
  return { dialect: window.dialect({ element, component, repetition, segment }), length: window.ends[last] };
}

export function hasRepeats(version: string): boolean {
  return version.padStart(5, "0") >= FIRST_VERSION_WITH_REPEATS;
}

/** Reads the ISA, GS or ST that `bytes` start with; undefined if they start with none. */
export function readHeader(bytes: Uint8Array, encoding: Encoding): Header | undefined {
  const head = new Window(bytes.subarray(0, 12), encoding);
  const [id = "", element] = /^(ISA|GS|ST)(.)/su.exec(head.text(0, 4))?.slice(1) ?? [];
  if (!canDelimit(element)) return undefined;
  const window = new Window(bytes, encoding);
  return id === "ISA" ? readInterchange(window, element) : readBare(window, element);
}
