// The fields of a date that ksh's %T and Tcl's `clock format` both take from strftime.
import { type CalendarTime, DAY_NAMES, isoWeek, MONTH_NAMES, modulo } from './calendar.ts';
import type { LocalRule } from './zone.ts';

/** With its usual width: padded with zeros if that is positive, and with spaces if negative. */
export type NumberField<Time> = readonly [width: number, value: (time: Time) => number];

const hour12 = ({ hour }: CalendarTime): number => hour % 12 || 12;

/** Week 1 starts on the year's first weekday numbered `first`. */
function weekOfYear({ yearDay, weekday }: CalendarTime, first: number): number {
  return Math.floor((yearDay + 7 - modulo(weekday - first, 7)) / 7);
}

export const NUMBER_FIELDS: Readonly<Record<string, NumberField<CalendarTime>>> = {
  C: [2, ({ year }) => Math.floor(year / 100)],
  d: [2, ({ day }) => day],
  e: [-2, ({ day }) => day],
  g: [2, (time) => isoWeek(time).year % 100],
  G: [4, (time) => isoWeek(time).year],
  H: [2, ({ hour }) => hour],
  I: [2, hour12],
  j: [3, ({ yearDay }) => yearDay + 1],
  k: [-2, ({ hour }) => hour],
  l: [-2, hour12],
  m: [2, ({ month }) => month],
  M: [2, ({ minute }) => minute],
  S: [2, ({ second }) => second],
  u: [0, ({ weekday }) => weekday || 7],
  U: [2, (time) => weekOfYear(time, 0)],
  V: [2, (time) => isoWeek(time).week],
  w: [0, ({ weekday }) => weekday],
  W: [2, (time) => weekOfYear(time, 1)],
  Y: [4, ({ year }) => year],
};

export const WORD_FIELDS: Readonly<Record<string, (time: CalendarTime & LocalRule) => string>> = {
  a: ({ weekday }) => DAY_NAMES[weekday].slice(0, 3),
  A: ({ weekday }) => DAY_NAMES[weekday],
  b: ({ month }) => MONTH_NAMES[month - 1].slice(0, 3),
  B: ({ month }) => MONTH_NAMES[month - 1],
  n: () => '\n',
  p: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  P: ({ hour }) => (hour < 12 ? 'am' : 'pm'),
  t: () => '\t',
  Z: ({ abbreviation }) => abbreviation,
  '%': () => '%',
};
