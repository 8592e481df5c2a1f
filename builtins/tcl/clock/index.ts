// The `clock` ensemble.
import { raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { integerOrNothing, toBoolean, tooLarge, toWide } from '../../../vm/tcl/numbers.ts';
import { peekVariable } from '../../../vm/tcl/variables.ts';
import { currentInstant } from '../../../vm/time/calendar.ts';
import { type Zone, zoneFor } from '../../../vm/time/zone.ts';
import type { Scalar } from '../../../vm/value.ts';
import { alternatives, choose, pairs, prefixed, type Rows } from '../rows.ts';
import { formatClock } from './format.ts';
import { addUnits, scanFormatted, scanFreely, zoneNamed } from './scan.ts';

const ZONE_OPTIONS = ['-gmt', '-locale', '-timezone'];
const UNITS = ['years', 'months', 'weeks', 'days', 'hours', 'minutes', 'seconds'];
/** The calendar covers this many seconds on each side of 1970. */
const RANGE = 8.6e12;

function microseconds(): number {
  const { seconds, nanoseconds } = currentInstant();
  return seconds * 1e6 + Math.floor(nanoseconds / 1000);
}

function toInstant(value: Scalar): number {
  const seconds = Number(toWide(value));
  return Math.abs(seconds) < RANGE ? seconds : tooLarge();
}

function parseOptions(
  interp: Interp,
  words: Scalar[],
  names: string[],
): { options: Record<string, Scalar>; zone: Zone } {
  const options = Object.fromEntries(pairs(words).map(([word, value]) => [choose(word, names), value]));
  if ('-gmt' in options && '-timezone' in options)
    raise('cannot use -gmt and -timezone in same call', 'CLOCK', 'gmtWithTimezone');
  const name = `${toBoolean(options['-gmt'] ?? 0) ? ':GMT' : (options['-timezone'] ?? '')}`;
  if (name !== '' && name !== ':localtime') return { options, zone: zoneNamed(name) };
  const { globalLevel } = interp;
  return {
    options,
    zone: zoneFor((peekVariable(globalLevel, 'env', 'TCL_TZ') ?? peekVariable(globalLevel, 'env', 'TZ'))?.toString()),
  };
}

export const clockRows: Rows = {
  seconds: ['', () => Math.floor(Date.now() / 1000)],
  milliseconds: ['', () => Date.now()],
  microseconds: ['', microseconds],
  clicks: [
    '?-switch?',
    (_, [unit = '-microseconds']) =>
      choose(unit, ['-milliseconds', '-microseconds']) === '-milliseconds' ? Date.now() : microseconds(),
  ],
  format: [
    'clockval ?-format string? ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?',
    (interp, [value, ...words], refuse) => {
      const { options, zone } =
        words.length % 2 === 0 ? parseOptions(interp, words, ['-format', ...ZONE_OPTIONS]) : refuse();
      return formatClock(toInstant(value), `${options['-format'] ?? '%a %b %d %H:%M:%S %Z %Y'}`, zone);
    },
  ],
  scan: [
    'string ?-base seconds? ?-format string? ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?',
    (interp, [text, ...words], refuse) => {
      const { options, zone } =
        words.length % 2 === 0 ? parseOptions(interp, words, ['-base', '-format', ...ZONE_OPTIONS]) : refuse();
      const base = toInstant(options['-base'] ?? Math.floor(Date.now() / 1000));
      return '-format' in options
        ? scanFormatted(`${text}`, `${options['-format']}`, base, zone)
        : scanFreely(`${text}`, base, zone);
    },
  ],
  add: [
    'clockval ?number units?... ?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?',
    (interp, [value, ...words], refuse) => {
      const all = words.length % 2 === 0 ? pairs(words) : refuse();
      const moves = all.filter(([count]) => integerOrNothing(count) !== undefined);
      const { zone } = parseOptions(interp, all.filter((pair) => !moves.includes(pair)).flat(), ZONE_OPTIONS);
      return moves.reduce((instant, [count, word]) => {
        const [unit, other] = prefixed(`${word}`, UNITS);
        if (!unit || other) raise(`unknown unit "${word}", must be ${alternatives(UNITS)}`, 'CLOCK', 'badUnit', word);
        const moved = addUnits(instant, Number(toWide(count)), unit.slice(0, -1), zone);
        return Math.abs(moved) < RANGE ? moved : tooLarge();
      }, toInstant(value));
    },
  ],
};
