// format and scan.
import { raise } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { list } from '../../vm/tcl/list.ts';
import { Double, toDouble, toInt, toInteger, wrapWide } from '../../vm/tcl/numbers.ts';
import { writeVariable } from '../../vm/tcl/variables.ts';
import { boundedCache } from '../../vm/text/cache.ts';
import { type FloatConversion, formatFloat } from '../../vm/text/float.ts';
import { narrow, parseDouble } from '../../vm/text/tcl-number.ts';
import { type Scalar, toText } from '../../vm/value.ts';
import type { Rows } from './rows.ts';
import { TCL_CLASSES } from './text.ts';

const misuse = (message: string, code: string): never => raise(message, 'TCL', 'FORMAT', code);
const mixed = (): never => misuse('cannot mix "%" and "%n$" conversion specifiers', 'MIXEDSPECTYPES');
const outOfRange = (): never => misuse('"%n$" argument index out of range', 'INDEXRANGE');

const RADIXES: Record<string, [radix: number, prefix: string]> = {
  ...{ d: [10, ''], i: [10, ''], u: [10, ''] },
  ...{ o: [8, '0'], x: [16, '0x'], X: [16, '0X'], b: [2, '0b'] },
};

interface Field {
  readonly position?: string;
  readonly flags: string;
  readonly width?: string;
  readonly precision?: string;
  readonly size?: string;
  readonly conversion: string;
}

