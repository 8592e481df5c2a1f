// The functions of `expr`, and its operators as commands.
import { raise } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { tailOf } from '../../vm/tcl/namespace.ts';
import {
  Double,
  expected,
  floatOf,
  notANumber,
  numberOrNothing,
  toBoolean,
  toDouble,
  toInteger,
  tooLarge,
  wrapWide,
} from '../../vm/tcl/numbers.ts';
import { BINARY, checkedDouble, compareNumbers, UNARY } from '../../vm/tcl/operators.ts';
import { narrow } from '../../vm/text/tcl-number.ts';
import type { Integer, Numeric, Scalar } from '../../vm/value.ts';
import { MANY, type Row, type Rows } from './rows.ts';

function toNumber(value: Scalar, kind = 'number'): Numeric {
  const number = numberOrNothing(value) ?? expected(kind, value);
  return Number.isNaN(floatOf(number)) ? notANumber() : number;
}

function whole(value: Scalar, round = Math.trunc): Integer {
  const number = toNumber(value);
  if (typeof number !== 'object') return number;
  const rounded = round(number.value);
  return Number.isSafeInteger(rounded) ? rounded + 0 : Number.isFinite(rounded) ? BigInt(rounded) : tooLarge();
}

function integerRoot(value: bigint): bigint {
  if (value < 2n) return value;
  let root = 1n << BigInt((value.toString(16).length + 1) * 2);
  for (let next = (root + value / root) >> 1n; next < root; next = (root + value / root) >> 1n) root = next;
  return root;
}

/** The nearest double on one side of a number, which for a large integer is not simply the nearest. */
function directed(value: Scalar, side: 1 | -1): Double {
  const number = toNumber(value, 'floating-point number');
  const nearest = floatOf(number);
  if (typeof number !== 'bigint' || side * compareNumbers(new Double(nearest), number) >= 0) {
    return new Double(side > 0 ? Math.ceil(nearest) : Math.floor(nearest));
  }
  const bits = new BigInt64Array(Float64Array.of(nearest).buffer);
  bits[0] += BigInt(side * Math.sign(nearest));
  return new Double(new Float64Array(bits.buffer)[0]);
}

const MODULUS = 2147483647;

/** The minimal standard generator of Park and Miller, so that a seed gives the numbers that it does in tclsh. */
class Random {
  private state = 1 + Math.floor(Math.random() * (MODULUS - 1));

  seed(value: Scalar): this {
    this.state = Number(BigInt(toInteger(value)) & BigInt(MODULUS));
    if (this.state === 0 || this.state === MODULUS) this.state ^= 123459876;
    return this;
  }

  next(): Double {
    this.state = (this.state * 16807) % MODULUS;
    return new Double(this.state * (1 / MODULUS));
  }
}

function mathFunction(arity: number, compute: (args: Scalar[], interp: Interp) => Scalar, most = arity): Row {
  return [
    '...',
    (interp, args, _, name) => {
      if (args.length >= arity && args.length <= most) return compute(args, interp);
      const fault = args.length < arity ? 'not enough' : 'too many';
      return raise(
        `${fault} arguments ${most > arity ? 'to' : 'for'} math function "${tailOf(`${name}`)}"`,
        'TCL',
        'WRONGARGS',
      );
    },
  ];
}

const unary = (compute: (value: Scalar) => Scalar): Row => mathFunction(1, (args) => compute(args[0]));
const binary = (compute: (left: number, right: number) => number): Row =>
  mathFunction(2, ([left, right]) => checkedDouble(compute(toDouble(left), toDouble(right))));

const extreme = (side: number): Row =>
  mathFunction(
    1,
    (args) =>
      args
        .map((value) => toNumber(value, 'floating-point number'))
        .reduce((best, one) => (side * compareNumbers(one, best) > 0 ? one : best)),
    MANY,
  );

