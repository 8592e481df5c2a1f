// ksh's arithmetic in full. The interpreter handles small integers itself and comes here for everything else.
import { fail } from '../errors.ts';
import { fitInteger, wrapInteger } from '../text/numbers.ts';
import { type Integer, type Numeric, Real } from '../value.ts';

const LIMIT = 2n ** 63n;

export function toFloat(value: Numeric): number {
  return value instanceof Real ? value.value : Number(value);
}

/** Drops the fraction. What does not fit becomes the smallest integer, as on x86. */
export function toInteger(value: Numeric): Integer {
  if (!(value instanceof Real)) return value;
  return Math.abs(value.value) < 2 ** 64 ? wrapInteger(BigInt(Math.trunc(value.value))) : -LIMIT;
}

const big = (value: Numeric): bigint => BigInt(toInteger(value));
const eitherReal = (left: Numeric, right: Numeric): boolean => left instanceof Real || right instanceof Real;

export function add(left: Numeric, right: Numeric): Numeric {
  return eitherReal(left, right) ? new Real(toFloat(left) + toFloat(right)) : fitInteger(big(left) + big(right));
}

export function subtract(left: Numeric, right: Numeric): Numeric {
  return eitherReal(left, right) ? new Real(toFloat(left) - toFloat(right)) : fitInteger(big(left) - big(right));
}

export function multiply(left: Numeric, right: Numeric): Numeric {
  return eitherReal(left, right) ? new Real(toFloat(left) * toFloat(right)) : fitInteger(big(left) * big(right));
}

export function divide(left: Numeric, right: Numeric, source: string): Numeric {
  if (eitherReal(left, right)) return new Real(toFloat(left) / toFloat(right));
  return right === 0 ? fail(`${source}: divide by zero`) : fitInteger(big(left) / big(right));
}

export function remainder(left: Numeric, right: Numeric, source: string): Numeric {
  return big(right) === 0n ? fail(`${source}: divide by zero`) : wrapInteger(big(left) % big(right));
}

export function power(base: Numeric, exponent: Numeric): Numeric {
  const estimate = toFloat(base) === 1 ? 1 : toFloat(base) ** toFloat(exponent);
  const exact = !eitherReal(base, exponent) && big(exponent) >= 0n && Math.abs(estimate) < 2 ** 64;
  return exact ? fitInteger(big(base) ** big(exponent)) : new Real(estimate);
}

export function negate(value: Numeric): Numeric {
  return value instanceof Real ? (value.value === 2 ** 63 ? -LIMIT : new Real(-value.value)) : subtract(0, value);
}

/** JavaScript compares a number with a bigint exactly. */
const comparable = (value: Numeric): Integer => (value instanceof Real ? value.value : value);

export const less = (left: Numeric, right: Numeric): boolean => comparable(left) < comparable(right);
export const lessEqual = (left: Numeric, right: Numeric): boolean => comparable(left) <= comparable(right);
export const equal = (left: Numeric, right: Numeric): boolean => lessEqual(left, right) && lessEqual(right, left);

function bits(value: Numeric): bigint {
  return value instanceof Real && !Number.isInteger(value.value)
    ? fail(`${value.value}: invalid floating point operation`)
    : big(value);
}

export const bitAnd = (left: Numeric, right: Numeric): Integer => wrapInteger(bits(left) & bits(right));
export const bitOr = (left: Numeric, right: Numeric): Integer => wrapInteger(bits(left) | bits(right));
export const bitXor = (left: Numeric, right: Numeric): Integer => wrapInteger(bits(left) ^ bits(right));
export const shiftLeft = (left: Numeric, right: Numeric): Integer => wrapInteger(bits(left) << (bits(right) & 63n));
export const shiftRight = (left: Numeric, right: Numeric): Integer => wrapInteger(bits(left) >> (bits(right) & 63n));

/** The truth of a number, or of a service's boolean. */
export function isTrue(value: unknown): boolean {
  return typeof value === 'object' ? (value as Real).value !== 0 : Boolean(value);
}
