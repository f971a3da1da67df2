// Dates and times as a file states them: no time zone, and nothing from the machine's clock.

const pad = (value: number, width: number): string => String(value).padStart(width, "0");
/** Looked up, since a conversion prints dates by the hundred thousand. */
const MONTHS_AND_DAYS = Array.from({ length: 32 }, (_, number) => `-${pad(number, 2)}`);

export function isCalendarDay(year: number, month: number, day: number): boolean {
  if (year < 1 || month < 1 || month > 12 || day < 1) return false;
  if (month === 2) return day <= (year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28);
  return day <= (month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31);
}

/** A day. It prints as `2025-11-03`. */
export class CalendarDate {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly day: number;

  /** Throws a RangeError if there is no such day. */
  constructor(year: number, month: number, day: number) {
    if (!Number.isInteger(year + month + day) || year > 9999 || !isCalendarDay(year, month, day)) {
      throw new RangeError(`there is no day ${year}-${month}-${day}`);
    }
    this.year = year;
    this.month = month;
    this.day = day;
  }

  /** Reads `2025-11-03` or `20251103`; undefined for anything else. */
  static parse(text: string): CalendarDate | undefined {
    const parts = /^(\d{4})(-?)(\d\d)\2(\d\d)$/.exec(text);
    const [year, month, day] = [Number(parts?.[1]), Number(parts?.[3]), Number(parts?.[4])];
    return parts && isCalendarDay(year, month, day) ? new CalendarDate(year, month, day) : undefined;
  }

  /** Negative, zero or positive, as this is before, on or after the other. */
  compare(other: CalendarDate): number {
    return Math.sign(this.year - other.year || this.month - other.month || this.day - other.day);
  }

  equals(other: CalendarDate): boolean {
    return this.compare(other) === 0;
  }

  toString(): string {
    return `${pad(this.year, 4)}${MONTHS_AND_DAYS[this.month]}${MONTHS_AND_DAYS[this.day]}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

/** A time of day, as precise as it was written. It prints as `09:30`, `09:30:15` or `09:30:15.25`. */
export class ClockTime {
  readonly hour: number;
  readonly minute: number;
  readonly second: number | undefined;
  /** The one or two digits after the seconds' point, or "". */
  readonly fraction: string;

  /** Throws a RangeError if there is no such time. */
  constructor(hour: number, minute: number, second?: number, fraction = "") {
    this.hour = hour;
    this.minute = minute;
    this.second = second ?? (fraction === "" ? undefined : 0);
    this.fraction = fraction;
    if (!CLOCK.test(this.toString())) throw new RangeError(`there is no time ${this.toString()}`);
  }

  /** Reads `0930`, `09301525`, `09:30` or `09:30:15.25`; undefined for anything else. */
  static parse(text: string): ClockTime | undefined {
    const [, hour, minute, second, fraction] = CLOCK.exec(text) ?? [];
    if (hour === undefined) return undefined;
    return new ClockTime(Number(hour), Number(minute), second === undefined ? undefined : Number(second), fraction);
  }

  /** Negative, zero or positive, as this is before, at or after the other. */
  compare(other: ClockTime): number {
    const hundredths = (time: ClockTime): number =>
      ((time.hour * 60 + time.minute) * 60 + (time.second ?? 0)) * 100 + Number(time.fraction.padEnd(2, "0"));
    return Math.sign(hundredths(this) - hundredths(other));
  }

  equals(other: ClockTime): boolean {
    return this.compare(other) === 0;
  }

  toString(): string {
    const seconds = this.second === undefined ? "" : `:${pad(this.second, 2)}`;
    return `${pad(this.hour, 2)}:${pad(this.minute, 2)}${seconds}${this.fraction && `.${this.fraction}`}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

const CLOCK = /^([01]\d|2[0-3]):?([0-5]\d)(?::?([0-5]\d)(?:\.?(\d\d?))?)?$/;

/** A day and a time on it. It prints as `2025-11-03T09:30`. */
export class DateTime {
  constructor(
    readonly date: CalendarDate,
    readonly time: ClockTime,
  ) {}

  /** Reads `2025-11-03T09:30` or `202511030930`, with or without seconds; undefined for anything else. */
  static parse(text: string): DateTime | undefined {
    const [, day = "", clock = ""] = /^(\d{8}|\d{4}-\d\d-\d\d)[T ]?(.+)$/.exec(text) ?? [];
    const [date, time] = [CalendarDate.parse(day), ClockTime.parse(clock)];
    return date && time && new DateTime(date, time);
  }

  toString(): string {
    return `${this.date.toString()}T${this.time.toString()}`;
  }

  toJSON(): string {
    return this.toString();
  }
}

/** From one day, or day and time, to another, both included. It prints as `2025-11-03/2025-11-05`. */
export class DateRange {
  constructor(
    readonly start: CalendarDate | DateTime,
    readonly end: CalendarDate | DateTime,
  ) {}

  /** Reads `2025-11-03/2025-11-05` or `20251103-20251105`, with or without times; undefined for anything else. */
  static parse(text: string): DateRange | undefined {
    const ends = text.split(text.includes("/") ? "/" : "-");
    const [start, end] = ends.map((one) => CalendarDate.parse(one) ?? DateTime.parse(one));
    return ends.length === 2 && start && end ? new DateRange(start, end) : undefined;
  }

  toString(): string {
    return `${this.start.toString()}/${this.end.toString()}`;
  }

  toJSON(): string {
    return this.toString();
  }
}
