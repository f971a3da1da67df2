import type { Guide } from "./model.js";
import { slotsOf } from "./slots.js";

/** The names by which options refer to what is in guides. */
export interface GuideNames {
  readonly rules: readonly string[];
  readonly sources: readonly string[];
}

export function namesIn(guides: readonly Guide[]): GuideNames {
  const rules = guides.flatMap(slotsOf).flatMap(({ use }) => use.rules.map(({ name }) => name));
  const sources = guides.flatMap((guide) => Object.keys(guide.sources));
  return { rules: [...new Set(rules)], sources: [...new Set(sources)] };
}
