import anyAscii from "any-ascii";
import type { Delimiters } from "../../reader/dialect.js";
import type { RawElement } from "../../reader/split.js";

const NOT_ASCII = /[^\0-\x7f]/gu;

/** Spells text in ASCII, and counts what it changes. */
export class Transliterator {
  count = 0;

  /** Those that are ASCII already. */
  usable(delimiters: Delimiters): Partial<Delimiters> {
    return Object.fromEntries(
      Object.entries<string | undefined>({ ...delimiters }).filter(([, one]) => one?.search(NOT_ASCII) === -1),
    );
  }

  element(element: RawElement, delimiters: Delimiters): RawElement {
    if (typeof element === "string") return this.text(element, delimiters);
    if (!("repeats" in element)) return element.map((component) => this.text(component, delimiters));
    return { repeats: element.repeats.map((repeat) => this.element(repeat, delimiters) as string | string[]) };
  }

  text(text: string, delimiters: Delimiters): string {
    return text.replace(NOT_ASCII, (character) => {
      this.count++;
      const spelled = anyAscii(character);
      const isInCapitals = /\p{Lu}/u.test(character) && !/\p{Ll}/u.test(text);
      const taken = [..."\r\n", ...Object.values<string | undefined>({ ...delimiters })];
      if (/\p{M}/u.test(character) || (spelled !== "" && ![...spelled].some((one) => taken.includes(one))))
        return isInCapitals ? spelled.toUpperCase() : spelled;
      return taken.includes("?") ? " " : "?";
    });
  }
}
