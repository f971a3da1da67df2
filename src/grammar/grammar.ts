import type { Guide } from "./model.js";

/** The guides and overlays of some grammar files, compiled. Pass it as one of the `grammars` option. */
export interface Grammar {
  /** The name of each guide and overlay. */
  readonly names: readonly string[];
  /** @internal */
  readonly guides: readonly Guide[];
}

export function guidesOf(grammars: readonly Grammar[] = []): Guide[] {
  return grammars.flatMap((grammar) => {
    if (Array.isArray(grammar?.guides)) return grammar.guides as Guide[];
    throw new TypeError("each of `grammars` must come from loadGrammar");
  });
}
