/** A fixed map from positive integers to their rank. It is several times faster than a `Map`. */
export class IntTable {
  /** Each key, then its rank. */
  private readonly entries: Int32Array;
  private readonly shift: number;

  constructor(keys: readonly number[]) {
    const bits = Math.ceil(Math.log2(keys.length + 1)) + 2;
    this.shift = 32 - bits;
    const entries = (this.entries = new Int32Array(2 << bits));
    keys.forEach((key, rank) => {
      if (key <= 0) return;
      let at = this.home(key);
      while (entries[at] !== key && entries[at] !== 0) at = (at + 2) & (entries.length - 1);
      entries[at] = key;
      entries[at + 1] = rank;
    });
  }

  /** -1 if the key is absent. */
  rank(key: number): number {
    const { entries } = this;
    for (let at = this.home(key); ; at = (at + 2) & (entries.length - 1)) {
      const found = entries[at] as number;
      if (found === 0) return -1;
      if (found === key) return entries[at + 1] as number;
    }
  }

  private home(key: number): number {
    return (Math.imul(key, 0x9e3779b1) >>> this.shift) << 1;
  }
}
