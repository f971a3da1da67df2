export { CodeSourceError, type CodeSourceErrorOptions } from "./failure.js";
export { memoryList, type MemoryListItem } from "./memory.js";
export { patternList, type PatternListOptions } from "./pattern.js";
export { createRegistry, type RegistryOptions } from "./registry.js";
export type {
  CodeAnswer,
  CodeBatchLookup,
  CodeDate,
  CodeEntry,
  CodeError,
  CodeList,
  CodeLookup,
  CodePeriod,
  CodeRegistry,
  CodeReply,
  CodeRow,
  CodeSeverity,
  LookupLimits,
  RegisterOptions,
} from "./types.js";
