// Numbers as ksh spells them, for the compiler and the VM alike.
import { type Integer, type Numeric, Real } from '../value.ts';

/** The digits of bases up to 64. Up to base 36 a capital letter counts as its small one. */
export const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@_';

/** Wraps to 64 bits, and gives a `number` where one is exact. */
export function wrapInteger(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  const number = Number(wrapped);
  return Number.isSafeInteger(number) ? number : wrapped;
}

/** An integer if it fits in 64 bits, else the nearest float, since ksh93 computes in floating point. */
export function fitInteger(value: bigint): Numeric {
  return BigInt.asIntN(64, value) === value ? wrapInteger(value) : new Real(Number(value));
}

/** What goes before a signed number, given the flags of a C format. */
export function signOf(negative: boolean, flags: string): string {
  if (negative) return '-';
  return flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

export function digitsInBase(magnitude: Integer, base: number): string {
  if (base <= 36) return magnitude.toString(base);
  let digits = '';
  for (let rest = BigInt(magnitude); rest > 0n; rest /= BigInt(base))
    digits = DIGITS[Number(rest % BigInt(base))] + digits;
  return digits || '0';
}

function parseInBase(digits: string, base: number): Integer | undefined {
  if (base < 2 || base > DIGITS.length) return undefined;
  if (base === 10 && /^\d{1,15}$/.test(digits)) return Number(digits);
  let value = 0n;
  for (const character of base <= 36 ? digits.toLowerCase() : digits) {
    const digit = DIGITS.indexOf(character);
    if (digit < 0 || digit >= base) return undefined;
    value = value * BigInt(base) + BigInt(digit);
  }
  return wrapInteger(value);
}

function hexadecimalFloat(whole: string, fraction: string, exponent: string): Real {
  return new Real(Number(BigInt(`0x0${whole}${fraction}`)) * 2 ** (Number(exponent) - 4 * fraction.length));
}

/** The value of an unsigned literal, or nothing if `text` is not one. A leading zero does not mean octal. */
export function parseLiteral(text: string): Numeric | undefined {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  let match = /^(\d+)[ul]*$/i.exec(text);
  if (match) return fitInteger(BigInt(match[1]));
  match = /^0x([\da-f]+)[ul]*$/i.exec(text);
  if (match) return parseInBase(match[1], 16);
  match = /^(\d+)#([\w@]*)$/.exec(text);
  if (match) return parseInBase(match[2], Number(match[1]));
  match = /^((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)[fl]?$/i.exec(text);
  if (match) return new Real(Number(match[1]));
  match = /^0x([\da-f]*)(?:\.([\da-f]*))?(?:p([-+]?\d+))?l?$/i.exec(text);
  return match && text.length > 2 ? hexadecimalFloat(match[1], match[2] ?? '', match[3] ?? '0') : undefined;
}

/** The value of `text` if it is a plain decimal integer, written as it would be printed. This is on hot paths. */
export function parseCanonicalInteger(text: string): number | undefined {
  const { length } = text;
  if (length === 0 || length > 15) return undefined;
  const negative = text.charCodeAt(0) === 45;
  const start = negative ? 1 : 0;
  if (length === start || (text.charCodeAt(start) === 48 && length > 1)) return undefined;
  let value = 0;
  for (let at = start; at < length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return negative ? -value : value;
}
