// ksh93's printf.
import { LIMITS } from '../limits.ts';
import { concat, encode, isRawByte, toByteForm } from '../text/bytes.ts';
import { boundedCache } from '../text/cache.ts';
import { expandEchoEscapes } from '../text/escapes.ts';
import { parseCanonicalInteger } from '../text/numbers.ts';
import { csvQuote, htmlQuote, shellQuote, urlQuote } from '../text/quote.ts';
import { currentInstant } from '../time/calendar.ts';
import { zoneFor } from '../time/zone.ts';
import { type Integer, type Numeric, Real } from '../value.ts';
import { type Directive, parseFormat } from './directive.ts';
import { layoutFloat, layoutInteger, layoutText } from './layout.ts';
import { formatDuration, parseDuration } from './quantities.ts';
import { formatTime } from './time-format.ts';
import { parseTime } from './time-parse.ts';
import { patternToRegex, regexToPattern } from './translate.ts';

/** What printf needs from the shell. */
export interface PrintfHost {
  /** Evaluates an arithmetic expression. If that fails, it reports why and gives undefined. */
  number(text: string): Numeric | undefined;
  /** The value that %B prints; on one line if `alternate`. */
  variableText(name: string, alternate: boolean): string;
  assign(name: string, value: number): void;
  /** Reports a problem, which makes the status 1. */
  warn(message: string): void;
  timeZone(): string | undefined;
  multibyte(): boolean;
  thousandsSeparator(): string;
}

const INT64_MIN = -(2n ** 63n);
const INT64_MAX = 2n ** 63n - 1n;
const UINT64_MAX = 2n ** 64n - 1n;
const SMALL_INTEGER = /^-?\d{1,15}$/;
const LEADING_NUMBER = /^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/i;

/** One run of printf: the arguments that remain, and the output so far. */
class Printer {
  output = '';
  stopped = false;
  /** Where the arguments of this pass over the format begin, the next one in order, and the end of those used. */
  private first = 0;
  private next = 0;
  private used = 0;

  constructor(
    private readonly args: readonly string[],
    readonly host: PrintfHost,
  ) {}

  run(pieces: readonly (string | Directive)[]): void {
    do {
      this.first = this.next = this.used;
      for (const piece of pieces) {
        const text = typeof piece === 'string' ? piece : this.convert(piece);
        this.output = concat(this.output, text);
        if (this.stopped) return;
      }
    } while (this.used > this.first && this.used < this.args.length);
  }

  /** The argument at a position, or the next one. It is empty if there are too few. */
  take(position: number): string {
    const index = position < 0 ? this.next : this.first + position;
    this.next = index + 1;
    if (this.next > this.used) this.used = this.next;
    return index < this.args.length ? this.args[index] : '';
  }

  /** Whether the last argument taken was not there. */
  get starved(): boolean {
    return this.next > this.args.length;
  }

  takeRest(): readonly string[] {
    this.used = this.args.length;
    return this.args.slice(this.next);
  }

  fail(message: string): string {
    this.host.warn(message);
    this.stopped = true;
    return '';
  }

  warnInvalid(conversion: string): void {
    this.host.warn(`warning: invalid argument of type ${conversion}`);
  }

  characters(text: string): string[] {
    return [...(this.host.multibyte() ? text : toByteForm(text))];
  }

  numeric(text: string, conversion: string): Numeric {
    const plain = parseCanonicalInteger(text);
    if (plain !== undefined) return plain;
    if (SMALL_INTEGER.test(text)) return text === '-0' ? new Real(-0) : Number(text);
    if (text === '') return 0;
    if (text[0] === "'" || text[0] === '"') {
      const [quote, character = '', ...rest] = this.characters(text);
      if (character === '' || (rest.length > 0 && rest.join('') !== quote))
        this.host.warn(`warning: ${text}: invalid character constant`);
      const code = character.codePointAt(0) ?? 0;
      return isRawByte(code) ? code & 0xff : code;
    }
    const value = this.host.number(text);
    if (value !== undefined) return value;
    this.warnInvalid(conversion);
    return new Real(Number(LEADING_NUMBER.exec(text)?.[0] ?? 0));
  }

  integer(text: string, conversion: string): Integer {
    const numeric = this.numeric(text, conversion);
    if (typeof numeric === 'number') return numeric;
    const whole = numeric instanceof Real ? Math.trunc(numeric.value) || 0 : numeric;
    if (typeof whole === 'number' && Number.isSafeInteger(whole)) return whole;
    const greatest = conversion === 'd' || conversion === 'i' ? INT64_MAX : UINT64_MAX;
    if (whole >= INT64_MIN && whole <= greatest) return BigInt(whole);
    this.host.warn(`warning: ${text}: overflow exception`);
    return whole < 0 ? INT64_MIN : greatest;
  }

  private convert(written: Directive): string {
    let directive = written.starred.length === 0 ? written : this.withStarredMeasures(written);
    if (directive.localGroups)
      directive = { ...directive, thousands: this.host.thousandsSeparator() || directive.thousands };
    const conversion = CONVERSIONS.get(directive.conversion);
    if (!conversion) return this.fail(`${directive.conversion}: unknown format specifier`);
    if (directive.width > LIMITS.fieldWidth || directive.precision > LIMITS.fieldWidth)
      return this.fail('width or precision is too large');
    return conversion(directive, this);
  }

