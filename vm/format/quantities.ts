// Durations and sizes in their short forms: 1h30m, 5.0k, 2.0Ki.
import { DAY, HOUR, MINUTE } from '../time/calendar.ts';

const WEEK = 7 * DAY;
const YEAR = 365 * DAY;

/** Below each limit, a duration is shown in a large and a small unit. */
const DURATION_FORMS = [
  { limit: HOUR, large: ['m', MINUTE], small: ['s', 1] },
  { limit: DAY, large: ['h', HOUR], small: ['m', MINUTE] },
  { limit: WEEK, large: ['d', DAY], small: ['h', HOUR] },
  { limit: 31 * DAY, large: ['w', WEEK], small: ['d', DAY] },
  { limit: YEAR, large: ['M', YEAR / 12], small: ['d', DAY] },
  { limit: 4 * YEAR + DAY, large: ['Y', YEAR], small: ['M', 30.4 * DAY] },
  { limit: Infinity, large: ['Y', YEAR + DAY / 4], small: ['M', 30.45 * DAY] },
] as const;

const DURATION_UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(mo|M(?!I))/, 4 * WEEK],
  [/^(s|$)/i, 1],
  [/^m/i, MINUTE],
  [/^h/i, HOUR],
  [/^[d-]/i, DAY],
  [/^w/i, WEEK],
  [/^y/i, 48 * WEEK],
];

export function formatDuration(seconds: number): string {
  if (seconds === 0) return '0';
  if (seconds < MINUTE) return `${Math.floor(seconds)}.00s`;
  const { large, small } = DURATION_FORMS.find(({ limit }) => seconds < limit) ?? DURATION_FORMS[0];
  const rest = String(Math.floor((seconds % large[1]) / small[1])).padStart(2, '0');
  return `${Math.floor(seconds / large[1])}${large[0]}${rest}${small[0]}`;
}

/** The seconds in a text like `90`, `1h30m` or `2-01:30:00`. */
export function parseDuration(text: string): number | undefined {
  const part = /[\s_]*(\d+(?:\.\d*)?|\.\d+)[\s_]*([A-Za-z]+|[-:]|$)/y;
  let seconds = 0;
  for (let at = 0; at < text.length; at = part.lastIndex) {
    const found = part.exec(text);
    if (!found) return undefined;
    const clockUnit = text.includes(':', part.lastIndex) ? HOUR : MINUTE;
    const unit = found[2] === ':' ? clockUnit : DURATION_UNITS.find(([name]) => name.test(found[2]))?.[1];
    if (unit === undefined) return undefined;
    seconds += Number(found[1]) * unit;
  }
  return seconds;
}

/** A size in at most three digits and a suffix, in powers of 1000 or of 1024. */
export function formatScaled(size: bigint, step: 1000n | 1024n): string {
  let [whole, tenths, scale] = [size, 0n, 0];
  for (; whole >= step; scale++) [whole, tenths] = [whole / step, (10n * (whole % step) + step / 2n) / step];
  if (tenths > 9n) [whole, tenths] = [whole + 1n, 0n];
  if (step === 1024n && whole >= 1000n) [whole, tenths, scale] = [1n, 0n, scale + 1];
  const suffix = scale === 0 ? '' : step === 1024n ? `${'KMGTPE'[scale - 1]}i` : 'kMGTPE'[scale - 1];
  return (whole > 0n && whole < 10n ? `${whole}.${tenths}` : String(tenths >= 5n ? whole + 1n : whole)) + suffix;
}
