import { markup } from "../markup.js";
import type { Markup } from "../markup.js";
import { grouped } from "../render/words.js";
import { fill, find, onClick } from "./dom.js";

const PAGE_SIZE = 100;

export const PAGER = markup`<div class="pager"><span role="status"></span>
<button data-turn="-Infinity">First</button><button data-turn="-1">Previous</button>
<button data-turn="1">Next</button><button data-turn="Infinity">Last</button></div>`;

/** Shows a long list a page at a time, in the `.results` of an element that also holds `PAGER`. */
export class Pager<T> {
  all: readonly T[] = [];
  private page = 0;

  constructor(
    private readonly element: HTMLElement,
    private readonly render: (page: readonly T[]) => Markup,
  ) {
    onClick(element, "[data-turn]", ({ dataset }) => this.turnTo(this.page + Number(dataset.turn)));
  }

  /** Of the page's first entry. */
  get position(): number {
    return this.page * PAGE_SIZE;
  }

  set(all: readonly T[]): void {
    this.all = all;
    this.turnTo(0);
  }

  /** Turns to the page that holds this entry. */
  reveal(entry: T): void {
    const at = this.all.indexOf(entry);
    if (at >= 0) this.turnTo(Math.floor(at / PAGE_SIZE));
  }

  private turnTo(wanted: number): void {
    const { all, element } = this;
    const last = Math.max(0, Math.ceil(all.length / PAGE_SIZE) - 1);
    this.page = Math.max(0, Math.min(wanted, last));
    const from = this.position;
    const page = all.slice(from, from + PAGE_SIZE);
    fill(find(".results", element), page.length > 0 ? this.render(page) : markup`<p class="note">Nothing matches.</p>`);
    find(".pager [role=status]", element).textContent =
      last > 0
        ? `${grouped(from + 1)}–${grouped(from + page.length)} of ${grouped(all.length)}`
        : `${all.length} shown`;
    for (const button of element.querySelectorAll<HTMLElement>("[data-turn]")) {
      button.hidden = last === 0;
      // A disabled button would drop the keyboard's focus.
      button.ariaDisabled = String(this.page === (Number(button.dataset.turn) < 0 ? 0 : last));
    }
  }
}
