import type { Grammar } from "ohm-js";
import type RandExp from "randexp";

declare const onDemand: {
  /** Ohm exports `makeRecipe` for precompiled grammars, but leaves it out of its types. */
  ohm(): { makeRecipe(recipe: string): Grammar };
  randexp(): typeof RandExp;
};
export = onDemand;