const parseFormat = boundedCache(256, (text): (string | Field)[] =>
  Array.from(text.matchAll(/[^%]+|%%|%(?:(\d+)\$)?([-#0 +]*)(\d+|\*)?(?:\.(\*|\d*))?(ll|l|h)?(.?)/gsu), (match) => {
    const [whole, position, flags, width, precision, size, conversion] = match;
    return conversion === undefined
      ? whole.replace('%%', '%')
      : { position, flags, width, precision, size, conversion };
  }),
);

function signOf(negative: boolean, flags: string): string {
  return negative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

function formatInteger(
  { flags, size, conversion }: Field,
  value: Scalar,
  precision: number | undefined,
): [string, string] {
  const [radix, prefix] = RADIXES[conversion];
  const signed = conversion === 'd' || conversion === 'i' || size === 'll';
  if (conversion === 'u' && size === 'll') misuse('unsigned bignum format is invalid', 'BADUNSIGNED');
  let integer = toInteger(value);
  if (size === 'h' || (size !== 'll' && (typeof integer === 'bigint' || (!signed && integer < 0)))) {
    integer = (signed ? BigInt.asIntN : BigInt.asUintN)(size === 'h' ? 16 : 64, BigInt(integer));
  }
  const digits = (integer < 0 ? -integer : integer).toString(radix).padStart(precision ?? 0, '0');
  const marked = flags.includes('#') && !(conversion === 'o' && digits[0] === '0');
  return [
    (signed ? signOf(integer < 0, flags) : '') + (marked ? prefix : ''),
    conversion === 'X' ? digits.toUpperCase() : digits,
  ];
}

/** Gives what goes before any padding with zeros, and the rest. */
function formatValue(field: Field, value: Scalar, precision: number | undefined): [string, string] {
  const { conversion, flags } = field;
  if (conversion === 's') return ['', precision === undefined ? `${value}` : `${value}`.slice(0, precision)];
  if (conversion === 'c') {
    const code = toInt(value);
    return ['', String.fromCodePoint(code >= 0 && code <= 0x10ffff ? code : 0xfffd)];
  }
  if (conversion in RADIXES) return formatInteger(field, value, precision);
  if (conversion === '') misuse('format string ended in middle of field specifier', 'INCOMPLETE');
  if (!'feEgG'.includes(conversion)) misuse(`bad field specifier "${conversion}"`, 'BADTYPE');
  const double = toDouble(value);
  const text = formatFloat(
    Math.abs(double),
    conversion.toLowerCase() as FloatConversion,
    precision ?? 6,
    flags.includes('#'),
  );
  return [signOf(double < 0 || Object.is(double, -0), flags), conversion < 'a' ? text.toUpperCase() : text];
}

function format(_: Interp, args: Scalar[]): Scalar {
  let result = '';
  let next = 1;
  let positional: boolean | undefined;
  const take = (): Scalar =>
    (next > 0 ? args[next++] : undefined) ??
    (positional ? outOfRange() : misuse('not enough arguments for all format specifiers', 'FIELDVARMISMATCH'));
  for (const field of parseFormat(`${args[0]}`)) {
    if (typeof field === 'string') {
      result += field;
      continue;
    }
    const { position, flags } = field;
    if (positional === (position === undefined)) mixed();
    positional = position !== undefined;
    if (positional) next = Number(position);
    const width = field.width === '*' ? toInt(take()) : Number(field.width ?? 0);
    const precision =
      field.precision === '*'
        ? Math.max(toInt(take()), 0)
        : field.precision === undefined
          ? undefined
          : Number(field.precision);
    if (Math.max(width, precision ?? 0) > 0x7fffffff) misuse('max size for a Tcl value exceeded', 'OVERFLOW');
    const [lead, body] = formatValue(field, take(), precision);
    if (width === 0) {
      result += lead + body;
      continue;
    }
    const left = width < 0 || flags.includes('-');
    const room = Math.abs(width);
    const isInteger = field.conversion in RADIXES;
    const isFloat = !isInteger && !'sc'.includes(field.conversion);
    const zeros =
      flags.includes('0') && !(isInteger && precision !== undefined) && !(isFloat && (left || /^inf/i.test(body)));
    if (zeros && (isInteger || !left)) result += lead + body.padStart(room - lead.length, '0');
    else result += left ? (lead + body).padEnd(room, zeros ? '0' : ' ') : (lead + body).padStart(room);
  }
  return result;
}

interface Conversion {
  /** Where its value goes; nothing if it is thrown away. */
  readonly slot: number | undefined;
  readonly width: number;
  readonly size: string;
  readonly letter: string;
  readonly pattern: RegExp | undefined;
}

const NUMBER_PATTERNS: Record<string, RegExp> = {
  d: /^[-+]?\d+/,
  u: /^[-+]?\d+/,
  o: /^[-+]?[0-7]+/,
  x: /^[-+]?(0x(?=[\da-f]))?[\da-f]+/i,
  b: /^[-+]?(0b(?=[01]))?[01]+/i,
  i: /^[-+]?(0x[\da-f]+|0[0-7]*|\d+)/i,
  f: /^[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf(inity)?|nan)/i,
};

function characterSet(text: string): RegExp {
  const code = (one: string): string => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const negated = text[0] === '^';
  const members = text
    .slice(+negated)
    .replace(/(.)-(.)|./gs, (one, first, last) =>
      first === undefined ? code(one) : [first, last].sort().map(code).join('-'),
    );
  return new RegExp(`^[${negated ? '^' : ''}${members}]+`);
}

const parseScan = boundedCache(256, (text) => {
  const steps: (string | Conversion)[] = [];
  const slots: number[] = [];
  let positional: boolean | undefined;
  for (const match of text.matchAll(/%%|%(?:(\*)|(\d+)\$)?(\d*)(ll|[lLh]?)(\[\^?\]?[^\]]*\]?|.?)|./gsu)) {
    const [whole, skipped, position, width, size, kind] = match;
    if (kind === undefined) {
      steps.push(whole === '%%' ? '%' : whole);
      continue;
    }
    if (!skipped && positional === (position === undefined)) mixed();
    if (!skipped) positional = position !== undefined;
    const slot = skipped ? undefined : position === undefined ? slots.length : Number(position) - 1;
    if (slot !== undefined && slots.push(slot) && (slot < 0 || slot > 0xffff)) outOfRange();
    const letter = /^[efgEG]/.test(kind) ? 'f' : kind === 'X' ? 'x' : (kind[0] ?? '\0');
    if (letter === 'c' && width) misuse('field width may not be specified in %c conversion', 'BADWIDTH');
    if ('cns['.includes(letter) && /l/i.test(size))
      misuse(`field size modifier may not be specified in %${letter} conversion`, 'BADSIZE');
    if (letter === '[' && !/^\[(\^.|[^^])[^\]]*\]$/s.test(kind)) misuse('unmatched [ in format string', 'BRACKET');
    if (!'cns['.includes(letter) && !(letter in NUMBER_PATTERNS))
      misuse(`bad scan conversion character "${kind || '\0'}"`, 'BADTYPE');
    if (letter === 'u' && size === 'll') misuse('unsigned bignum scans are invalid', 'BADUNSIGNED');
    const pattern = letter === '[' ? characterSet(kind.slice(1, -1)) : NUMBER_PATTERNS[letter];
    steps.push({ slot, width: Number(width) || Number.POSITIVE_INFINITY, size, letter, pattern });
  }
  return { steps, slots, slotCount: slots.reduce((most, slot) => Math.max(most, slot + 1), 0), positional };
});

