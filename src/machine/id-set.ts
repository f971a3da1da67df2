const DIGITS = /^\d+$/;

/** Remembers which ids have come. While they count up, as they nearly always do, that takes no memory. */
export class IdSet {
  private width = 0;
  private first = 0;
  private last = -1;
  private readonly others = new Set<string>();

  /** False if the id has come before. */
  add(id: string): boolean {
    const number = id.length < 16 ? Number(id) : NaN;
    if (this.width === 0 && Number.isInteger(number))
      [this.width, this.first, this.last] = [id.length, number, number - 1];
    const isCounted =
      Number.isInteger(number) &&
      (id.length === this.width ? DIGITS.test(id) : id.length > this.width && id === String(number));
    if (isCounted && number >= this.first && number <= this.last) return false;
    if (this.others.size > 0 && this.others.has(id)) return false;
    if (isCounted && number === this.last + 1) this.last++;
    else this.others.add(id);
    return true;
  }
}
