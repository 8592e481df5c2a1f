// Compiles simple commands and redirections.
import { CallFlag } from '../../../vm/bytecode/opcodes.ts';
import { SPECIAL_BUILTINS } from '../../../vm/bytecode/special-builtins.ts';
import { Label } from '../../emitter.ts';
import {
  type Assignment,
  bareText,
  type Initializer,
  type Part,
  type Redirection,
  type SimpleCommand,
  type Word,
} from '../syntax/tree.ts';
import { generateAssignment, generateDeclaration, generateLocals } from './assignments.ts';
import { generateComparison } from './comparisons.ts';
import { generateWord, literalCount } from './expansions.ts';
import { constantField, generateFields } from './fields.ts';
import type { Unit, Use } from './unit.ts';

/** The shell must outlive the command, to put the file in its place or cut it short. */
const finishesLater = ({ operator }: Redirection): boolean => operator.endsWith(';');

/** Applies redirections in order, going to `failed` at the first that does not work. */
export function generateRedirections(unit: Unit, redirections: readonly Redirection[], failed: Label, use?: Use): void {
  const { out } = unit;
  for (const { operator, descriptor, target } of redirections) {
    out.scoped(() => {
      const isPattern = /^<##?$/.test(operator);
      const value = generateWord(unit, target, isPattern ? 'pattern' : 'text');
      out.emit('JumpUnless', failed, out.value('Redirect', out.constant(operator), out.constant(descriptor), value));
    });
  }
  if (use?.whole && redirections.length > 0 && !redirections.some(finishesLater)) out.effect('KeepRedirections');
}

const mayReplaceStandardError = ({ descriptor, operator }: Redirection): boolean =>
  descriptor === 2 || operator[0] === '&';

function generateTraceAside({ out }: Unit): void {
  const untraced = new Label();
  out.emit('JumpUntraced', untraced);
  out.effect('TraceAside');
  out.place(untraced);
}

function mayRunCommands(value: Initializer): boolean {
  const substitutes = (part: Part): boolean =>
    part.kind === 'command' ||
    (part.kind === 'arithmetic' && part.expression.some(substitutes)) ||
    (part.kind === 'parameter' && part.modifier !== undefined);
  return value.kind !== 'scalar' || value.word.some(substitutes);
}

/** The name of a command that can be started without running other commands first. */
export function directCommandName({ words, assignments }: SimpleCommand): string | undefined {
  const [name] = words;
  const plain = (word: Word | Assignment): boolean =>
    Array.isArray(word) && !word.some((part) => part.kind === 'command');
  return Array.isArray(name) && words.every(plain) && !assignments.some(({ value }) => mayRunCommands(value))
    ? constantField(name)
    : undefined;
}

export function generateSimple(unit: Unit, command: SimpleCommand, use: Use): void {
  const { out } = unit;
  const { words, assignments, redirections } = command;
  if (words.length === 0) {
    generateNameless(unit, command, use);
    return;
  }
  const name = constantField(words[0] as Word);
  const special = SPECIAL_BUILTINS.has(name as string);
  const lasting = special && name !== 'exec';
  const opensPipes = words.some((word) => Array.isArray(word) && word[0]?.kind === 'process');
  const changes = redirections.length > 0 || (assignments.length > 0 && !lasting) || opensPipes;
  if (!changes && assignments.length === 0 && generateInline(unit, name, words)) return;
  const flags =
    (use.tested ? CallFlag.Tested : 0) |
    (use.final && !redirections.some(finishesLater) ? CallFlag.Final : 0) |
    (changes ? CallFlag.Undoable : 0);
  if (!changes && name !== undefined && generateComparison(unit, name, words, flags)) {
    unit.check(use);
    return;
  }

  unit.undoable(changes, () => {
    const [failed, done] = [new Label(), new Label()];
    const declares = words.some((word) => !Array.isArray(word));
    if (name === undefined) out.effect('BeginAssignments');
    const args = declares ? undefined : generateFields(unit, (name === undefined ? words : words.slice(1)) as Word[]);
    if (command.shown && args !== undefined) out.emit('JumpIf', done, out.value('ShowOnly', out.constant(name), args));
    if (redirections.some(mayReplaceStandardError)) generateTraceAside(unit);
    generateRedirections(unit, redirections, failed, use);
    for (const assignment of assignments) generateAssignment(unit, assignment, lasting ? undefined : failed);
    if (args === undefined) generateDeclaration(unit, words);
    else if (name === undefined) out.emit('CallList', args, flags);
    else out.emit('Call', out.command(name), args, flags);
    if (special && changes) out.emit('Jump', done);
    out.place(failed);
    if (special && changes) out.effect('FailSpecial');
    out.place(done);
  });
  // As in ksh93, a program at the end of a pipeline raises the ERR trap once, and a builtin or function twice.
  const checked = new Label();
  if (use.endsPipeline && name !== undefined) out.emit('JumpIf', checked, out.value('IsProgram', out.constant(name)));
  unit.check(use);
  out.place(checked);
}

function generateNameless(unit: Unit, { assignments, redirections }: SimpleCommand, use: Use): void {
  const { out } = unit;
  const canFail = redirections.length > 0 || assignments.some(({ value }) => mayRunCommands(value));
  if (canFail) out.effect('BeginAssignments');
  for (const assignment of assignments) out.scoped(() => generateAssignment(unit, assignment));
  if (!canFail) {
    out.emit('SetStatus', out.constant(0));
    return;
  }
  unit.undoable(redirections.length > 0, () => {
    const failed = new Label();
    generateRedirections(unit, redirections, failed);
    out.effect('EndAssignments');
    out.place(failed);
  });
  unit.check(use);
}

/** Compiles the special builtins that need no call, and tells whether this was one. */
function generateInline(unit: Unit, name: string | undefined, words: SimpleCommand['words']): boolean {
  const { out, body } = unit;
  if (name === 'typeset') return generateLocals(unit, words);
  if (words.length > 2 || !words.every(Array.isArray)) return false;
  const labelled = body.labels.get(bareText(words[1]) ?? '');
  const count = labelled === undefined ? words[1] && literalCount(words[1]) : body.loops.length - labelled;
  if (words.length === 2 && count === undefined) return false;
  const loop = name === 'break' || name === 'continue' ? body.loops[body.loops.length - (count ?? 1)] : undefined;
  const returns = name === 'return' && body.kind === 'function';
  if (loop === undefined && !returns) return false;

  const untraced = new Label();
  out.emit('JumpUntraced', untraced);
  out.emit('Call', out.command(name as string), generateFields(unit, words.slice(1)), 0);
  out.place(untraced);
  if (loop === undefined) {
    if (count !== undefined) out.emit('SetStatus', out.constant(count));
    out.emit('Return', unit.nothing);
  } else {
    for (let depth = body.depth; depth > loop.depth; depth--) out.effect('Leave');
    out.emit('SetStatus', out.constant(0));
    out.emit('Jump', name === 'break' ? loop.breakTarget : loop.continueTarget);
  }
  return true;
}
