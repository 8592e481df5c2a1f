// `clock scan`, by a format or in free form, and the calendar arithmetic that it shares with `clock add`.
import { raise } from '../../../vm/tcl/completion.ts';
import {
  calendarTime,
  DAY,
  DAY_NAMES,
  dayNumber,
  HOUR,
  isoWeek,
  MINUTE,
  MONTH_NAMES,
  nextWeekday,
  wallSeconds,
} from '../../../vm/time/calendar.ts';
import { findZone, fixedZone, instantOfWallTime, type Zone } from '../../../vm/time/zone.ts';
import { EPOCH_DAY, expand, formatOffset } from './format.ts';

/** Hours east of Greenwich. */
const ABBREVIATIONS: Record<string, number> = {
  ...{
    gmt: 0,
    ut: 0,
    utc: 0,
    z: 0,
    wet: 0,
    bst: 1,
    cet: 1,
    met: 1,
    cest: 2,
    mest: 2,
    eet: 2,
    eest: 3,
    msk: 3,
    ist: 5.5,
  },
  ...{ jst: 9, kst: 9, aest: 10, aedt: 11, nzst: 12, nzdt: 13, nst: -3.5, ast: -4, adt: -3, est: -5, edt: -4 },
  ...{ cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, akst: -9, akdt: -8, hst: -10 },
};

export function zoneNamed(name: string): Zone {
  const [, sign, hours, minutes = 0, seconds = 0] = /^([-+])(\d\d)(?::?(\d\d)(?::?(\d\d))?)?$/.exec(name) ?? [];
  const offset = sign
    ? Number(`${sign}1`) * (+hours * HOUR + +minutes * MINUTE + +seconds)
    : ABBREVIATIONS[name.toLowerCase()] * HOUR;
  if (sign) return fixedZone(offset, formatOffset(offset));
  if (/^:?(GMT|UTC)$/.test(name)) return fixedZone(0, name.slice(-3));
  const zone =
    findZone(name.replace(/^:/, '')) ?? (Number.isNaN(offset) ? undefined : fixedZone(offset, formatOffset(offset)));
  return zone ?? raise(`time zone "${name}" not found`, 'CLOCK', 'badTimeZone', name);
}

const UNITS: Record<string, [months: number, days: number, seconds: number]> = {
  ...{ year: [12, 0, 0], month: [1, 0, 0], fortnight: [0, 14, 0], week: [0, 7, 0], day: [0, 1, 0] },
  ...{ hour: [0, 0, HOUR], minute: [0, 0, MINUTE], min: [0, 0, MINUTE], second: [0, 0, 1], sec: [0, 0, 1] },
};

/** Months and days keep the time of day; a day that the month does not have becomes its last. */
export function addUnits(instant: number, count: number, unit: string, zone: Zone): number {
  const [months, days, seconds] = UNITS[unit];
  if (seconds > 0) return instant + count * seconds;
  const time = calendarTime(instant + zone(instant).offset);
  const month = time.month + count * months;
  const length = dayNumber(time.year, month + 1, 1) - dayNumber(time.year, month, 1);
  return instantOfWallTime(wallSeconds({ ...time, month, day: Math.min(time.day, length) + count * days }), zone);
}

type Fields = Record<string, string>;

const anyStart = (names: string[]): string =>
  names
    .map((name) => name.slice(0, 3) + [...name.slice(3)].reduceRight((rest, letter) => `(?:${letter}${rest})?`, ''))
    .join('|');
const numberOf = (names: string[], word: string): number =>
  names.findIndex((name) => name.toLowerCase().startsWith(word.toLowerCase().slice(0, 3)));
const [MONTHS, DAYS] = [anyStart(MONTH_NAMES), anyStart(DAY_NAMES)];
const TWO = '\\s*\\d\\d?';
const ZONE = '[-+]\\d\\d(?::?\\d\\d){0,2}|[a-z]{1,4}';

