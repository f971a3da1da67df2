import { setImmediate } from "node:timers/promises";

/**
 * Shares the event loop: however many uploads there are, one of them does one chunk's work in each turn, in order.
 * So a request for `/health` waits for a chunk or two, not for a chunk of each.
 */
export class Turns {
  private last: Promise<void> = Promise.resolve();

  next(): Promise<void> {
    return (this.last = this.last.then(() => setImmediate()));
  }
}
