// Scrolls through any number of rows of one height, of which only those in sight are in the page.
import { find } from "./dom.js";

/** Browsers cap an element's height, so beyond this the scroll bar stands for more rows than its pixels do. */
const MOST_PIXELS = 8_000_000;

export class Scroller {
  /** The first row in sight. */
  top = 0;
  private count = 0;
  private settledAt = 0;

  /** `element` holds a `.window` for the rows and a `.spacer`, and has the property `--row`. */
  constructor(
    private readonly element: HTMLElement,
    private readonly draw: () => void,
  ) {
    element.addEventListener("scroll", () => {
      if (element.scrollTop === this.settledAt || this.range <= 0) return;
      this.settledAt = element.scrollTop;
      this.top = Math.round(Math.min(1, element.scrollTop / this.range) * this.lastTop);
      draw();
    });
    element.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    new ResizeObserver(() => this.moveTo(this.top)).observe(element);
  }

  /** How many rows fit whole. */
  get fit(): number {
    return Math.max(1, Math.floor(this.element.clientHeight / this.rowHeight));
  }

  setCount(count: number): void {
    this.count = count;
    this.moveTo(this.top);
  }

  /** Brings a row into sight: just so if it is near, and else a third of the way down. */
  reveal(at: number, isJump: boolean): void {
    const { top, fit } = this;
    if (at >= top && at < top + fit) this.moveTo(top);
    else this.moveTo(isJump ? at - Math.floor(fit / 3) : at < top ? at : at - fit + 1);
  }

  private get rowHeight(): number {
    return parseFloat(getComputedStyle(this.element).getPropertyValue("--row")) || 1;
  }

  private get lastTop(): number {
    return Math.max(0, this.count - this.fit);
  }

  private get range(): number {
    return Math.min(MOST_PIXELS, this.lastTop * this.rowHeight);
  }

  /** Where the scroll bar is scaled, the wheel would skip rows. */
  private onWheel(event: WheelEvent): void {
    if (this.range < MOST_PIXELS || event.ctrlKey || event.deltaY === 0) return;
    event.preventDefault();
    const rows = Math.abs(event.deltaY) / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? this.rowHeight : 1);
    this.moveTo(this.top + Math.sign(event.deltaY) * Math.max(1, Math.round(rows)));
  }

  private moveTo(top: number): void {
    const { element } = this;
    if (element.clientHeight === 0) return;
    this.top = Math.max(0, Math.min(top, this.lastTop));
    find(".spacer", element).style.height = `${this.range}px`;
    element.scrollTop = (this.top / (this.lastTop || 1)) * this.range;
    this.settledAt = element.scrollTop;
    this.draw();
  }
}
