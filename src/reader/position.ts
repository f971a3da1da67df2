import { CR, LF } from "./bytes.js";

/** A place in the input. */
export interface Position {
  /** In bytes, from 0. */
  readonly offset: number;
  readonly line: number;
  /** In characters, from 1. */
  readonly column: number;
}

/** Keeps count of lines and characters. Plain ASCII without line breaks need not be shown to it. */
export class PositionTracker {
  line = 1;
  private lineStart = 0;
  private continuationBytes = 0;
  private surrogatePairs = 0;
  private afterCarriageReturn = -1;

  constructor(private readonly wide: boolean) {}

  /** `base` is the number of converted bytes before `bytes`. */
  pass(bytes: Uint8Array, from: number, to: number, base: number, utf8: boolean): void {
    for (let at = from; at < to; at++) {
      const byte = bytes[at] as number;
      if (byte === LF || byte === CR) {
        if (byte === CR || this.afterCarriageReturn !== base + at) this.line++;
        if (byte === CR) this.afterCarriageReturn = base + at + 1;
        this.lineStart = base + at + 1 - this.continuationBytes;
      } else if (byte >= 0x80 && (utf8 || this.wide)) {
        if (byte < 0xc0) this.continuationBytes++;
        else if (byte >= 0xf0) this.surrogatePairs++;
      }
    }
  }

  /** A byte-order mark takes no column. */
  passMark(): void {
    this.continuationBytes += 2;
    this.lineStart++;
  }

  offset(converted: number): number {
    return this.wide ? 2 * (converted - this.continuationBytes + this.surrogatePairs) : converted;
  }

  column(converted: number): number {
    return converted - this.continuationBytes - this.lineStart + 1;
  }

  at(converted: number): Position {
    return { offset: this.offset(converted), line: this.line, column: this.column(converted) };
  }
}
