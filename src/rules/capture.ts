// Reads the values that rules ask for straight from the scanner's bytes.
import { integer } from "../expression/scalars.js";
import type { SegmentView } from "../reader/segment-view.js";
import { Decimal } from "../values/decimal.js";
import { readValue } from "../values/value.js";
import type { Value } from "../values/value.js";
import type { Capture } from "./scope.js";

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const MOST_EXACT_DIGITS = 15;

/** Undefined unless the bytes are a short number in its usual spelling. */
function plainDecimal(bytes: Uint8Array, from: number, to: number): Decimal | undefined {
  const start = bytes[from] === MINUS ? from + 1 : from;
  if (to - start > MOST_EXACT_DIGITS || to === start) return undefined;
  if (bytes[start] === ZERO && to > start + 1 && bytes[start + 1] !== POINT) return undefined;
  let units = 0;
  let point = -1;
  for (let at = start; at < to; at++) {
    const digit = (bytes[at] as number) - ZERO;
    if (digit >= 0 && digit < 10) units = units * 10 + digit;
    else if (bytes[at] === POINT && point < 0 && at > start && at < to - 1) point = at;
    else return undefined;
  }
  if (point < 0 && start === from) return integer(units);
  return new Decimal(start > from ? 0 - units : units, point < 0 ? 0 : to - point - 1);
}

/** The value that the view has just selected. */
export function selectedValue(view: SegmentView, capture: Capture, repeat: number): Value {
  const { from, to } = view;
  const { type, formattedBy, position, component } = capture;
  const number = type === "R" || type === "N0" ? plainDecimal(view.bytes, from, to) : undefined;
  if (number !== undefined) return number;
  const text = view.slice(from, to);
  if (formattedBy === 0) return type === "AN" || type === "ID" ? text : readValue(text, type);
  const hasFormat = component > 0 ? view.selectIn(repeat, position, formattedBy) : view.select(formattedBy, 0);
  return readValue(text, type, hasFormat ? view.slice(view.from, view.to) : undefined);
}