const PLAIN = ['acos', 'asin', 'atan', 'cos', 'cosh', 'exp', 'log', 'log10', 'sin', 'sinh', 'tan', 'tanh'] as const;

export const functionRows: Rows = {
  ...Object.fromEntries(PLAIN.map((name) => [name, unary((value) => checkedDouble(Math[name](toDouble(value))))])),
  atan2: binary(Math.atan2),
  fmod: binary((left, right) => left % right),
  hypot: binary(Math.hypot),
  pow: binary((base, exponent) => (base === 1 ? 1 : base ** exponent)),
  abs: unary((value) => {
    const number = toNumber(value);
    return typeof number === 'object' ? new Double(Math.abs(number.value)) : number < 0 ? -number : number;
  }),
  bool: unary((value) => +toBoolean(value)),
  ceil: unary((value) => directed(value, 1)),
  floor: unary((value) => directed(value, -1)),
  double: unary((value) => new Double(toDouble(value))),
  entier: unary((value) => whole(value)),
  int: unary((value) => wrapWide(whole(value))),
  wide: unary((value) => wrapWide(whole(value))),
  round: unary((value) => whole(value, (double) => Math.sign(double) * Math.round(Math.abs(double)))),
  sqrt: unary((value) => {
    const number = toNumber(value, 'floating-point number');
    const overflows = typeof number === 'bigint' && floatOf(number) === Infinity;
    return checkedDouble(overflows ? Number(integerRoot(number)) : Math.sqrt(floatOf(number)));
  }),
  isqrt: unary((value) => {
    if (floatOf(toNumber(value)) < 0)
      raise('square root of negative argument', 'ARITH', 'DOMAIN', 'domain error: argument not in valid range');
    return narrow(integerRoot(BigInt(whole(value))));
  }),
  max: extreme(1),
  min: extreme(-1),
  rand: mathFunction(0, (_, interp) => interp.state(Random).next()),
  srand: mathFunction(1, ([seed], interp) => interp.state(Random).seed(seed).next()),
};

/** With one operand, `identity` is the other. */
const associative = (operator: string, identity: Scalar): Row => [
  '...',
  (_, args) =>
    args.length === 0
      ? identity
      : args.length === 1
        ? BINARY[operator](args[0], identity)
        : args.reduce(BINARY[operator]),
];

const chained = (operator: string): Row => [
  '...',
  (_, args) => +args.every((value, index) => index === 0 || BINARY[operator](args[index - 1], value)),
];

const pair = (operator: string, usage: string): Row => [usage, (_, [left, right]) => BINARY[operator](left, right)];

export const operatorRows: Rows = {
  ...Object.fromEntries(
    Object.entries({ '+': 0, '*': 1, '&': -1, '|': 0, '^': 0 }).map(([name, identity]) => [
      name,
      associative(name, identity),
    ]),
  ),
  ...Object.fromEntries(['<', '<=', '>', '>=', '==', 'eq'].map((name) => [name, chained(name)])),
  '**': [
    '...',
    (_, args) =>
      args.length < 2 ? BINARY['**'](args[0] ?? 1, 1) : args.reduceRight((power, base) => BINARY['**'](base, power)),
  ],
  '-': ['value ?value ...?', (_, args) => (args.length === 1 ? UNARY['-'](args[0]) : args.reduce(BINARY['-']))],
  '/': [
    'value ?value ...?',
    (_, args) => (args.length === 1 ? BINARY['/'](new Double(1), args[0]) : args.reduce(BINARY['/'])),
  ],
  '~': ['integer', (_, [value]) => UNARY['~'](value)],
  '!': ['boolean', (_, [value]) => UNARY['!'](value)],
  '%': pair('%', 'integer integer'),
  '<<': pair('<<', 'integer shift'),
  '>>': pair('>>', 'integer shift'),
  '!=': pair('!=', 'value value'),
  ne: pair('ne', 'value value'),
  in: pair('in', 'value list'),
  ni: pair('ni', 'value list'),
};
