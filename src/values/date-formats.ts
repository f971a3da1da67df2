// The formats that element 1250 can name.
import { CalendarDate, ClockTime, DateRange, DateTime, isCalendarDay } from "./calendar.js";

/** In these pictures, `mm` is minutes. */
export const DATE_FORMATS: Readonly<Record<string, string>> = {
  D8: "CCYYMMDD",
  RD8: "CCYYMMDD-CCYYMMDD",
  DT: "CCYYMMDDHHmm",
  RDT: "CCYYMMDDHHmm-CCYYMMDDHHmm",
  RTS: "CCYYMMDDHHmmSS",
  DTS: "CCYYMMDDHHmmSS-CCYYMMDDHHmmSS",
  D6: "YYMMDD",
  RD6: "YYMMDD-YYMMDD",
  TM: "HHmm",
  TS: "HHmmSS",
  RTM: "HHmm-HHmm",
  CM: "CCYYMM",
  CY: "CCYY",
  YM: "YYMM",
  MD: "MMDD",
  DB: "MMDDCCYY",
  TT: "MMDDYY",
};

/** Two-digit years below this are read as 20xx, and the rest as 19xx. */
const CENTURY_PIVOT = 50;
/** Stands in for a year that is not given, so that 29 February exists. */
const LEAP_YEAR = 2000;

export type Moment = CalendarDate | ClockTime | DateTime | DateRange;

/** The moment that the text states; the text itself if it fits but is only part of one, such as a month. */
function readPicture(text: string, picture: string): Exclude<Moment, DateRange> | string | undefined {
  if (text.length !== picture.length || !/^\d+$/.test(text)) return undefined;
  const field = (name: string): number | undefined => {
    const at = picture.indexOf(name);
    return at < 0 ? undefined : Number(text.slice(at, at + name.length));
  };
  const short = field("YY");
  const year = field("CCYY") ?? (short === undefined ? undefined : short + (short < CENTURY_PIVOT ? 2000 : 1900));
  const [month, day] = [field("MM"), field("DD")];
  if (!isCalendarDay(year ?? LEAP_YEAR, month ?? 1, day ?? 1)) return undefined;
  const date = year && month && day ? new CalendarDate(year, month, day) : undefined;
  if (!picture.includes("HH")) return date ?? text;
  const time = ClockTime.parse(text.slice(picture.indexOf("HH")));
  return date && time ? new DateTime(date, time) : time;
}

/** Nearly every date is in this format, so it has a short way. */
function readDay(text: string): CalendarDate | undefined {
  if (!/^\d{8}$/.test(text)) return undefined;
  const digits = Number(text);
  const [year, month, day] = [Math.floor(digits / 10_000), Math.floor(digits / 100) % 100, digits % 100];
  return isCalendarDay(year, month, day) ? new CalendarDate(year, month, day) : undefined;
}

/** Undefined if the text does not fit the format. A format that is not known fits anything. */
export function readMoment(text: string, format: string): Moment | string | undefined {
  if (format === "D8") return readDay(text);
  if (!Object.hasOwn(DATE_FORMATS, format)) return text;
  const [picture = "", second] = (DATE_FORMATS[format] as string).split("-");
  if (second === undefined) return readPicture(text, picture);
  const [start, end, surplus] = text.split("-").map((part) => readPicture(part, picture) ?? null);
  if (!start || !end || surplus !== undefined) return undefined;
  const isDay = (one: unknown): one is CalendarDate | DateTime =>
    one instanceof CalendarDate || one instanceof DateTime;
  return isDay(start) && isDay(end) ? new DateRange(start, end) : text;
}
