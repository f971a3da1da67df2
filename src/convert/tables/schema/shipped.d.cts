// The types of generated/tables.cjs, which scripts/build-tables.ts writes from grammars/tables/.
import type { Schema } from "./definition.js";

declare const shipped: {
  readonly schemas: readonly Schema[];
  /** By code source, then by code. */
  readonly descriptions: Readonly<Record<string, Readonly<Record<string, string>>>>;
};
export = shipped;
