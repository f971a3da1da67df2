import type { CodeAnswer, CodeList, RegisterOptions } from "../../codelists/index.js";
import { createRegistry } from "../../codelists/registry.js";

/** "valid", or the kind of error. */
export const verdict = (answer: CodeAnswer | undefined) => (answer?._tag === "Right" ? "valid" : answer?.left.kind);

/** The entry or the error. */
export const contents = (answer: CodeAnswer | undefined) => (answer?._tag === "Right" ? answer.right : answer?.left);

/** Registers a list and returns the ways to ask it. */
export function using(list: CodeList, options: RegisterOptions = {}) {
  const registry = createRegistry().register("test", list, { retryDelayMs: 1, ...options });
  const source = registry.source("test")!;
  return {
    source,
    ask: async (code: string, date?: string) => contents(await registry.lookup("test", code, date)),
    judge: async (code: string, date?: string) => verdict(await registry.lookup("test", code, date)),
    judgeAll: async (codes: string[], signal?: AbortSignal) =>
      (
        await source.fetch(
          codes.map((code) => ({ code })),
          signal,
        )
      ).map(verdict),
  };
}

export const codes = (count: number) => Array.from({ length: count }, (_, index) => `C${index}`);