/** For each group, the field that it gives and its pattern. */
const GROUPS: Record<string, [field: string, pattern: string]> = {
  ...{
    a: ['dayName', DAYS],
    A: ['dayName', DAYS],
    b: ['monthName', MONTHS],
    B: ['monthName', MONTHS],
    C: ['century', TWO],
  },
  ...{
    d: ['day', TWO],
    e: ['day', TWO],
    g: ['isoYear', '\\d\\d'],
    G: ['isoYear', '\\s*\\d{4}'],
    H: ['hour', TWO],
    k: ['hour', TWO],
  },
  ...{
    I: ['hour', TWO],
    l: ['hour', TWO],
    j: ['yearDay', '\\s*\\d{1,3}'],
    J: ['julian', '\\s*\\d+'],
    m: ['month', TWO],
    N: ['month', TWO],
  },
  ...{
    M: ['minute', TWO],
    p: ['half', '[ap]m'],
    P: ['half', '[ap]m'],
    s: ['seconds', '\\s*[-+]?\\d+'],
    S: ['second', TWO],
  },
  ...{
    u: ['weekday', '\\s*\\d'],
    w: ['weekday', '\\s*\\d'],
    U: ['ignored', TWO],
    W: ['ignored', TWO],
    V: ['week', TWO],
  },
  ...{ y: ['year', TWO], Y: ['year', '\\s*\\d{4}'], z: ['zone', ZONE], Z: ['zone', ZONE] },
};

function fullYear(text: string, century?: string): number {
  const year = Number(text);
  return text.trim().length > 2
    ? year
    : year + (century === undefined ? (year < 38 ? 2000 : 1900) : 100 * Number(century));
}

/** The instant that fields describe. What they leave out of the date comes from `base`. */
function assemble(fields: Fields, base: number, usual: Zone): number {
  if (fields.seconds) return Number(fields.seconds);
  const zone = fields.zone ? zoneNamed(fields.zone) : usual;
  const today = calendarTime(base + zone(base).offset);
  const year = fields.year ? fullYear(fields.year, fields.century) : today.year;
  const month = fields.monthName ? numberOf(MONTH_NAMES, fields.monthName) + 1 : Number(fields.month ?? today.month);
  const weekday = fields.dayName ? numberOf(DAY_NAMES, fields.dayName) : Number(fields.weekday);
  let days = dayNumber(today.year, today.month, today.day);
  if (fields.julian) days = Number(fields.julian) - EPOCH_DAY;
  else if (fields.day) days = dayNumber(year, month, Number(fields.day));
  else if (fields.yearDay) days = dayNumber(year, 1, Number(fields.yearDay));
  else if (!Number.isNaN(weekday)) {
    const current = isoWeek(today);
    const firstMonday = nextWeekday(dayNumber(fields.isoYear ? fullYear(fields.isoYear) : current.year, 1, -2), 1);
    days = firstMonday + 7 * (Number(fields.week ?? current.week) - 1) + ((weekday + 6) % 7);
  }
  const hour = fields.half
    ? (Number(fields.hour ?? 0) % 12) + (/^p/i.test(fields.half) ? 12 : 0)
    : Number(fields.hour ?? 0);
  return instantOfWallTime(
    days * DAY + hour * HOUR + Number(fields.minute ?? 0) * MINUTE + Number(fields.second ?? 0),
    zone,
  );
}

export function scanFormatted(text: string, format: string, base: number, zone: Zone): number {
  const names: string[] = [];
  const pattern = expand(format.trim()).replace(/%(.)|\s+|[^\w]/gs, (token, letter) => {
    if (letter in GROUPS && names.push(GROUPS[letter][0])) return `(${GROUPS[letter][1]})`;
    return /^(\s|%[nt])/.test(token) ? '\\s+' : token === '%%' ? '%' : `\\${token}`;
  });
  const match = new RegExp(`^\\s*${pattern}\\s*$`, 'i').exec(text);
  if (match === null) raise('input string does not match supplied format', 'CLOCK', 'badInputString');
  return assemble(Object.fromEntries(names.map((name, index) => [name, match[index + 1]])), base, zone);
}

