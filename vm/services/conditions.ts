import { trace } from '../commands/trace.ts';
import { matches, matchNoting } from '../expansion/matching.ts';
import { BINARY, UNARY } from '../expansion/tests.ts';
import { hasWildcards, unquotePattern } from '../pattern/index.ts';
import type { Task } from '../tasks/task.ts';
import { type Scalar, toText } from '../value.ts';
import { quote } from '../variables/describe.ts';
import type { Services } from './types.ts';

const shown = (task: Task, pattern: string): string =>
  hasWildcards(pattern) ? pattern : quote(task, unquotePattern(pattern));

export const conditionServices = {
  Matches(task, operator: string, subject: Scalar, pattern: Scalar): boolean {
    if (task.tracing) trace(task, `[[ ${quote(task, toText(subject))} ${operator} ${shown(task, toText(pattern))} ]]`);
    return matchNoting(task, toText(subject), toText(pattern), operator === '=~') !== (operator === '!=');
  },

  MatchesCase: (task, subject: Scalar, pattern: Scalar) => matches(task, toText(subject), toText(pattern)),

  TestUnary(task, operator: string, operand: Scalar): boolean {
    if (task.tracing) trace(task, `[[ ${operator} ${quote(task, toText(operand))} ]]`);
    return UNARY[operator](task, toText(operand));
  },

  TestBinary(task, operator: string, left: Scalar, right: Scalar): boolean {
    if (task.tracing) trace(task, `[[ ${quote(task, toText(left))} ${operator} ${quote(task, toText(right))} ]]`);
    return BINARY[operator](task, left, right);
  },
} satisfies Services;
