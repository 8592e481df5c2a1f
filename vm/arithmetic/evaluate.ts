import { fail } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { CodeFrame, FrameKind } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { parseCanonicalInteger, parseLiteral } from '../text/numbers.ts';
import { Form, type Numeric, Real, type Scalar } from '../value.ts';

/** The number that a value stands for. Text is an expression, compiled on first sight. */
export function evaluate(task: Task, value: Scalar): Numeric {
  if (typeof value !== 'string') return value instanceof Form ? evaluate(task, value.toString()) : value;
  if (value === '') return 0;
  if (value === '-0') return new Real(-0);
  const plain = parseCanonicalInteger(value) ?? (value[0] > '0' && value[0] <= '9' ? parseLiteral(value) : undefined);
  if (plain !== undefined) return plain;
  if (task.nesting >= LIMITS.expressions) fail(`${value}: recursion too deep`);
  return task.runNested(CodeFrame.within(task, FrameKind.Expression, task.machine.arithmetic(value))) as Numeric;
}

/** A literal with a leading zero: octal under `posix`, and for `let` under `letoctal`. */
export function leadingZero(task: Task, text: string): Numeric {
  const octal = (task.readsOctal ?? task.options.posix) && !/[89]/.test(text);
  return parseLiteral(octal ? `8#${text}` : text) as Numeric;
}
