import { parse } from "../../src/index.js";
import { readText, swap } from "../support.js";

export const example = (name) => readText(`examples/${name}.edi`);

/** A line for each diagnostic: severity, code, rule and place. */
export const lines = ({ diagnostics }) =>
  diagnostics.map(({ severity, code, rule, element, segment }) =>
    [severity, code, rule, element ?? segment].filter(Boolean).join(" "),
  );

/** The diagnostics of the text after each [from, to] edit. */
export const faults = (text, ...edits) =>
  lines(parse(edits.reduce((soFar, [from, to]) => swap(soFar, from, to), text)));
