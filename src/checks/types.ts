// X12's simple types, checked on bytes.
import { isCalendarDay } from "../values/calendar.js";

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const E = 0x45;

function countDigits(bytes: Uint8Array, from: number, to: number): number {
  let at = from;
  while (at < to && ((bytes[at] as number) - ZERO) >>> 0 < 10) at++;
  return at - from;
}

function numberAt(bytes: Uint8Array, from: number, length: number): number {
  let value = 0;
  for (let at = from; at < from + length; at++) value = value * 10 + (bytes[at] as number) - ZERO;
  return value;
}

/** The length that X12 gives a number, which is its digits; -1 if it is no number. */
export function integerLength(bytes: Uint8Array, from: number, to: number): number {
  const start = bytes[from] === MINUS ? from + 1 : from;
  return to > start && countDigits(bytes, start, to) === to - start ? to - start : -1;
}

export function decimalLength(bytes: Uint8Array, from: number, to: number): number {
  let at = bytes[from] === MINUS ? from + 1 : from;
  let digits = countDigits(bytes, at, to);
  at += digits;
  if (at < to && bytes[at] === POINT) {
    const fraction = countDigits(bytes, at + 1, to);
    digits += fraction;
    at += fraction + 1;
  }
  if (digits === 0) return -1;
  if (at === to) return digits;
  const exponent = bytes[at] === E ? integerLength(bytes, at + 1, to) : -1;
  return exponent < 0 || exponent > 3 ? -1 : digits + exponent;
}

/** CCYYMMDD or YYMMDD. */
export function isDate(bytes: Uint8Array, from: number, to: number): boolean {
  const length = to - from;
  if ((length !== 8 && length !== 6) || countDigits(bytes, from, to) !== length) return false;
  const year = numberAt(bytes, from, length - 4) + (length === 6 ? 2000 : 0);
  return isCalendarDay(year, numberAt(bytes, to - 4, 2), numberAt(bytes, to - 2, 2));
}

/** HHMM, then perhaps seconds, then perhaps tenths or hundredths. */
export function isTime(bytes: Uint8Array, from: number, to: number): boolean {
  const length = to - from;
  if (length < 4 || length === 5 || length > 8 || countDigits(bytes, from, to) !== length) return false;
  return (
    numberAt(bytes, from, 2) < 24 &&
    numberAt(bytes, from + 2, 2) < 60 &&
    (length < 6 || numberAt(bytes, from + 4, 2) < 60)
  );
}
