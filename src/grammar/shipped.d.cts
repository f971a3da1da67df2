// The types of generated/shipped.cjs, which scripts/build-grammars.ts writes. It is CommonJS because only `require`
// loads a module on demand, synchronously, in a way that bundlers follow.
import type { Dictionary } from "./compile/dictionary.js";
import type { GuideDraft } from "./compile/draft.js";
import type { Guide, GuideInfo } from "./model.js";
import type { GuideNames } from "./names.js";

declare const shipped: {
  readonly index: readonly GuideInfo[];
  readonly guides: Readonly<Record<string, () => Guide>>;
  readonly drafts: Readonly<Record<string, () => GuideDraft>>;
  readonly dictionaries: Readonly<Record<string, () => Dictionary>>;
  readonly names: () => GuideNames;
};
export = shipped;
