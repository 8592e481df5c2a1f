import { formatFloat } from './text/float.ts';

/** A floating-point number. It is boxed so that a bare `number` always means an integer. */
export class Real {
  constructor(readonly value: number) {}

  toString(): string {
    const { value } = this;
    const whole = Number.isInteger(value) && Math.abs(value) < 1e18 && !Object.is(value, -0);
    return whole ? `${BigInt(value)}` : formatFloat(value, 'g', SIGNIFICANT_DIGITS);
  }
}

/** An exact integer: a `number` while it is safe, a `bigint` only beyond that. */
export type Integer = number | bigint;

export type Numeric = Integer | Real;

/** Text that is kept in the form in which it was last used, such as a Tcl list. It never changes. */
export abstract class Form {
  /** Keeps other objects from passing for one. */
  declare private readonly isForm: true;

  abstract toString(): string;
}

/** What a variable or a register holds. A number stands for its decimal text, which is made only on demand. */
export type Scalar = string | Numeric | Form;

/** A double holds this many decimal digits exactly, so 0.1 + 0.2 prints as 0.3. */
const SIGNIFICANT_DIGITS = 15;

const THREE_DIGITS = Array.from({ length: 1000 }, (_, number) => `${number}`.padStart(3, '0'));

/** V8 caches the text of each number that it converts. A counter would churn that cache, and so swell the heap. */
function integerText(value: number): string {
  const low = Math.abs(value) % 1000;
  const high = Math.trunc(value / 1000);
  const lowText = THREE_DIGITS[low];
  return `${high === 0 ? value : high}${high === 0 ? '' : lowText}`;
}

export function toText(value: Scalar): string {
  return typeof value === 'string' ? value : typeof value === 'number' ? integerText(value) : value.toString();
}
