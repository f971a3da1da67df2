import { CR, LF } from "./bytes.js";
import type { Charset } from "./charsets.js";

/** The characters that separate the parts of an interchange. */
export interface Delimiters {
  readonly element: string;
  readonly component: string;
  /** Absent before version 00402, and where ISA11 is no usable separator. */
  readonly repetition?: string;
  /** "\n" where any line break ends a segment. */
  readonly segment: string;
}

/** What a byte means to the scanner. Anything but printable ASCII and one-byte delimiters is `ODD`. */
const PLAIN = 0;
export const SEPARATOR = 1;
export const SUBSEPARATOR = 2;
export const TERMINATOR = 3;
export const ODD = 4;

function asciiCode(character: string | undefined): number {
  const code = character?.charCodeAt(0) ?? -1;
  return code < 0x80 ? code : -1;
}

/** How one interchange is written. */
export class Dialect {
  readonly classes = new Uint8Array(256).fill(ODD).fill(PLAIN, 0x20, 0x7f);
  /** -1 if there is none, or if it is not ASCII. */
  readonly componentByte: number;
  readonly repetitionByte: number;
  readonly endsAtLineBreak: boolean;

  constructor(
    readonly delimiters: Delimiters,
    readonly separatorBytes: Uint8Array,
    readonly terminatorBytes: Uint8Array,
    readonly charset: Charset,
    /** The input is UTF-16. */
    readonly wide: boolean,
  ) {
    Object.freeze(delimiters);
    this.componentByte = asciiCode(delimiters.component);
    this.repetitionByte = asciiCode(delimiters.repetition);
    this.endsAtLineBreak = delimiters.segment === "\n";
    this.classes[this.componentByte] = this.classes[this.repetitionByte] = SUBSEPARATOR;
    this.classes[asciiCode(delimiters.element)] = SEPARATOR;
    this.classes[asciiCode(delimiters.segment)] = TERMINATOR;
    if (this.endsAtLineBreak) this.classes[CR] = this.classes[LF] = TERMINATOR;
  }
}
