// JSON.stringify, but an exact decimal is a number written from its own digits.
import { Decimal } from "../../values/decimal.js";

// eslint-disable-next-line no-control-regex
const NEEDS_ESCAPE = /["\\\x00-\x1f\ud800-\udfff]/;
/** Keys come from grammars, so there are few. The cap is for those that come from a file. */
const MOST_KEYS = 10_000;
const labels = new Map<string, string>();

export function quoted(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text) : `"${text}"`;
}

/** `,"key":` */
function labelOf(key: string): string {
  let label = labels.get(key);
  if (label === undefined) {
    if (labels.size >= MOST_KEYS) labels.clear();
    labels.set(key, (label = `,${JSON.stringify(key)}:`));
  }
  return label;
}

/** An object's members, each with a comma before it. */
export function membersText(object: object): string {
  let text = "";
  for (const key in object) {
    const value = (object as Record<string, unknown>)[key];
    if (value !== undefined) text += labelOf(key) + stringify(value);
  }
  return text;
}

/** On one line. */
export function stringify(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value !== "object" || value === null) return String(value ?? null);
  if (Array.isArray(value)) {
    if (value.length === 0) return "[]";
    let text = "[";
    for (let index = 0; index < value.length; index++) text += (index > 0 ? "," : "") + stringify(value[index]);
    return `${text}]`;
  }
  if (value instanceof Decimal) return value.toPlainString();
  if (value.constructor !== Object) return JSON.stringify(value);
  let text = "";
  for (const key in value) {
    const member = (value as Record<string, unknown>)[key];
    if (member === undefined) continue;
    text += (text === "" ? `{${labelOf(key).slice(1)}` : labelOf(key)) + stringify(member);
  }
  return text === "" ? "{}" : `${text}}`;
}
