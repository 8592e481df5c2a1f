import { evaluate, leadingZero } from '../arithmetic/evaluate.ts';
import { callMath } from '../arithmetic/math.ts';
import { negate, power } from '../arithmetic/operators.ts';
import { parseCanonicalInteger, parseLiteral } from '../text/numbers.ts';
import type { Numeric, Scalar } from '../value.ts';
import type { Services } from './types.ts';

const BASED = /^\d+#\w+$/;

export const arithmeticServices = {
  AsInteger: (_, value: Scalar) =>
    typeof value === 'string'
      ? (parseCanonicalInteger(value) ?? (BASED.test(value) ? parseLiteral(value) : undefined))
      : typeof value === 'object'
        ? undefined
        : value,
  IsNothing: (_, value: unknown) => value === undefined,
  Evaluate: evaluate,
  Power: (_, base: Numeric, exponent: Numeric) => power(base, exponent),
  Negate: (_, value: Numeric) => (typeof value === 'number' ? 0 - value : negate(value)),
  CallMath: callMath,
  PushValue: (_, list: unknown[], value: unknown) => list.push(value),
  AmbiguousNumber: leadingZero,
} satisfies Services;
