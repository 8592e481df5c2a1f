// Time zones, found from a value of TZ as the C library finds them. Each shell has its own TZ, so the process's
// zone is never used.
import { readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { boundedCache } from '../text/cache.ts';
import { calendarTime, DAY, dayNumber, HOUR, MINUTE, nextWeekday } from './calendar.ts';

export interface LocalRule {
  /** Seconds east of UTC. */
  readonly offset: number;
  readonly abbreviation: string;
}

/** Gives the rule in force at a number of seconds since 1970. */
export type Zone = (seconds: number) => LocalRule;

const ZONE_DIRECTORY = '/usr/share/zoneinfo';
const SYSTEM_ZONE = '/etc/localtime';
const LARGEST_ZONE_FILE = 1 << 20;

export function fixedZone(offset: number, abbreviation: string): Zone {
  const rule = { offset, abbreviation };
  return () => rule;
}

const NAME = '([A-Za-z]{3,}|<[\\w+-]+>)';
const CLOCK = '([-+]?\\d+(?::\\d+){0,2})';
const CHANGE = `,(J?\\d+|M\\d+\\.\\d\\.\\d)(?:/${CLOCK})?`;
const POSIX_ZONE = new RegExp(`^${NAME}${CLOCK}(?:${NAME}${CLOCK}?(?:${CHANGE}${CHANGE})?)?$`);

function clockSeconds(text: string): number {
  const [hours, minutes = 0, seconds = 0] = text.split(':').map((part) => Math.abs(Number(part)));
  return (text[0] === '-' ? -1 : 1) * (hours * HOUR + minutes * MINUTE + seconds);
}

/** The day in `year` of a change written as `Mmonth.week.weekday`, as `Jday` without leap days, or as `day`. */
function changeDay(text: string, year: number): number {
  if (text[0] === 'M') {
    const [month, week, weekday] = text.slice(1).split('.').map(Number);
    return nextWeekday(week === 5 ? dayNumber(year, month + 1, -6) : dayNumber(year, month, 7 * week - 6), weekday);
  }
  if (text[0] !== 'J') return dayNumber(year, 1, Number(text) + 1);
  const day = Number(text.slice(1));
  return day < 60 ? dayNumber(year, 1, day) : dayNumber(year, 3, day - 59);
}

/** A zone written out in full, such as `CET-1CEST,M3.5.0,M10.5.0/3`. */
function parsePosixZone(text: string): Zone | undefined {
  const found = POSIX_ZONE.exec(text);
  if (!found) return undefined;
  const [, name, west, summerName, summerWest, start = 'M3.2.0', startTime = '2', end = 'M11.1.0', endTime = '2'] =
    found;
  const bare = (quoted: string) => quoted.replace(/[<>]/g, '');
  const winter = { offset: 0 - clockSeconds(west), abbreviation: bare(name) };
  if (!summerName) return () => winter;
  const offset = summerWest ? 0 - clockSeconds(summerWest) : winter.offset + HOUR;
  const summer = { offset, abbreviation: bare(summerName) };
  return (seconds) => {
    const { year } = calendarTime(seconds + winter.offset);
    const from = changeDay(start, year) * DAY + clockSeconds(startTime) - winter.offset;
    const until = changeDay(end, year) * DAY + clockSeconds(endTime) - summer.offset;
    const inSummer = from < until ? seconds >= from && seconds < until : seconds >= from || seconds < until;
    return inSummer ? summer : winter;
  };
}

const HEADER_SIZE = 44;
const RULE_SIZE = 6;

/** Where the parts of one block of a TZif file (RFC 8536) lie. */
function blockLayout(file: Buffer, header: number, timeSize: number) {
  const [utCount, standardCount, leapCount, changeCount, ruleCount, nameSize] = [0, 1, 2, 3, 4, 5].map((field) =>
    file.readUInt32BE(header + 20 + 4 * field),
  );
  const times = header + HEADER_SIZE;
  const indexes = times + changeCount * timeSize;
  const rules = indexes + changeCount;
  const names = rules + ruleCount * RULE_SIZE;
  const end = names + nameSize + leapCount * (timeSize + 4) + standardCount + utCount;
  if (end > file.length || ruleCount === 0) throw new RangeError('truncated zone file');
  return { changeCount, times, indexes, rules, names, end };
}

function parseZoneFile(file: Buffer): Zone {
  // The first block has 32-bit times, and is only there for old readers.
  const { changeCount, times, indexes, rules, names, end } = blockLayout(file, blockLayout(file, 0, 4).end, 8);
  const ruleAt = (index: number): LocalRule => {
    const at = rules + index * RULE_SIZE;
    const name = names + file.readUInt8(at + 5);
    const abbreviation = file.toString('latin1', name, file.indexOf(0, name));
    return { offset: file.readInt32BE(at), abbreviation };
  };
  const first = ruleAt(0);
  const changes = Array.from({ length: changeCount }, (_, index) => ({
    time: Number(file.readBigInt64BE(times + 8 * index)),
    rule: ruleAt(file[indexes + index]),
  }));
  const future = parsePosixZone(file.toString('latin1', end).trim());
  return (seconds) => {
    const index = changes.findLastIndex(({ time }) => time <= seconds);
    return future && index === changeCount - 1 ? future(seconds) : (changes[index]?.rule ?? first);
  };
}

function readZoneFile(path: string): Zone | undefined {
  try {
    const status = statSync(path);
    const file = status.isFile() && status.size < LARGEST_ZONE_FILE ? readFileSync(path) : undefined;
    return file?.toString('latin1', 0, 4) === 'TZif' ? parseZoneFile(file) : undefined;
  } catch {
    // A file that is missing or damaged is simply not a zone.
    return undefined;
  }
}

/** The zone with a name like `Europe/Paris`, `:/path` or `EST5EDT`, or null if there is none. */
export const findZone = boundedCache<Zone | null>(16, (name) => {
  const bare = name.replace(/^:/, '');
  return readZoneFile(resolve(ZONE_DIRECTORY, bare)) ?? parsePosixZone(bare) ?? null;
});

/** The zone for a value of TZ: the system's if it is unset, and UTC if it makes no sense. */
export function zoneFor(tz: string | undefined): Zone {
  return findZone(tz ?? SYSTEM_ZONE) ?? fixedZone(0, /^[A-Za-z]{3,}/.exec(tz ?? '')?.[0] ?? 'UTC');
}

/** When clocks in `zone` show `wall` seconds. A time that occurs twice, or not at all, is read by the earlier rule. */
export function instantOfWallTime(wall: number, zone: Zone): number {
  const [before, after] = [zone(wall - DAY).offset, zone(wall + DAY).offset];
  const fits = (offset: number) => zone(wall - offset).offset === offset;
  return wall - (fits(before) || !fits(after) ? before : after);
}
