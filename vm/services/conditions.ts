import { trace } from '../commands/trace.ts';
import { matches, matchNoting } from '../expansion/matching.ts';
import { separators } from '../expansion/separators.ts';
import { BINARY, UNARY } from '../expansion/tests.ts';
import { hasWildcards, unquotePattern } from '../pattern/index.ts';
import type { Task } from '../tasks/task.ts';
import { parseCanonicalInteger } from '../text/numbers.ts';
import { type Scalar, toText } from '../value.ts';
import { quote } from '../variables/describe.ts';
import type { Expansion } from './parameters.ts';
import type { Services } from './types.ts';

const shown = (task: Task, pattern: string): string =>
  hasWildcards(pattern) ? pattern : quote(task, unquotePattern(pattern));

const plainInteger = (value: Expansion): number | undefined =>
  typeof value === 'number' ? value : typeof value === 'string' ? parseCanonicalInteger(value) : undefined;

function compareIntegers(operator: string, left: number, right: number): boolean {
  switch (operator) {
    case '-lt':
      return left < right;
    case '-le':
      return left <= right;
    case '-gt':
      return left > right;
    case '-ge':
      return left >= right;
    default:
      return (left === right) === (operator === '-eq');
  }
}

/** The words of a comparison of texts are quoted. Those of numbers may not be, but an integer is seldom split. */
function compareWords(task: Task, operator: string, left: Scalar, right: Scalar, last: Scalar): boolean {
  if (operator[0] === '-') {
    const first = plainInteger(left);
    const second = plainInteger(right);
    if (first === undefined || second === undefined || separators(task).splitsIntegers) return false;
    task.status = compareIntegers(operator, first, second) ? 0 : 1;
  } else {
    task.status = (toText(left) === toText(right)) === (operator !== '!=') ? 0 : 1;
  }
  task.lastArgument = last;
  return true;
}

export const conditionServices = {
  TestWords: (task, operator: string, left: Scalar, right: Scalar) => compareWords(task, operator, left, right, right),
  BracketWords: (task, operator: string, left: Scalar, right: Scalar) => compareWords(task, operator, left, right, ']'),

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
