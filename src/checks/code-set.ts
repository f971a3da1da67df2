import { packCode, packText } from "../reader/segment-view.js";
import type { SegmentView } from "../reader/segment-view.js";
import { IntTable } from "./int-table.js";

/** Tells whether some bytes spell one of a list of codes, without making a string of them. */
export class CodeSet {
  /** The packed code, if there is just one. */
  private readonly only: number;
  private readonly short: IntTable;
  private readonly long: ReadonlySet<string>;

  private constructor(codes: readonly string[]) {
    const keys = codes.map(packText);
    this.only = keys.length === 1 ? (keys[0] as number) : 0;
    this.short = new IntTable(keys);
    this.long = new Set(codes.filter((code) => code.length > 4));
  }

  private static readonly known = new WeakMap<readonly string[], CodeSet>();

  static of(codes: readonly string[]): CodeSet {
    let set = CodeSet.known.get(codes);
    if (!set) CodeSet.known.set(codes, (set = new CodeSet(codes)));
    return set;
  }

  has(view: SegmentView, from: number, to: number): boolean {
    const key = packCode(view.bytes, from, to);
    if (key < 0) return this.long.size > 0 && this.long.has(view.slice(from, to));
    return key === this.only || this.short.rank(key) >= 0;
  }
}