  private withStarredMeasures(written: Directive): Directive {
    const directive = { ...written };
    for (const { measure, position } of written.starred) {
      const text = this.take(position);
      const isSeparator = measure === 'base' && 'sc'.includes(directive.conversion);
      const value = isSeparator ? (text.codePointAt(0) ?? 0) : Number(this.integer(text, 'd'));
      directive[measure] = measure === 'width' ? Math.abs(value) : value;
      if (measure === 'width' && value < 0) Object.assign(directive, { align: 'left', zeros: false });
    }
    return directive;
  }
}

type Conversion = (directive: Directive, printer: Printer) => string;

/** A conversion that rewrites its argument as text, which is then laid out as by %s. */
function textual(rewrite: (argument: string, directive: Directive, printer: Printer) => string): Conversion {
  return (directive, printer) => layoutText(rewrite(printer.take(directive.position), directive, printer), directive);
}

function separator({ base }: Directive): string {
  return base > 0 && base <= 0x10ffff ? String.fromCodePoint(base) : '';
}

const string: Conversion = (directive, printer) => {
  if (directive.base < 0) return layoutText(printer.take(directive.position), directive);
  return printer
    .takeRest()
    .map((text) => layoutText(text, directive))
    .join(separator(directive));
};

/** The precision repeats the character, and a separator asks for all the characters of the argument. */
const character: Conversion = (directive, printer) => {
  const text = printer.take(directive.position);
  const characters = directive.base >= 0 ? printer.characters(text) : [printer.characters(text.slice(0, 2))[0] ?? '\0'];
  const layout = { ...directive, precision: -1 };
  return characters
    .map((one) => layoutText(one.repeat(Math.max(directive.precision, 1)), layout))
    .join(separator(directive));
};

const integer: Conversion = (directive, printer) => {
  const { conversion } = directive;
  return layoutInteger(printer.integer(printer.take(directive.position), conversion), conversion, directive);
};

const float: Conversion = (directive, printer) => {
  const value = printer.numeric(printer.take(directive.position), directive.conversion);
  return layoutFloat(value instanceof Real ? value.value : Number(value), directive.conversion, directive);
};

const withEscapes: Conversion = (directive, printer) => {
  const { text, stop } = expandEchoEscapes(printer.take(directive.position));
  printer.stopped = stop;
  return stop ? text : layoutText(text, directive);
};

function translation(translate: (text: string) => string | undefined): Conversion {
  return textual((text, _, printer) => translate(text) || printer.fail(`${text}: invalid regular expression`));
}

/** What `%(name)q` stands for. */
const QUOTING_STYLES = new Map<string, Conversion>([
  ['csv', textual(csvQuote)],
  ['ere', translation(patternToRegex)],
  ['html', textual((text, _, { host }) => htmlQuote(text, host.multibyte()))],
  ['pattern', translation(regexToPattern)],
  ['url', textual((text, _, { host }) => urlQuote(text, host.multibyte()))],
]);

const shellQuoted = textual((text, _, { host, starved }) => (starved ? '' : shellQuote(text, host.multibyte())));

function quoting(style: (directive: Directive) => string): Conversion {
  return (directive, printer) => (QUOTING_STYLES.get(style(directive)) ?? shellQuoted)(directive, printer);
}

const time = textual((text, { detail }, printer) => {
  const zone = zoneFor(printer.host.timeZone());
  const { instant, understood } = parseTime(text, currentInstant(), zone);
  if (!understood) printer.warnInvalid('T');
  return formatTime(detail, instant, zone);
});

const duration = textual((text, { detail }, printer) => {
  const seconds = parseDuration(text);
  if (seconds === undefined) printer.warnInvalid('Q');
  return (detail ? String : formatDuration)(Math.floor(seconds ?? 0));
});

const count: Conversion = ({ position }, printer) => {
  const name = printer.take(position);
  if (name !== '') printer.host.assign(name, encode(printer.output).length);
  return '';
};

const pointer: Conversion = (directive, printer) =>
  integer({ ...directive, conversion: 'x', alternate: true }, printer);

const CONVERSIONS = new Map<string, Conversion>([
  ...[...'diouxX'].map((letter) => [letter, integer] as const),
  ...[...'aAeEfFgG'].map((letter) => [letter, float] as const),
  ['b', withEscapes],
  ['B', textual((name, { alternate }, { host }) => (name === '' ? '' : host.variableText(name, alternate)))],
  ['c', character],
  ['H', quoting(({ alternate }) => (alternate ? 'url' : 'html'))],
  ['n', count],
  ['p', pointer],
  ['P', quoting(() => 'pattern')],
  ['q', quoting(({ detail, alternate }) => detail || (alternate ? 'csv' : ''))],
  ['Q', duration],
  ['R', quoting(() => 'ere')],
  ['s', string],
  ['T', time],
  ['Z', (directive) => layoutText('\0', directive)],
]);

const cachedFormat = boundedCache(256, parseFormat);

/** Formats the arguments, using the format again and again until they run out. */
export function printf(format: string, args: readonly string[], host: PrintfHost): string {
  const printer = new Printer(args, host);
  printer.run(cachedFormat(format));
  return printer.output;
}