function scannedNumber(text: string, { letter, size }: Conversion): Scalar {
  if (letter === 'f') return new Double(parseDouble(text) ?? Number(text));
  if (letter === 'd' && text.length < 15) return Number(text) + 0;
  const digits = text.replace(/^[-+]/, '');
  const prefix = letter === 'i' ? (/^0\d/.test(digits) ? '0o' : '') : RADIXES[letter][0] === 10 ? '' : `0${letter}`;
  const magnitude = BigInt(digits.toLowerCase().startsWith(prefix) ? digits : prefix + digits);
  const integer = text[0] === '-' ? -magnitude : magnitude;
  if (size === 'll') return narrow(integer);
  const wide = magnitude < 2n ** 64n ? wrapWide(integer) : integer < 0 ? -(2n ** 63n) : 2n ** 63n - 1n;
  return letter === 'u' ? narrow(BigInt.asUintN(64, BigInt(wide))) : wide;
}

function scan(interp: Interp, args: Scalar[]): Scalar {
  const text = toText(args[0]);
  const names = args.slice(2);
  const { steps, slots, slotCount, positional } = parseScan(toText(args[1]));
  const count = names.length || slotCount;
  if (slotCount > count) {
    if (positional) outOfRange();
    misuse('different numbers of variable names and field specifiers', 'FIELDVARMISMATCH');
  }
  if (positional && new Set(slots).size < slots.length)
    misuse('variable is assigned by multiple "%n$" conversion specifiers', 'POLYASSIGNED');
  if (slots.length < names.length) misuse('variable is not assigned by any conversion specifiers', 'UNASSIGNED');
  const values: (Scalar | undefined)[] = [];
  while (values.length < count) values.push(undefined);
  let at = 0;
  let converted = 0;
  let exhausted = false;
  const skipWhile = (space: boolean, limit = text.length): void => {
    while (at < limit && TCL_CLASSES.space(text.charCodeAt(at)) === space) at++;
  };
  for (const step of steps) {
    if (typeof step === 'string') {
      if (TCL_CLASSES.space(step.charCodeAt(0))) skipWhile(true);
      else if (text.startsWith(step, at)) at += step.length;
      else {
        exhausted = at >= text.length;
        break;
      }
      continue;
    }
    const { letter, width, pattern, slot } = step;
    if (letter !== 'n' && letter !== 'c' && letter !== '[') skipWhile(true);
    const start = at;
    let value: Scalar = at;
    exhausted = letter !== 'n' && at >= text.length;
    if (exhausted) break;
    if (letter === 'c') {
      value = text.codePointAt(at) as number;
      at += value > 0xffff ? 2 : 1;
    } else if (letter === 's') {
      skipWhile(false, Math.min(text.length, at + width));
      value = text.slice(start, at);
    } else if (pattern) {
      const field = text.slice(at, Math.min(at + width, text.length));
      const found = pattern.exec(field)?.[0];
      exhausted =
        found === undefined &&
        letter !== '[' &&
        /^[-+]?\.?$/.test(field) &&
        (width === Infinity || field.length === width);
      if (found === undefined) break;
      at += found.length;
      value = letter === '[' ? found : scannedNumber(found, step);
    }
    converted++;
    if (slot !== undefined) values[slot] = value;
  }
  const nothing = exhausted && converted === 0;
  if (names.length === 0) return nothing ? '' : list(values.map((value) => value ?? ''));
  const assigned = names.filter(
    (name, slot) =>
      values[slot] !== undefined && writeVariable(interp.level, name, undefined, values[slot]) !== undefined,
  );
  return nothing ? -1 : assigned.length;
}

export const formatRows: Rows = {
  format: ['formatString ?arg ...?', format],
  scan: ['string format ?varName ...?', scan],
};
