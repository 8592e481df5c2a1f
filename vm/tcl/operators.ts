// The operators of `expr`, in full. Integers are unbounded.
import { LIMITS } from '../limits.ts';
import { looksLikeBadOctal, narrow } from '../text/tcl-number.ts';
import { type Integer, type Numeric, Real, type Scalar } from '../value.ts';
import { raise } from './completion.ts';
import { indexOfText } from './list.ts';
import { booleanOrNothing, Double, floatOf, numberOrNothing } from './numbers.ts';

const { isSafeInteger } = Number;

function badOperand(value: Scalar, operator: string): never {
  const number = numberOrNothing(value);
  const text = `${value}`;
  let kind = text === '' ? 'empty string' : looksLikeBadOctal(text) ? 'invalid octal number' : 'non-numeric string';
  if (number !== undefined) kind = `${Number.isNaN(floatOf(number)) ? 'non-numeric ' : ''}floating-point value`;
  return raise(`can't use ${kind} as operand of "${operator}"`, 'ARITH', 'DOMAIN', kind);
}

function numeric(value: Scalar, operator: string): Numeric {
  const number = numberOrNothing(value);
  return number === undefined || (typeof number === 'object' && Number.isNaN(number.value))
    ? badOperand(value, operator)
    : number;
}

function integral(value: Scalar, operator: string): Integer {
  const number = numberOrNothing(value);
  return number === undefined || typeof number === 'object' ? badOperand(value, operator) : number;
}

function domainError(): never {
  const message = 'domain error: argument not in valid range';
  return raise(message, 'ARITH', 'DOMAIN', message);
}

export function checkedDouble(value: number): Double {
  return Number.isNaN(value) ? domainError() : new Double(value);
}

function divisor(value: Integer): Integer {
  return value === 0 ? raise('divide by zero', 'ARITH', 'DIVZERO', 'divide by zero') : value;
}

export type Operator = (left: Scalar, right: Scalar) => Scalar;

function arithmetic(
  operator: string,
  onIntegers: (left: Integer, right: Integer) => Integer,
  onDoubles: (left: number, right: number) => number,
): Operator {
  return (first, second) => {
    const left = numeric(first, operator);
    const right = numeric(second, operator);
    if (typeof left !== 'object' && typeof right !== 'object') return onIntegers(left, right);
    return checkedDouble(onDoubles(floatOf(left), floatOf(right)));
  };
}

function tooLarge(): never {
  return raise('integer value too large to represent');
}

const [MODEST, MODEST_NEGATIVE] = [2n ** 256n, -(2n ** 256n)];
const POWERS_OF_TWO = Float64Array.from({ length: 65 }, (_, exponent) => 2 ** exponent);

const powerOfTwo = (exponent: Integer): number => POWERS_OF_TWO[Math.min(Number(exponent), 64)];

/** Arithmetic on still larger ones would take minutes, in which no signal is heard. */
function bounded(value: bigint): Integer {
  if (value < MODEST && value > MODEST_NEGATIVE) return narrow(value);
  return BigInt.asIntN(LIMITS.integerBits, value) === value ? narrow(value) : tooLarge();
}

/** For an operation that JavaScript spells alike for both kinds of integer. */
function exact(operator: string, operation: <Kind extends number>(left: Kind, right: Kind) => number): Operator {
  const onBig = operation as unknown as (left: bigint, right: bigint) => bigint;
  const onIntegers = (left: Integer, right: Integer): Integer => {
    const small = typeof left === 'number' && typeof right === 'number' ? operation(left, right) : Number.NaN;
    return isSafeInteger(small) ? small + 0 : bounded(onBig(BigInt(left), BigInt(right)));
  };
  return arithmetic(operator, onIntegers, operation);
}

function remainder(left: Integer, right: Integer): Integer {
  divisor(right);
  if (typeof left === 'number' && typeof right === 'number') {
    const rest = left % right;
    return rest !== 0 && rest < 0 !== right < 0 ? rest + right : rest + 0;
  }
  const rest = BigInt(left) % BigInt(right);
  return narrow(rest !== 0n && rest < 0n !== right < 0 ? rest + BigInt(right) : rest);
}

function quotient(left: Integer, right: Integer): Integer {
  const rest = remainder(left, right);
  if (typeof left === 'number' && typeof right === 'number' && isSafeInteger(left - (rest as number))) {
    return (left - (rest as number)) / right + 0;
  }
  return narrow((BigInt(left) - BigInt(rest)) / BigInt(right));
}

function zeroToNegativePower(): never {
  const message = 'exponentiation of zero by negative power';
  return raise(message, 'ARITH', 'DOMAIN', message);
}

