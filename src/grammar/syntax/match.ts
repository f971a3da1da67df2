import * as ohm from "ohm-js";
import type { Grammar, Node, Semantics } from "ohm-js";
import { Mistake } from "../errors.js";

/** Ohm exports `makeRecipe` for precompiled grammars, but leaves it out of its types. */
export function fromRecipe(recipe: string): Grammar {
  return (ohm as unknown as { makeRecipe(recipe: string): Grammar }).makeRecipe(recipe);
}

/** The value of a node under the `read` operation; each caller knows which rule it holds. */
export function read<T>(node: Node): T {
  return node.read() as T;
}

export function readAll<T>(node: Node): T[] {
  return (node.isIteration() ? node : node.asIteration()).children.map((child) => read<T>(child));
}

export function readOptional<T>(node: Node): T | undefined {
  return readAll<T>(node)[0];
}

export function isPresent(node: Node): boolean {
  return node.numChildren > 0;
}

const MOST_EXPECTED = 8;

export function matchAndRead<T>(grammar: Grammar, semantics: Semantics, text: string, rule: string): T {
  try {
    const match = grammar.match(text, rule);
    if (!match.failed()) return semantics(match).read() as T;
    const offset = match.getInterval().startIdx;
    const expected = (match.shortMessage ?? "").replace(/^.*?expected /, "").split(/,? or |, (?=["a-z])/);
    // Ohm lists the outermost expectations first, and those say the most.
    const useful = expected.filter((item) => !/^"(\\[nrt]| |#|\ufeff)"$|^not |^a space$/.test(item));
    const listed = useful.slice(0, MOST_EXPECTED).join(", ") + (useful.length > MOST_EXPECTED ? ", ..." : "");
    const found = /^[^\s]{1,20}/.exec(text.slice(offset))?.[0];
    const where = found ? `found ${found}` : `the ${offset < text.length ? "line" : "text"} ends`;
    throw new Mistake(`expected ${listed}, but ${where}`, { offset });
  } catch (error) {
    if (error instanceof RangeError) throw new Mistake("this is nested too deeply", { offset: 0 });
    throw error;
  }
}
