// The Gregorian calendar, apart from any time zone.

export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

export interface Instant {
  /** Whole seconds since 1970 began in UTC. */
  readonly seconds: number;
  readonly nanoseconds: number;
}

/** What a wall clock shows. Months and days count from 1. */
export interface WallTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
}

export interface CalendarTime extends WallTime {
  /** 0 is Sunday. */
  weekday: number;
  /** 0 is the first of January. */
  yearDay: number;
}

export function currentInstant(): Instant {
  const precise = performance.timeOrigin + performance.now();
  const coarse = Date.now();
  // The precise clock does not follow changes to the system's time, so it only supplies the fraction.
  return { seconds: Math.floor(coarse / 1000), nanoseconds: (coarse % 1000) * 1e6 + Math.floor((precise % 1) * 1e6) };
}

export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

/** Days since 1970. A month or a day outside its range carries over. */
export function dayNumber(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / (DAY * 1000);
}

function weekdayOf(days: number): number {
  return modulo(days + 4, 7);
}

/** The first day on or after `days` that is a `weekday`. */
export function nextWeekday(days: number, weekday: number): number {
  return days + modulo(weekday - weekdayOf(days), 7);
}

export function wallSeconds({ year, month, day, hour, minute, second }: WallTime): number {
  return dayNumber(year, month, day) * DAY + hour * HOUR + minute * MINUTE + second;
}

export function calendarTime(seconds: number): CalendarTime {
  const date = new Date(seconds * 1000);
  const year = date.getUTCFullYear();
  return {
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    weekday: date.getUTCDay(),
    yearDay: Math.floor(seconds / DAY) - dayNumber(year, 1, 1),
  };
}

/** The ISO 8601 week, which belongs to the year that holds its Thursday. */
export function isoWeek({ year, month, day, weekday }: CalendarTime): { year: number; week: number } {
  const thursday = calendarTime(dayNumber(year, month, day + 3 - modulo(weekday - 1, 7)) * DAY);
  return { year: thursday.year, week: Math.floor(thursday.yearDay / 7) + 1 };
}
