/** A floating-point number. It is boxed so that a bare `number` always means an integer. */
export class Real {
  constructor(readonly value: number) {}
}

/** An exact integer: a `number` while it is safe, a `bigint` only beyond that. */
export type Integer = number | bigint;

export type Numeric = Integer | Real;

/** What a variable or a register holds. A number stands for its decimal text, which is made only on demand. */
export type Scalar = string | Numeric;
