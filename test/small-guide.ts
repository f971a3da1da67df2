import { loadGrammar, parse } from "../src/index.js";
import { envelope } from "./support.js";

/** A guide for set 130 with this body, after these declarations. */
export const guideText = (body: string, before = "") =>
  `${before}\nguide TEST {\n  set 130\n  release 005010\n${body}\n}`;

/** A function that parses some segments, given as one string, under a guide with this body. */
export function reader(body: string, before = "", options = {}) {
  const grammars = [loadGrammar(guideText(body, before))];
  return (segments: string) =>
    parse(envelope(segments.split("~"), { set: "130", guide: "005010" }), { grammars, ...options });
}
