// ksh93's date expressions, the arguments of %T: "2024-02-29 10:30", "2 days ago", "final friday in may".
import {
  type CalendarTime,
  calendarTime,
  DAY,
  DAY_NAMES,
  dayNumber,
  HOUR,
  type Instant,
  MINUTE,
  MONTH_NAMES,
  modulo,
  nextWeekday,
  type WallTime,
  wallSeconds,
} from '../time/calendar.ts';
import { instantOfWallTime, type Zone } from '../time/zone.ts';

type Unit = keyof WallTime | 'week';

/** What the phrases read so far have said. */
interface Reading {
  readonly now: CalendarTime;
  readonly date: Partial<Pick<WallTime, 'year' | 'month' | 'day'>>;
  clock?: readonly [hour: number, minute: number, second: number, nanoseconds: number];
  /** Seconds east of UTC, if a zone was named. */
  offset?: number;
  readonly shifts: { unit: Unit; count: number }[];
  /** Shifts keep the smaller units, which "next month" would otherwise reset. */
  exact?: boolean;
  /** The time is midnight unless one is given. */
  wholeDay?: boolean;
  /** A weekday (any day if undefined): in a week relative to this one, or the nth in its month, -1 being the last. */
  choice?: { weekday: number | undefined; weeks?: number; nth?: number };
}

/** Hours east of UTC. */
const ZONE_OFFSETS: Readonly<Record<string, number>> = {
  ...{
    z: 0,
    ut: 0,
    utc: 0,
    uct: 0,
    gmt: 0,
    wet: 0,
    west: 1,
    bst: 1,
    cet: 1,
    cest: 2,
    met: 1,
    mest: 2,
    eet: 2,
    eest: 3,
  },
  ...{ hst: -10, pst: -8, pdt: -7, mst: -7, mdt: -6, cst: -6, cdt: -5, est: -5, edt: -4, ast: -4, adt: -3, nst: -3.5 },
  ...{ hkt: 8, jst: 9, kst: 9, awst: 8, acst: 9.5, aest: 10, aedt: 11, nzst: 12, nzdt: 13 },
};
const NAMED_HOURS: Readonly<Record<string, number>> = { midnight: 0, morning: 6, noon: 12, evening: 18 };
const NAMED_DAYS: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };
const DIRECTIONS: Readonly<Record<string, number>> = { last: -1, past: -1, this: 0, current: 0, next: 1 };
const ORDINALS = 'first second third fourth fifth sixth seventh eighth ninth tenth'.split(' ');
const UNITS: readonly Unit[] = ['year', 'month', 'week', 'day', 'hour', 'minute', 'second'];

/** The units whose shifts go to the start of that unit, unless the expression says "exactly". */
const STARTS: Readonly<Partial<Record<Unit, (time: CalendarTime) => Partial<WallTime>>>> = {
  year: () => ({ month: 1, day: 1, hour: 0, minute: 0, second: 0 }),
  month: () => ({ day: 1, hour: 0, minute: 0, second: 0 }),
  week: ({ day, weekday }) => ({ day: day - modulo(weekday - 1, 7), hour: 0, minute: 0, second: 0 }),
  minute: () => ({ second: 0 }),
};

const indexOfName = (names: readonly string[], word: string) =>
  names.findIndex((name) => name.toLowerCase().startsWith(word));
const fullYear = (text: string) => (text.length > 2 ? Number(text) : Number(text) + (Number(text) < 69 ? 2000 : 1900));
const nanosecondsOf = (fraction = '') => Number(fraction.padEnd(9, '0').slice(0, 9));

function setDate(reading: Reading, year?: string, month?: string, day?: string): boolean {
  if (Number(month) > 12 || Number(month) === 0 || Number(day) > 31 || Number(day) === 0) return false;
  if (year) reading.date.year = fullYear(year);
  if (month) reading.date.month = /\d/.test(month) ? Number(month) : indexOfName(MONTH_NAMES, month) + 1;
  if (day) reading.date.day = Number(day);
  return true;
}

