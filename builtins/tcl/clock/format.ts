// The `%` groups of `clock format`.
import { type CalendarTime, calendarTime, DAY, modulo } from '../../../vm/time/calendar.ts';
import { NUMBER_FIELDS, WORD_FIELDS } from '../../../vm/time/fields.ts';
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

export function formatOffset(offset: number): string {
  const size = Math.abs(offset);
  const [hours, minutes, seconds] = [Math.floor(size / 3600), Math.floor(size / 60) % 60, size % 60];
  return `${offset < 0 ? '-' : '+'}${pad(hours)}${pad(minutes)}${seconds ? pad(seconds) : ''}`;
}

const GROUPS: Record<string, (moment: Moment) => string | number> = {
  ...WORD_FIELDS,
  EE: ({ year }) => (year > 0 ? 'C.E.' : 'B.C.E.'),
  J: ({ seconds, offset }) => pad(Math.floor((seconds + offset) / DAY) + EPOCH_DAY, 7),
  N: ({ month }) => pad(month, 2, ' '),
  s: ({ seconds }) => seconds,
  y: ({ year }) => pad(modulo(year, 100)),
  z: ({ offset }) => formatOffset(offset),
};

export function formatClock(seconds: number, format: string, zone: Zone): string {
  const rule = zone(seconds);
  const moment = { ...calendarTime(seconds + rule.offset), ...rule, seconds };
  return expand(format).replace(/%(EE|.)/gs, (group, name) => {
    if (!(name in NUMBER_FIELDS)) return `${GROUPS[name]?.(moment) ?? group}`;
    const [width, value] = NUMBER_FIELDS[name];
    return pad(value(moment), Math.abs(width), width < 0 ? ' ' : '0');
  });
}
