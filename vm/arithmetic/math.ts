// The math functions: those of C99 that ksh93 offers, and those that a script defines as .sh.math.name.
import { posix } from '../../native/posix/index.ts';
import { functionFrame } from '../commands/functions.ts';
import { fail } from '../errors.ts';
import type { Task } from '../tasks/task.ts';
import { type Numeric, Real, type Scalar } from '../value.ts';
import { Flag } from '../variables/variable.ts';
import { evaluate } from './evaluate.ts';
import { less, negate, toFloat, toInteger } from './operators.ts';

const SMALLEST_NORMAL = 2 ** -1022;

const isNegative = (x: number): boolean => x < 0 || Object.is(x, -0);
const isNormal = (x: number): boolean => Number.isFinite(x) && Math.abs(x) >= SMALLEST_NORMAL;

/** The numbers are glibc's. */
function classify(x: number): number {
  const FP = { NAN: 0, INFINITE: 1, ZERO: 2, SUBNORMAL: 3, NORMAL: 4 };
  if (!Number.isFinite(x)) return Number.isNaN(x) ? FP.NAN : FP.INFINITE;
  if (x === 0) return FP.ZERO;
  return isNormal(x) ? FP.NORMAL : FP.SUBNORMAL;
}

/** These give an integer. The functions that give a float are the C library's. */
const INTEGRAL: Record<string, (x: number, y: number) => boolean | number> = {
  finite: (x) => Number.isFinite(x),
  isfinite: (x) => Number.isFinite(x),
  isinf: (x) => Math.abs(x) === Number.POSITIVE_INFINITY,
  isnan: (x) => Number.isNaN(x),
  isnormal: (x) => isNormal(x),
  issubnormal: (x) => x !== 0 && Math.abs(x) < SMALLEST_NORMAL,
  iszero: (x) => x === 0,
  signbit: (x) => isNegative(x),
  fpclassify: classify,
  ilogb: (x) => (Number.isFinite(x) && x !== 0 ? Math.floor(Math.log2(Math.abs(x))) : -(2 ** 31)),
  isgreater: (x, y) => x > y,
  isgreaterequal: (x, y) => x >= y,
  isless: (x, y) => x < y,
  islessequal: (x, y) => x <= y,
  islessgreater: (x, y) => x < y || x > y,
  isunordered: (x, y) => Number.isNaN(x) || Number.isNaN(y),
};

/** These keep every bit of a large integer. */
const EXACT: Record<string, (x: Numeric) => Numeric> = {
  abs: (x) => (x instanceof Real ? new Real(Math.abs(x.value)) : less(x, 0) ? negate(x) : x),
  int: (x) => (Math.abs(toFloat(x)) < 2 ** 63 ? toInteger(x) : x),
  float: (x) => new Real(toFloat(x)),
};

function callDefined(task: Task, name: string, args: Numeric[]): Numeric | undefined {
  const defined = task.machine.commands.find(`.sh.math.${name}`)?.function;
  if (defined === undefined) return undefined;
  const { parameters } = defined.info;
  if (parameters.length !== args.length) fail(`${name}: function has wrong number of arguments`);
  const frame = functionFrame(task, defined, [], true);
  parameters.forEach((parameter, index) => {
    Object.assign(frame.scope.declare(parameter), {
      value: args[index],
      flags: Flag.Float | Flag.Long,
      traits: { digits: 15 },
    });
  });
  const carrier = task.machine.disciplineValue;
  const [saved, status] = [carrier.snapshot(), task.status];
  task.versions.touch(carrier);
  Object.assign(carrier, { value: new Real(0), flags: Flag.Float, traits: { digits: 15 } });
  task.runNested(frame);
  const result = evaluate(task, (carrier.value ?? 0) as Scalar);
  task.versions.touch(carrier);
  carrier.become(saved);
  task.status = status;
  return result;
}

export function callMath(task: Task, name: string, args: Numeric[]): Numeric {
  const defined = callDefined(task, name, args);
  if (defined !== undefined) return defined;
  const floats = args.map(toFloat) as [number, number];
  const own = Object.hasOwn(EXACT, name) ? EXACT[name] : Object.hasOwn(INTEGRAL, name) ? INTEGRAL[name] : undefined;
  const arity = own?.length ?? posix().mathArity(name);
  if (arity === 0) fail(`${name}: unknown function`);
  if (arity !== args.length) fail(`${name}: function has wrong number of arguments`);
  if (own === undefined) return new Real(posix().math(name, floats[0], floats[1] ?? 0, floats.at(2) ?? 0));
  return own === EXACT[name] ? EXACT[name](args[0]) : Number(INTEGRAL[name](...floats));
}