function setClock(reading: Reading, hour: string, minute = '0', second = '0', fraction = '', meridian = ''): boolean {
  if (Number(hour) > (meridian ? 12 : 24) || Number(minute) > 59 || Number(second) > 61) return false;
  const hours = meridian ? (Number(hour) % 12) + (meridian === 'p' ? 12 : 0) : Number(hour);
  reading.clock = [hours, Number(minute), Number(second), nanosecondsOf(fraction)];
  return true;
}

function shift(reading: Reading, unit: string, count: number): void {
  reading.shifts.push({ unit: UNITS[indexOfName(UNITS, unit)], count });
}

function choose(reading: Reading, day: string, which: { weeks?: number; nth?: number }): void {
  reading.choice = { weekday: day === 'day' ? undefined : indexOfName(DAY_NAMES, day), ...which };
  reading.wholeDay = true;
}

/** Applies a phrase to the reading. It returns false if the words turn out not to be that phrase. */
type Phrase = readonly [syntax: RegExp, apply: (reading: Reading, ...parts: string[]) => unknown];

function makePhrases(): Phrase[] {
  const abbreviable = (names: readonly string[]) =>
    `(${names.flatMap((name) => [3, 4, 5, name.length].map((length) => name.slice(0, length).toLowerCase())).join('|')})\\.?`;
  const oneOf = (table: object) => `(${Object.keys(table).join('|')})`;
  const month = abbreviable(MONTH_NAMES);
  const weekday = abbreviable(DAY_NAMES);
  const unit = '(sec|min|hour|day|week|month|year)(?:ond|ute)?s?';
  const nth = '(\\d\\d?)(?:st|nd|rd|th)';
  const dayOfMonth = '(\\d\\d?)(?:st|nd|rd|th)?(?![\\d:]| *[ap]m)';
  const phrase = (source: string, apply: Phrase[1]): Phrase => [
    new RegExp(`(?:${source})(?!(?<=[a-z])[a-z]|(?<=\\d)\\d)`, 'y'),
    apply,
  ];
  return [
    phrase('exactly', (reading) => Object.assign(reading, { exact: true })),
    phrase('now|at|on|in|of', () => true),
    phrase(`(?:${nth}|(${ORDINALS.join('|')})) +(?:${weekday}|(day))`, (reading, digits, word, name, day) =>
      choose(reading, name ?? day, { nth: digits ? Number(digits) : ORDINALS.indexOf(word) + 1 }),
    ),
    phrase(
      `(?:final|last(?= +[a-z]+ +(?:in|of|${month.replace('(', '(?:')}))) +(?:${weekday}|(day))`,
      (reading, name, day) => choose(reading, name ?? day, { nth: -1 }),
    ),
    phrase(`${oneOf(DIRECTIONS)} +${unit}`, (reading, direction, name) => shift(reading, name, DIRECTIONS[direction])),
    phrase(`(?:${oneOf(DIRECTIONS)} +)?${weekday}`, (reading, direction, name) =>
      choose(reading, name, { weeks: DIRECTIONS[direction] }),
    ),
    phrase(`([-+]?) *(\\d+) *${unit}(?: +(ago)| +hence)?`, (reading, sign, count, name, ago) =>
      shift(reading, name, (sign === '-') === (ago !== undefined) ? Number(count) : -Number(count)),
    ),
    phrase(
      'p(?=t?\\d)(?:(\\d+)y)?(?:(\\d+)m)?(?:(\\d+)w)?(?:(\\d+)d)?(?:t(?:(\\d+)h)?(?:(\\d+)m)?(?:(\\d+)s)?)?',
      (reading, ...counts) => {
        reading.exact = true;
        for (const [index, count] of counts.entries()) shift(reading, UNITS[index], Number(count ?? 0));
      },
    ),
    phrase(oneOf(NAMED_DAYS), (reading, name) =>
      shift(Object.assign(reading, { wholeDay: true }), 'day', NAMED_DAYS[name]),
    ),
    phrase(oneOf(NAMED_HOURS), (reading, name) => setClock(reading, String(NAMED_HOURS[name]))),
    phrase('([-+])(\\d\\d):?(\\d\\d)(?!:)', (reading, sign, hours, minutes) => {
      if (!reading.clock) return false;
      reading.offset = (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
      return true;
    }),
    phrase(oneOf(ZONE_OFFSETS), (reading, name) => Object.assign(reading, { offset: ZONE_OFFSETS[name] * HOUR })),
    phrase('[-+t]?(\\d\\d?):(\\d\\d?)(?::(\\d\\d?)(?:\\.(\\d+))?)?(?: *([ap])\\.?m\\.?)?', setClock),
    phrase('t(\\d\\d)(\\d\\d)(\\d\\d)?', setClock),
    phrase('(\\d\\d?) *([ap])\\.?m\\.?', (reading, hour, meridian) => setClock(reading, hour, '0', '0', '', meridian)),
    phrase('(\\d{4})-?w(\\d\\d)(?:-?([1-7]))?', (reading, year, week, day = '1') => {
      const firstMonday = nextWeekday(dayNumber(Number(year), 1, -2), 1) - dayNumber(Number(year), 1, 0);
      Object.assign(reading.date, {
        year: Number(year),
        month: 1,
        day: firstMonday + 7 * (Number(week) - 1) + Number(day) - 1,
      });
    }),
    phrase('(\\d{4})-(\\d{3})', (reading, year, day) =>
      Object.assign(reading.date, { year: Number(year), month: 1, day: Number(day) }),
    ),
    phrase('(\\d{4})[-/.](\\d\\d?)(?:[-/.](\\d\\d?))?', setDate),
    phrase(`(\\d{4})[-/ ]${month}[-/ ]${dayOfMonth}`, setDate),
    phrase(
      '(\\d\\d?)[-/](\\d\\d?)(?:[-/](\\d{4}|\\d\\d))?',
      (reading, first, second, year) => setDate(reading, year, first, second) || setDate(reading, year, second, first),
    ),
    phrase('(\\d\\d?)\\.(\\d\\d?)\\.(\\d{4}|\\d\\d)', (reading, day, number, year) =>
      setDate(reading, year, number, day),
    ),
    phrase(`${dayOfMonth}[-/ ]*${month}(?:[-/](\\d{4}|\\d\\d))?`, (reading, day, name, year) =>
      setDate(reading, year, name, day),
    ),
    phrase(`${month}(?:[-/ ]*${dayOfMonth}(?:[-/](\\d{4}|\\d\\d))?)?`, (reading, name, day, year) =>
      setDate(reading, year, name, day),
    ),
    phrase(nth, (reading, day) => setDate(reading, undefined, undefined, day)),
    // The forms of touch(1) and date(1): [[cc]yy]mmddHHMM[.SS] and mmddHHMM[cc]yy[.SS].
    phrase(
      '((?:19|2\\d)\\d\\d)(\\d\\d)(\\d\\d)(?:(\\d\\d)(\\d\\d)(?:\\.?(\\d\\d))?)?',
      (reading, year, number, day, ...clock) =>
        setDate(reading, year, number, day) && (!clock[0] || setClock(reading, clock[0], clock[1], clock[2])),
    ),
    phrase(
      '(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d{4}|\\d\\d)?(?:\\.(\\d\\d))?',
      (reading, number, day, hour, minute, year, second) =>
        Number(hour) < 25 && setDate(reading, year, number, day) && setClock(reading, hour, minute, second),
    ),
    phrase(
      '(\\d\\d)(\\d\\d)',
      (reading, hour, minute) => !reading.date.month && !reading.clock && setClock(reading, hour, minute),
    ),
    phrase('(\\d{4}|\\d\\d)', (reading, year) => setDate(reading, year)),
  ];
}

let phrases: Phrase[] | undefined;

/** Reads phrases for as long as they make sense, and returns whether that was to the end. */
function read(text: string, reading: Reading): boolean {
  phrases ??= makePhrases();
  let at = 0;
  const take = ([syntax, apply]: Phrase): boolean => {
    syntax.lastIndex = at;
    const found = syntax.exec(text);
    if (!found || apply(reading, ...found.slice(1)) === false) return false;
    at = syntax.lastIndex;
    return true;
  };
  while (at < text.length) {
    if (/[\s,_]/.test(text[at])) at++;
    else if (!phrases.some(take)) return false;
  }
  return true;
}

function chosenDay(
  { year, month, day, weekday: today }: CalendarTime,
  { weekday, weeks = 0, nth }: NonNullable<Reading['choice']>,
): number {
  if (nth === undefined)
    return dayNumber(year, month, day - modulo(today - 1, 7) + modulo((weekday ?? today) - 1, 7) + 7 * weeks);
  if (weekday === undefined) return nth < 0 ? dayNumber(year, month + 1, 0) : dayNumber(year, month, nth);
  return nextWeekday(nth < 0 ? dayNumber(year, month + 1, -6) : dayNumber(year, month, 7 * nth - 6), weekday);
}

/** The wall-clock time that a reading describes, in seconds. */
function resolve(reading: Reading): number {
  const { now, date, clock, choice } = reading;
  const normalised = (time: WallTime) => calendarTime(wallSeconds(time));
  const withClock = (time: WallTime) => {
    const [hour, minute, second] = clock ?? (reading.wholeDay ? [0, 0, 0] : [time.hour, time.minute, time.second]);
    return normalised({ ...time, hour, minute, second });
  };
  let time = withClock({ ...now, ...(choice?.nth ? { day: 1 } : {}), ...date });
  for (const { unit, count } of reading.shifts) {
    const start = reading.exact ? undefined : STARTS[unit]?.(time);
    const base = { ...time, ...start };
    if (unit === 'week') base.day += 7 * count;
    else base[unit] += count;
    time = start && unit !== 'minute' ? withClock(base) : normalised(base);
  }
  const seconds = wallSeconds(time);
  // A bare weekday beside a full date, as in the output of date(1), says nothing new.
  const redundant = date.day !== undefined && choice?.weeks === undefined && choice?.nth === undefined;
  return choice && !redundant ? chosenDay(time, choice) * DAY + modulo(seconds, DAY) : seconds;
}

/** Beyond this many seconds from 1970, JavaScript has no calendar. */
const LAST_SECOND = 8e12;

/** The instant that `text` describes. If some of it is not `understood`, the instant is that of the part before. */
export function parseTime(text: string, now: Instant, zone: Zone): { instant: Instant; understood: boolean } {
  const checked = (seconds: number, nanoseconds: number, understood: boolean) =>
    Math.abs(seconds) < LAST_SECOND
      ? { instant: { seconds, nanoseconds }, understood }
      : { instant: now, understood: false };
  const epoch = /^\s*[#@](-?\d+)(?:\.(\d*))?\s*(.*)$/s.exec(text);
  if (epoch) {
    const base = checked(Number(epoch[1]), nanosecondsOf(epoch[2]), true);
    return epoch[3] === '' || !base.understood ? base : parseTime(epoch[3].replace(/^[#@]/, '?'), base.instant, zone);
  }
  const reading: Reading = { now: calendarTime(now.seconds + zone(now.seconds).offset), date: {}, shifts: [] };
  const understood = read(text.toLowerCase(), reading);
  const wall = resolve(reading);
  if (wall === wallSeconds(reading.now) && !reading.clock && !reading.wholeDay && reading.offset === undefined)
    return { instant: now, understood };
  const seconds = reading.offset === undefined ? instantOfWallTime(wall, zone) : wall - reading.offset;
  return checked(seconds, reading.clock?.[3] ?? (reading.wholeDay ? 0 : now.nanoseconds), understood);
}
