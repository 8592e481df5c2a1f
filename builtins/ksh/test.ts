// `test` and `[`. Up to four arguments are read by their count, as POSIX says; more by a grammar.
import type { Builtin } from '../../vm/commands/table.ts';
import { fail, ScriptError } from '../../vm/errors.ts';
import { matchNoting } from '../../vm/expansion/matching.ts';
import { BINARY, isTerminal, UNARY } from '../../vm/expansion/tests.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { USAGE_STATUS } from '../builtin.ts';

type Comparison = (task: Task, left: string, right: string) => boolean;

const COMPARISONS = new Map<string, Comparison>([
  ...Object.entries(BINARY),
  ['=', (_, left, right) => left === right],
  ['==', (_, left, right) => left === right],
  ['!=', (_, left, right) => left !== right],
  ['=~', (task, left, right) => matchNoting(task, left, right, true)],
]);

const isUnary = (word: string): boolean => Object.hasOwn(UNARY, word);

class Expression {
  private at = 0;

  constructor(
    private readonly task: Task,
    private readonly words: readonly string[],
  ) {}

  /** As in ksh93, words after a lone test are ignored, so `[ -f *.c ]` asks about the first file. */
  whole(): boolean {
    const first = this.primary();
    if (!['-a', '-o'].includes(this.words[this.at])) return first;
    const value = this.or(first);
    return this.at < this.words.length ? fail(`${this.words[this.at]}: unknown operator`) : value;
  }

  private accept(word: string): boolean {
    const found = this.words[this.at] === word;
    if (found) this.at++;
    return found;
  }

  private or(first?: boolean): boolean {
    let value = this.and(first);
    while (this.accept('-o')) value = this.and() || value;
    return value;
  }

  private and(first = this.primary()): boolean {
    let value = first;
    while (this.accept('-a')) value = this.primary() && value;
    return value;
  }

  private primary(): boolean {
    const { words, task } = this;
    const [first = fail('argument expected'), second, third] = words.slice(this.at, this.at + 3);
    const comparison = third === undefined ? undefined : COMPARISONS.get(second);
    this.at++;
    if (second !== undefined && second !== ')' && first === '!' && !(comparison && !COMPARISONS.has(third)))
      return !this.primary();
    if (comparison && !(first === '(' && COMPARISONS.has(third))) {
      this.at += 2;
      return comparison(task, first, third);
    }
    if (first === '(' && second !== undefined) {
      const value = this.or();
      return this.accept(')') ? value : fail("')' missing");
    }
    if (first === '-t' && !task.options.posix && !/^\d+$/.test(second ?? '')) return isTerminal(task, 1);
    if (second !== undefined && isUnary(first)) return UNARY[first](task, words[this.at++]);
    return second === undefined || ['-a', '-o', ')'].includes(second)
      ? first !== ''
      : fail(`${second}: unknown operator`);
  }
}

function evaluateTest(task: Task, words: readonly string[], count: number): boolean {
  const [first, second, third] = words;
  if (count === 3) {
    const comparison = COMPARISONS.get(second);
    if (comparison) return comparison(task, first, third);
    if (first === '!' && second === '-o' && !task.options.posix) return !UNARY[second](task, third);
    if (second === '-a') return first !== '' && evaluateTest(task, [third], 1);
    if (second === '-o') return first !== '' || evaluateTest(task, [third], 1);
  }
  if (count === 1 && first === '-t' && !task.options.posix) return isTerminal(task, 1);
  if (count < 2) return count === 1 && first !== '';
  if (count <= 4 && first === '!') return !evaluateTest(task, words.slice(1), count - 1);
  if (count === 2)
    return isUnary(first)
      ? UNARY[first](task, second)
      : fail(first[0] === '-' ? `${first}: unknown operator` : 'argument expected');
  if (count <= 4 && first === '(' && words[count - 1] === ')') return evaluateTest(task, words.slice(1), count - 2);
  return new Expression(task, words.slice(0, count)).whole();
}

const test = (name: string, closer?: string): Builtin => ({
  name,
  stock: true,
  run(task, args) {
    task.readsOctal = false;
    try {
      if (closer && args[args.length - 1] !== closer) fail(`'${closer}' missing`);
      return evaluateTest(task, args, closer ? args.length - 1 : args.length) ? 0 : 1;
    } catch (error) {
      // 1 would mean "false".
      throw error instanceof ScriptError
        ? Object.assign(new ScriptError(error.message, USAGE_STATUS), { reported: error.reported })
        : error;
    } finally {
      task.readsOctal = undefined;
    }
  },
});

export const testBuiltins = [test('test'), test('[', ']')];
