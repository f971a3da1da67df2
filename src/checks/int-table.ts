/** A fixed map from positive integers to their rank. It is several times faster than a `Map`. */
export class IntTable {
  private readonly keys: Int32Array;
  private readonly ranks: Int32Array;
  private readonly shift: number;

  constructor(keys: readonly number[]) {
    const bits = Math.ceil(Math.log2(keys.length + 1)) + 2;
    this.shift = 32 - bits;
    this.keys = new Int32Array(2 << bits);
    this.ranks = this.keys.subarray(1 << bits).fill(-1);
    keys.forEach((key, rank) => {
      if (key <= 0) return;
      const at = this.find(key);
      this.keys[at] = key;
      this.ranks[at] = rank;
    });
  }

  /** -1 if the key is absent. */
  rank(key: number): number {
    return this.ranks[this.find(key)] as number;
  }

  private find(key: number): number {
    const { keys, shift } = this;
    let at = Math.imul(key, 0x9e3779b1) >>> shift;
    while (keys[at] !== key && keys[at] !== 0) at = (at + 1) & (-1 >>> shift);
    return at;
  }
}
