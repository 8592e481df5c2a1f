// Values as numbers, truth values and indexes.
import { boundedCache } from '../text/cache.ts';
import { parseCanonicalInteger } from '../text/numbers.ts';
import { looksLikeBadOctal, narrow, parseBooleanWord, parseDouble, parseInteger } from '../text/tcl-number.ts';
import { type Integer, type Numeric, Real, type Scalar } from '../value.ts';
import { raise } from './completion.ts';

/** `tcl_precision`, which as in Tcl is one for the whole process. 0 is as many digits as tell doubles apart. */
export const precision = { digits: 0 };

function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NaN' : value > 0 ? 'Inf' : '-Inf';
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const { digits } = precision;
  const magnitude = Math.abs(value);
  if (digits === 0 && magnitude >= 1e-4 && magnitude < 1e15) return Number.isInteger(value) ? `${value}.0` : `${value}`;
  let scientific = value.toExponential();
  // Up to 16 digits, a shorter text that reads back exactly is preferred.
  if (digits === 17 || (digits > 0 && scientific.replace(/\D|e.*/g, '').length > digits)) {
    scientific = value.toExponential(digits - 1).replace(/\.?0*e/, 'e');
  }
  const [mantissa, power] = scientific.split('e');
  const exponent = Number(power);
  if (exponent < -4 || exponent > 16) return digits ? scientific.replace(/(?<=e[-+])\d$/, '0$&') : scientific;
  const figures = mantissa.replace(/\D/g, '');
  const sign = value < 0 ? '-' : '';
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${figures}`;
  return `${sign}${figures.slice(0, exponent + 1).padEnd(exponent + 1, '0')}.${figures.slice(exponent + 1) || '0'}`;
}

/** A floating-point number whose text is Tcl's, which unlike the shell's always shows that it is one. */
export class Double extends Real {
  // V8 cannot inline the implicit constructor.
  constructor(value: number) {
    super(value);
  }

  override toString(): string {
    return formatDouble(this.value);
  }
}

function parseNumber(text: string): Numeric | null {
  const integer = parseInteger(text);
  const double = integer === undefined ? parseDouble(text) : undefined;
  return integer ?? (double === undefined ? null : new Double(double));
}

/** A literal such as `0.5` stays text, and is met again and again. */
const recentNumber = boundedCache(256, parseNumber);
const LONGEST_REMEMBERED = 24;

/** Whether it is empty, or starts with a letter that no number does. Those of `Inf` and `NaN` are the only two. */
function isWord(text: string): boolean {
  if (text === '') return true;
  const lowerCase = text.charCodeAt(0) | 0x20;
  return lowerCase >= 0x61 && lowerCase !== 0x69 && lowerCase !== 0x6e;
}

export function numberOrNothing(value: Scalar): Numeric | undefined {
  if (typeof value === 'number' || typeof value === 'bigint' || value instanceof Real) return value;
  const text = value.toString();
  if (isWord(text)) return undefined;
  return (
    parseCanonicalInteger(text) ??
    (text.length > LONGEST_REMEMBERED ? parseNumber(text) : recentNumber(text)) ??
    undefined
  );
}

export function integerOrNothing(value: Scalar): Integer | undefined {
  return typeof value === 'number' || typeof value === 'bigint' ? value : parseInteger(`${value}`);
}

export function expected(kind: string, value: Scalar, code = 'NUMBER'): never {
  const text = `${value}`;
  const hint =
    kind !== 'integer' && /^\s*[-+]?0\d*[89]\d*(?![\d.eE])/.test(text) ? ' (looks like invalid octal number)' : '';
  return raise(`expected ${kind} but got "${text.slice(0, 50)}"${hint}`, 'TCL', 'VALUE', code);
}

export function toInteger(value: Scalar): Integer {
  return integerOrNothing(value) ?? expected('integer', value, 'INTEGER');
}

export function tooLarge(): never {
  const message = 'integer value too large to represent';
  return raise(message, 'ARITH', 'IOVERFLOW', message);
}

/** An integer of 32 bits, signed or not. */
export function toInt(value: Scalar): number {
  const integer = typeof value === 'number' ? value : toInteger(value);
  return typeof integer === 'number' && Math.abs(integer) <= 0xffffffff ? integer | 0 : tooLarge();
}

export function wrapWide(value: Integer): Integer {
  return typeof value === 'number' ? value : narrow(BigInt.asIntN(64, value));
}

/** An integer of 64 bits, signed or not. */
export function toWide(value: Scalar): Integer {
  const integer = toInteger(value);
  return typeof integer === 'bigint' && (integer >= 2n ** 64n || integer <= -(2n ** 64n))
    ? tooLarge()
    : wrapWide(integer);
}

export function floatOf(value: Numeric): number {
  return typeof value === 'object' ? value.value : Number(value);
}

export function notANumber(): never {
  return raise('floating point value is Not a Number', 'TCL', 'VALUE', 'DOUBLE', 'NAN');
}

export function toDouble(value: Scalar): number {
  const double = floatOf(numberOrNothing(value) ?? expected('floating-point number', value));
  return Number.isNaN(double) ? notANumber() : double;
}

export function booleanOrNothing(value: Scalar): boolean | undefined {
  const number = numberOrNothing(value);
  if (number === undefined) return parseBooleanWord(`${value}`);
  return Number.isNaN(floatOf(number)) ? undefined : floatOf(number) !== 0;
}

export function toBoolean(value: Scalar): boolean {
  if (typeof value === 'number') return value !== 0;
  return booleanOrNothing(value) ?? (numberOrNothing(value) ? notANumber() : expected('boolean value', value));
}

function smallInteger(text: string): number | undefined {
  const integer = parseInteger(text);
  return typeof integer === 'number' && Math.abs(integer) <= 0xffffffff ? integer | 0 : undefined;
}

/** `last` is what `end` stands for. */
export function indexOrNothing(value: Scalar, last: number): number | undefined {
  if (typeof value === 'number' && (value | 0) === value) return value;
  if (typeof value === 'string' && value === 'end') return last;
  const text = `${value}`;
  const beforeEnd = text.startsWith('end-') ? parseCanonicalInteger(text.slice(4)) : undefined;
  if (beforeEnd !== undefined && beforeEnd === (beforeEnd | 0)) return last - beforeEnd;
  const plain = text === 'end' || text === 'en' || text === 'e' ? last : smallInteger(text);
  if (plain !== undefined) return plain;
  const [, base, sign, rest] = /^(end|\s*[-+]?\w+)([-+])(\S.*)$/s.exec(text) ?? [];
  if (base === undefined) return undefined;
  const [start, offset] = [base === 'end' ? last : smallInteger(base), smallInteger(rest)];
  return start === undefined || offset === undefined ? undefined : sign === '+' ? start + offset : start - offset;
}

export function toIndex(value: Scalar, last: number): number {
  const index = indexOrNothing(value, last);
  if (index !== undefined) return index;
  const hint = looksLikeBadOctal(`${value}`.replace(/^end-/, '')) ? ' (looks like invalid octal number)' : '';
  const message = `bad index "${value}": must be integer?[+-]integer? or end?[+-]integer?${hint}`;
  return raise(message, 'TCL', 'VALUE', 'INDEX');
}