/** The phrases of the free form, whose named groups are fields. The first that fits is taken. */
const PHRASES = [
  '(?<year>\\d{4})-?(?<month>\\d\\d)-?(?<day>\\d\\d)(?:(?:T| (?=\\d{6}))(?<hour>\\d\\d):?(?<minute>\\d\\d):?(?<second>\\d\\d))?',
  '(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d))?(?:\\s*(?<half>[ap])\\.?m\\b\\.?)?(?:\\s*(?<zone>[-+]\\d{4})\\b)?',
  '(?<hour>\\d\\d?)\\s*(?<half>[ap])\\.?m\\b\\.?',
  '(?<month>\\d\\d?)/(?<day>\\d\\d?)(?:/(?<year>\\d+))?',
  `(?<day>\\d\\d?)[- ]\\s*(?<monthName>${MONTHS})\\b\\.?(?:[- ]\\s*(?<year>\\d{2,4})\\b(?!:))?`,
  `(?<monthName>${MONTHS})\\.?\\s+(?<day>\\d\\d?)\\b(?:,?\\s*(?<year>\\d{4})\\b)?`,
  `(?<count>[-+]?\\s*\\d+|next|last|this)?\\s*(?<unit>${Object.keys(UNITS).join('|')})s?\\b`,
  `(?:(?<count>next|last)\\s+)?(?<target>${DAYS})\\b\\.?`,
  '(?<word>ago|now|today|tomorrow|yesterday)\\b',
  `(?<zone>${Object.keys(ABBREVIATIONS).join('|')})\\b`,
  '(?<number>\\d{1,4})\\b',
];

const COUNTS: Record<string, number> = { next: 1, last: -1, this: 0, tomorrow: 1, yesterday: -1, now: 0, today: 0 };

export function scanFreely(text: string, base: number, zone: Zone): number {
  const fields: Fields = {};
  let moves: [count: number, unit: string][] = [];
  let weekday: Fields | undefined;
  for (let rest = text.toLowerCase().trim(); rest !== ''; rest = rest.replace(/^[\s,]+/, '')) {
    const match = PHRASES.map((phrase) => new RegExp(`^${phrase}`, 'i').exec(rest)).find((one) => one !== null);
    if (!match) raise(`unable to convert date-time string "${text}": syntax error`);
    rest = rest.slice(match[0].length);
    const { count = '1', unit, word, target, number } = match.groups as Fields;
    if (word === 'ago') moves = moves.map(([amount, name]) => [-amount, name]);
    else if (unit ?? word) moves.push([COUNTS[word ?? count] ?? Number(count.replace(/\s/g, '')), unit ?? 'day']);
    else if (target) weekday = match.groups;
    else if (number && fields.hour && fields.day) fields.year = number;
    else if (number)
      Object.assign(
        fields,
        number.length > 2 ? { hour: number.slice(0, -2), minute: number.slice(-2) } : { hour: number },
      );
    else
      Object.assign(
        fields,
        Object.fromEntries(Object.entries(match.groups as Fields).filter(([, value]) => value !== undefined)),
      );
  }
  // A move by days or months starts from midnight.
  const dated = moves.some(([count, unit]) => count !== 0 && UNITS[unit][2] === 0);
  let instant = fields.day || fields.hour || weekday || dated ? assemble(fields, base, zone) : base;
  for (const [count, unit] of moves) instant = addUnits(instant, count, unit, zone);
  if (!weekday || fields.day) return instant;
  const today = Math.floor((instant + zone(instant).offset) / DAY);
  return addUnits(
    instant,
    nextWeekday(today, numberOf(DAY_NAMES, weekday.target)) - today + 7 * (COUNTS[weekday.count] ?? 0),
    'day',
    zone,
  );
}
