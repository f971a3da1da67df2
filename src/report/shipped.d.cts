// The types of generated/report.cjs, which scripts/build-report.ts writes from src/report/page/ and grammars/views/.
import type { ViewDefinition } from "./view-definition.js";

declare const shipped: {
  readonly script: string;
  readonly style: string;
  readonly views: readonly ViewDefinition[];
};
export = shipped;
