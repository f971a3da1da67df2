import type { LoopSlot } from "../../grammar/slots.js";
import { slotsOf } from "../../grammar/slots.js";
import type { Encoder } from "../encoder.js";

const [SLOT, START, END, DEPTH] = [0, 1, 2, 3];
const WIDTH = 4;
const LOOPS_PER_PIECE = 500;

/** Where a transaction's loops start and end among its segments, in 16 bytes each, until it can be written. */
export class LoopIndex {
  private rows = new Int32Array(64 * WIDTH);
  private size = 0;
  private readonly opened: number[] = [];

  constructor(private readonly root: LoopSlot) {}

  open(slot: LoopSlot, start: number): void {
    const { rows, size } = this;
    if (size === rows.length) (this.rows = new Int32Array(2 * size)).set(rows);
    this.rows.set([slot.number, start, start, this.opened.length], size);
    this.opened.push(size);
    this.size += WIDTH;
  }

  close(end: number): void {
    this.rows[(this.opened.pop() as number) + END] = end;
  }

  /** The loops, nested. It pauses now and then. */
  *write(out: Encoder): Generator<void> {
    const { rows, size } = this;
    const slots = slotsOf(this.root.guide);
    for (let at = 0; at < size; at += WIDTH) {
      const { id, name } = (slots[rows[at + SLOT] as number] as LoopSlot).use;
      const loop = { id, name, start: rows[at + START], end: rows[at + END] };
      const depth = rows[at + DEPTH] as number;
      const next = at + WIDTH < size ? (rows[at + WIDTH + DEPTH] as number) : 0;
      if (next > depth) {
        out.open(undefined, "object");
        out.putAll(loop);
        out.open("loops", "array");
      } else out.putLine(undefined, loop);
      for (let left = 2 * (depth - next); left > 0; left--) out.close();
      if (at % (LOOPS_PER_PIECE * WIDTH) === 0) yield;
    }
  }
}
