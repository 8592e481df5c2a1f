// The `%` groups of `clock format`.
import {
  type CalendarTime,
  calendarTime,
  DAY,
  DAY_NAMES,
  isoWeek,
  MONTH_NAMES,
  modulo,
} from '../../../vm/time/calendar.ts';
import type { Zone } from '../../../vm/time/zone.ts';

/** The Julian day number of the first of January 1970. */
export const EPOCH_DAY = 2440588;

const COMPOSITES: Record<string, string> = {
  ...{ c: '%a %b %e %H:%M:%S %Y', D: '%m/%d/%Y', x: '%m/%d/%Y', r: '%I:%M:%S %P', R: '%H:%M', T: '%H:%M:%S' },
  ...{ X: '%H:%M:%S', '+': '%a %b %e %H:%M:%S %Z %Y', h: '%b' },
};

/** The format with the groups that stand for several spelled out, and without the marks for other locales. */
export function expand(format: string): string {
  return format.replace(
    /%(?:E(?=[cCxXyY])|O(?=[deHIklmMSuwy]))?(.)/gs,
    (_, letter) => COMPOSITES[letter] ?? `%${letter}`,
  );
}

interface Moment extends CalendarTime {
  readonly seconds: number;
  readonly offset: number;
  readonly abbreviation: string;
}

const pad = (value: number, width = 2, fill = '0'): string => `${value}`.padStart(width, fill);
const week = ({ yearDay, weekday }: Moment, first: number): string =>
  pad(Math.floor((yearDay + 7 - modulo(weekday - first, 7)) / 7));

export function formatOffset(offset: number): string {
  const size = Math.abs(offset);
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 3600))}${pad(Math.floor(size / 60) % 60)}${size % 60 ? pad(size % 60) : ''}`;
}

const GROUPS: Record<string, (moment: Moment) => string | number> = {
  a: ({ weekday }) => DAY_NAMES[weekday].slice(0, 3),
  A: ({ weekday }) => DAY_NAMES[weekday],
  b: ({ month }) => MONTH_NAMES[month - 1].slice(0, 3),
  B: ({ month }) => MONTH_NAMES[month - 1],
  C: ({ year }) => pad(Math.floor(year / 100)),
  d: ({ day }) => pad(day),
  e: ({ day }) => pad(day, 2, ' '),
  EE: ({ year }) => (year > 0 ? 'C.E.' : 'B.C.E.'),
  g: (moment) => pad(isoWeek(moment).year % 100),
  G: (moment) => pad(isoWeek(moment).year, 4),
  H: ({ hour }) => pad(hour),
  I: ({ hour }) => pad(hour % 12 || 12),
  j: ({ yearDay }) => pad(yearDay + 1, 3),
  J: ({ seconds, offset }) => pad(Math.floor((seconds + offset) / DAY) + EPOCH_DAY, 7),
  k: ({ hour }) => pad(hour, 2, ' '),
  l: ({ hour }) => pad(hour % 12 || 12, 2, ' '),
  m: ({ month }) => pad(month),
  M: ({ minute }) => pad(minute),
  N: ({ month }) => pad(month, 2, ' '),
  n: () => '\n',
  p: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  P: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
  s: ({ seconds }) => seconds,
  S: ({ second }) => pad(second),
  t: () => '\t',
  u: ({ weekday }) => weekday || 7,
  U: (moment) => week(moment, 0),
  V: (moment) => pad(isoWeek(moment).week),
  w: ({ weekday }) => weekday,
  W: (moment) => week(moment, 1),
  y: ({ year }) => pad(modulo(year, 100)),
  Y: ({ year }) => pad(year, 4),
  z: ({ offset }) => formatOffset(offset),
  Z: ({ abbreviation }) => abbreviation,
  '%': () => '%',
};

export function formatClock(seconds: number, format: string, zone: Zone): string {
  const rule = zone(seconds);
  const moment = { ...calendarTime(seconds + rule.offset), ...rule, seconds };
  return expand(format).replace(/%(EE|.)/gs, (group, name) => `${GROUPS[name]?.(moment) ?? group}`);
}
