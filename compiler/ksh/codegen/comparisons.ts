// Compiles the usual shapes of `test` and `[`, which drive most loops of POSIX scripts, with no list of arguments.
import { Label, type Operand } from '../../emitter.ts';
import type { SimpleCommand, Word } from '../syntax/tree.ts';
import { generateExpansion, generateScalar } from './expansions.ts';
import { constantField, generateFields, isOneField, isSplitWhole } from './fields.ts';
import type { Unit } from './unit.ts';

const ON_NUMBERS = /^-(eq|ne|lt|le|gt|ge)$/;
const ON_TEXT = /^(=|==|!=)$/;
/** Each of these compares with the empty text. */
const UNARY: Record<string, string> = { '-n': '!=', '-z': '=' };

interface Comparison {
  readonly operator: string;
  readonly sides: readonly Word[];
}

/** No other word's fields could depend on when this one is expanded. */
const runsNoCommand = (word: Word): boolean => word.every(({ kind }) => kind !== 'command' && kind !== 'process');

function comparisonIn(args: readonly Word[]): Comparison | undefined {
  const written = (args.length === 2 || args.length === 3) && args.every(runsNoCommand) && args[args.length - 2];
  const operator = (written && constantField(written)) || '';
  const sides = args.filter((word) => word !== written);
  if (sides.length === 1)
    return Object.hasOwn(UNARY, operator) && isOneField(sides[0]) ? { operator: UNARY[operator], sides } : undefined;
  const fits = (word: Word): boolean => isOneField(word) || (ON_NUMBERS.test(operator) && isSplitWhole(word));
  return (ON_NUMBERS.test(operator) || ON_TEXT.test(operator)) && sides.every(fits) ? { operator, sides } : undefined;
}

/** Tells whether the command was such a test. It still makes the call wherever the short way does not apply. */
export function generateComparison(unit: Unit, name: string, words: SimpleCommand['words'], flags: number): boolean {
  const { out } = unit;
  const closed = name === '[';
  if ((!closed && name !== 'test') || !words.every(Array.isArray)) return false;
  const args = words.slice(1) as Word[];
  const comparison =
    closed && constantField(args.at(-1) ?? []) !== ']'
      ? undefined
      : comparisonIn(args.slice(0, closed ? -1 : undefined));
  if (comparison === undefined) return false;

  const values = new Map<Word, Operand>();
  for (const word of comparison.sides)
    values.set(word, isSplitWhole(word) ? generateExpansion(unit, word[0]) : generateScalar(unit, word));
  const [right, left = out.constant('')] = [...values.values()].reverse();
  const [general, done] = [new Label(), new Label()];
  out.emit('JumpUnlessStock', general, out.command(name));
  out.emit(
    'JumpIf',
    done,
    out.value(closed ? 'BracketWords' : 'TestWords', out.constant(comparison.operator), left, right),
  );
  out.place(general);
  const list = out.value('NewList');
  for (const word of args) {
    const value = values.get(word);
    if (value === undefined) generateFields(unit, [word], list);
    else if (isSplitWhole(word)) out.effect('PushFields', list, value);
    else out.emit('Push', list, value);
  }
  out.emit('Call', out.command(name), list, flags);
  out.place(done);
  return true;
}
