// strftime with the extensions of ksh93's %(format)T.
import { type CalendarTime, calendarTime, currentInstant, DAY, HOUR, type Instant, MINUTE } from '../time/calendar.ts';
import { NUMBER_FIELDS, type NumberField, WORD_FIELDS } from '../time/fields.ts';
import { fixedZone, type LocalRule, type Zone } from '../time/zone.ts';

type Moment = CalendarTime & Instant & LocalRule;

const DEFAULT_FORMAT = '%a %b %e %T %Z %Y';
const DIRECTIVE = /%([-_0]*)(\d{0,4})(?:\.(\d*))?([EO](?=[A-Za-z]))?(Q[A-Za-z]|=[-+=]*.|.|$)/gs;

const NUMBERS: Readonly<Record<string, NumberField<Moment>>> = {
  ...NUMBER_FIELDS,
  J: [3, ({ yearDay }) => yearDay],
  N: [9, ({ nanoseconds }) => nanoseconds],
  q: [0, ({ month }) => Math.ceil(month / 3)],
  y: [2, ({ year }) => year % 100],
};

const twoDigits = (value: number) => String(Math.floor(value)).padStart(2, '0');

const WORDS: Readonly<Record<string, (time: Moment, pad: string) => string>> = {
  ...WORD_FIELDS,
  Qz: () => '',
  z: ({ offset }, pad) => {
    const distance = Math.abs(offset);
    const [hours, minutes] = [twoDigits(distance / HOUR), twoDigits((distance % HOUR) / MINUTE)];
    return `${offset > 0 ? '+' : '-'}${hours}${pad === '_' ? ':' : ''}${minutes}`;
  },
  '': () => '',
};

const SHORTHANDS: Readonly<Record<string, string>> = {
  c: '%a %b %e %T %Y',
  D: '%m/%d/%y',
  f: '%Y.%m.%d-%H:%M:%S',
  F: '%Y-%m-%d',
  h: '%b',
  i: '%QI',
  K: '%F+%T',
  _K: '%F %T',
  EK: '%F+%T.%N%z',
  _EK: '%F %T.%N %z',
  OK: '%F+%T.%N',
  _OK: '%F %T.%N',
  L: DEFAULT_FORMAT,
  Qd: '%b %e  %Y',
  QD: DEFAULT_FORMAT,
  Qf: DEFAULT_FORMAT,
  QI: '%a %b %e %T %z %Z %Y',
  Ql: DEFAULT_FORMAT,
  Qr: '%b %e %H:%M',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  x: '%D',
  X: '%T',
};

/** A width given with a number cuts it short or, as suits a fraction like %3N, extends it on the right. */
function formatNumber(value: number, usual: number, pad: string, width: number): string {
  const fill = pad === '_' || (usual < 0 && pad !== '0' && width === 0) ? ' ' : '0';
  const extendsRight = usual > 0 && fill === '0' && pad !== '-';
  const text = String(value).padStart(pad === '-' ? 0 : extendsRight ? usual : Math.max(Math.abs(usual), width), fill);
  return width === 0 ? text : text.padEnd(extendsRight ? width : 0, '0').slice(0, width);
}

function momentOf(instant: Instant, zone: Zone): Moment {
  const rule = zone(instant.seconds);
  return { ...calendarTime(instant.seconds + rule.offset), ...instant, ...rule };
}

/** As in `ls -l`, which shows the year in place of the time for the future and for more than six months ago. */
function isRecent({ seconds }: Instant): boolean {
  const age = currentInstant().seconds - seconds;
  return age >= -DAY && age <= 180 * DAY;
}

function expand(format: string, initial: Moment): string {
  let time = initial;
  return format.replace(
    DIRECTIVE,
    (_, flags: string, width: string, places: string | undefined, variant = '', name = '') => {
      const pad = flags.slice(-1);
      if (name in NUMBERS) return formatNumber(NUMBERS[name][1](time), NUMBERS[name][0], pad, Number(width));
      if (name in WORDS) return WORDS[name](time, pad);
      if (name === 's' || name === '#') {
        const fraction =
          places === undefined ? '' : `.${formatNumber(time.nanoseconds, 9, '', Math.min(Number(places), 9))}`;
        return String(time.seconds).padStart(Number(width), pad === '0' ? '0' : ' ') + fraction;
      }
      if (name[0] === '=') {
        if (/^=[+=]*u/.test(name))
          time = momentOf({ seconds: time.seconds, nanoseconds: time.nanoseconds }, fixedZone(0, 'UTC'));
        return '';
      }
      if (name === 'QL') return expand(isRecent(time) ? '%Qr' : '%Qd', time);
      const shorthand = SHORTHANDS[pad + variant + name] ?? SHORTHANDS[variant + name] ?? SHORTHANDS[name];
      return shorthand === undefined ? `%${name}` : expand(shorthand, time);
    },
  );
}

/** An empty format gives the form that `date` prints. */
export function formatTime(format: string, instant: Instant, zone: Zone): string {
  return expand(format || DEFAULT_FORMAT, momentOf(instant, zone));
}