function power(base: Integer, exponent: Integer): Integer {
  if (base === 0 && exponent < 0) zeroToNegativePower();
  if (base === 1 || exponent === 0) return 1;
  if (base === -1) return BigInt(exponent) & 1n ? -1 : 1;
  if (base === 0 || exponent < 0) return 0;
  const leastBits = BigInt(base < 0 ? -base : base).toString(2).length - 1;
  if (leastBits * Number(exponent) > LIMITS.integerBits) raise('exponent too large');
  return bounded(BigInt(base) ** BigInt(exponent));
}

const onIntegers =
  (operator: string, operation: (left: Integer, right: Integer) => Integer): Operator =>
  (left, right) =>
    operation(integral(left, operator), integral(right, operator));

const WORD = 2 ** 32;

/** Safe integers are taken as two words, since checksums live between 32 and 53 bits. */
function bitwise(operator: string, operation: (left: number, right: number) => number): Operator {
  return onIntegers(operator, (left, right) => {
    if (typeof left === 'bigint' || typeof right === 'bigint') {
      return narrow((operation as unknown as (left: bigint, right: bigint) => bigint)(BigInt(left), BigInt(right)));
    }
    const result = operation(Math.floor(left / WORD), Math.floor(right / WORD)) * WORD + (operation(left, right) >>> 0);
    return isSafeInteger(result) ? result : BigInt(result);
  });
}

function shiftLeft(value: Integer, count: Integer): Integer {
  if (count < 0) raise('negative shift argument');
  if (value === 0) return 0;
  if (count >= LIMITS.integerBits) tooLarge();
  const small = typeof value === 'number' ? value * powerOfTwo(count) : Number.NaN;
  return isSafeInteger(small) ? small : bounded(BigInt(value) << BigInt(count));
}

function shiftRight(value: Integer, count: Integer): Integer {
  if (count < 0) raise('negative shift argument');
  if (typeof value === 'number') return Math.floor(value / powerOfTwo(count));
  return count >= 2 ** 31 ? (value < 0 ? -1 : 0) : narrow(value >> BigInt(count));
}

export function compareText(left: string, right: string): number {
  return left === right ? 0 : left < right ? -1 : 1;
}

/** NaN where the two have no order. */
export function compareNumbers(first: Numeric, second: Numeric): number {
  const left = typeof first === 'object' ? first.value : first;
  const right = typeof second === 'object' ? second.value : second;
  return left < right ? -1 : left > right ? 1 : left >= right ? 0 : Number.NaN;
}

/** A literal in an expression is a plain Real, whose text would be the shell's. */
function textOf(value: Scalar): string {
  return typeof value === 'string'
    ? value
    : `${value.constructor === Real ? new Double((value as Real).value) : value}`;
}

export function compare(first: Scalar, second: Scalar): number {
  const left = numberOrNothing(first);
  const right = left === undefined ? undefined : numberOrNothing(second);
  return left === undefined || right === undefined
    ? compareText(textOf(first), textOf(second))
    : compareNumbers(left, right);
}

export const BINARY: Record<string, Operator> = {
  '+': exact('+', (left, right) => left + right),
  '-': exact('-', (left, right) => left - right),
  '*': exact('*', (left, right) => left * right),
  '/': arithmetic('/', quotient, (left, right) => left / right),
  '%': onIntegers('%', remainder),
  '**': arithmetic('**', power, (base, exponent) =>
    base === 0 && exponent < 0 ? zeroToNegativePower() : base === 1 ? 1 : base ** exponent,
  ),
  '&': bitwise('&', (left, right) => left & right),
  '|': bitwise('|', (left, right) => left | right),
  '^': bitwise('^', (left, right) => left ^ right),
  '<<': onIntegers('<<', shiftLeft),
  '>>': onIntegers('>>', shiftRight),
  '<': (left, right) => +(compare(left, right) < 0),
  '>': (left, right) => +(compare(left, right) > 0),
  '<=': (left, right) => +(compare(left, right) <= 0),
  '>=': (left, right) => +(compare(left, right) >= 0),
  '==': (left, right) => +(compare(left, right) === 0),
  '!=': (left, right) => +(compare(left, right) !== 0),
  eq: (left, right) => +(`${left}` === `${right}`),
  ne: (left, right) => +(`${left}` !== `${right}`),
  in: (left, right) => +(indexOfText(right, left) >= 0),
  ni: (left, right) => +(indexOfText(right, left) < 0),
};

export const UNARY: Record<string, (value: Scalar) => Scalar> = {
  '+': (value) => canonical(numeric(value, '+')),
  '-'(value) {
    const number = numeric(value, '-');
    return typeof number === 'object' ? new Double(-number.value) : typeof number === 'number' ? 0 - number : -number;
  },
  '~': (value) => BINARY['-'](-1, integral(value, '~')),
  '!': (value) => +!(typeof value === 'number' ? value : (booleanOrNothing(value) ?? badOperand(value, '!'))),
};

/** The result of an expression: a number loses its spelling. */
export function canonical(value: Scalar): Scalar {
  const number = numberOrNothing(value) ?? value;
  return number instanceof Real ? checkedDouble(number.value) : number;
}
