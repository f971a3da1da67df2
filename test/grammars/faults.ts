import { readFileSync } from "node:fs";
import { parse } from "../../src/index.js";
import { swap } from "../support.js";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");

export const fixture = (guide) => read(`../fixtures/guides/${guide}.edi`);
export const example = (name) => read(`../../examples/${name}.edi`);

/** Makes each [from, to] edit and gives a line for each diagnostic: severity, code, rule and place. */
export function faults(text, ...edits) {
  const edited = edits.reduce((soFar, [from, to]) => swap(soFar, from, to), text);
  return parse(edited).diagnostics.map(({ severity, code, rule, element, segment }) =>
    [severity, code, rule, element ?? segment].filter(Boolean).join(" "),
  );
}
