// Follows a run, and gives each segment as text, with the line break that its interchange uses.
import type { SegmentSlot } from "../../grammar/slots.js";
import type { Frame } from "../../machine/frame.js";
import type { Observer, Placement } from "../../machine/session.js";
import { UTF_8 } from "../../reader/charsets.js";
import type { Delimiters, Dialect } from "../../reader/dialect.js";
import type { SegmentView } from "../../reader/segment-view.js";
import { binaryStart, splitSegment } from "../../reader/split.js";

export type LineBreak = "" | "\n" | "\r\n";

/** How an interchange is laid out. The same object comes with each of its segments. */
export interface Layout {
  readonly delimiters: Delimiters;
  /** What follows its first terminator. Where the terminator is a line break, that one. */
  lineBreak: LineBreak;
}

export interface ReadSegment {
  /** The id, then each element's whole text. */
  readonly texts: readonly string[];
  /** Of a BIN or BDS. */
  readonly data: Uint8Array | undefined;
  readonly slot: SegmentSlot | undefined;
  readonly layout: Layout;
  readonly index: number;
  readonly line: number;
  readonly column: number;
  readonly byteOffset: number;
  /** With its terminator. */
  readonly byteLength: number;
}

export interface SegmentListener {
  open?(frame: Frame): void;
  segment(segment: ReadSegment): void;
  close?(frame: Frame): void;
  end?(): void;
}

function byteLengthOf({ source, start, end, dialect, terminated }: SegmentView): number {
  if (!dialect.wide) return end - start + (terminated ? dialect.terminatorBytes.length : 0);
  return 2 * (UTF_8.decode(source.subarray(start, end)).length + (terminated ? dialect.delimiters.segment.length : 0));
}

export class SegmentFeed implements Observer {
  private dialect: Dialect | undefined = undefined;
  private layout!: Layout;
  /** An interchange's first segment, and what follows it, wait for the second, which shows the line break. */
  private first: { readonly end: number; readonly line: number; readonly waiting: (() => void)[] } | undefined;

  constructor(private readonly listener: SegmentListener) {}

  open(frame: Frame): void {
    if (this.first) this.first.waiting.push(() => this.listener.open?.(frame));
    else this.listener.open?.(frame);
  }

  close(frame: Frame): void {
    if (this.first) this.first.waiting.push(() => this.listener.close?.(frame));
    else this.listener.close?.(frame);
  }

  segment({ view, slot }: Placement): void {
    const { source, start, end, dialect, index, line, column, offset: byteOffset } = view;
    this.release(view);
    const isFirst = dialect !== this.dialect;
    if (isFirst) this.layout = { delimiters: (this.dialect = dialect).delimiters, lineBreak: "" };
    const from = binaryStart(source, start, end, dialect);
    const segment: ReadSegment = {
      texts: splitSegment(source, start, end, dialect),
      data: from < 0 ? undefined : source.slice(from, end),
      slot,
      layout: this.layout,
      index,
      line,
      column,
      byteOffset,
      byteLength: byteLengthOf(view),
    };
    if (!isFirst) return this.listener.segment(segment);
    const after = view.at + end - start + (dialect.endsAtLineBreak ? 0 : dialect.terminatorBytes.length);
    this.first = { end: after, line, waiting: [() => this.listener.segment(segment)] };
  }

  end(): void {
    this.release(undefined);
    this.listener.end?.();
  }

  private release(next: SegmentView | undefined): void {
    const { first } = this;
    if (!first) return;
    const gap = next ? next.at - first.end : 0;
    const lines = next ? next.line - first.line : 0;
    if (gap > 0 && lines > 0) this.layout.lineBreak = gap === 2 * lines ? "\r\n" : "\n";
    this.first = undefined;
    for (const event of first.waiting) event();
  }
}
