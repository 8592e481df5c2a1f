// The instructions that Tcl adds. Each does the usual thing in a line or two, and calls out for everything else.

import type { TclServiceName } from '../bytecode/tcl.ts';
import { LIMITS } from '../limits.ts';
import type { Service } from '../services/types.ts';
import type { Task } from '../tasks/task.ts';
import { Real, type Scalar, toText } from '../value.ts';
import { Flag, type Variable } from '../variables/variable.ts';
import { Code, Completion, raise, returning, tclError } from './completion.ts';
import { dictGet, entryIfAny, toDict, withEntry, withEntryIncreased } from './dict.ts';
import { EDITS, type EditName } from './edits.ts';
import type { TclFrame } from './frame.ts';
import { globMatches } from './glob.ts';
import type { Level } from './level.ts';
import { indexPath, itemAt, itemsOf, list, oneItem, rounds, toList, withItem, withItemSet } from './list.ts';
import { Double, toBoolean, toIndex } from './numbers.ts';
import { BINARY, canonical, checkedDouble, compare, UNARY } from './operators.ts';
import { handles, interrupt, optionsOf, resume } from './options.ts';
import { appendVariable, increased, readVariable, updateVariable, variableExists, writeVariable } from './variables.ts';

type Element = Scalar | undefined;

const { isSafeInteger } = Number;
const levelOf = (task: Task): Level => (task.code as TclFrame).level;

/** Whether the variable can be changed with no more ado. */
const isDirect = (task: Task, variable: Variable, element: Element): boolean =>
  element === undefined && !(variable.flags & Flag.IndirectWrite) && variable.stamp >= task.versions.epoch;

function update<Operand>(
  task: Task,
  variable: Variable,
  element: Element,
  change: (old: Scalar | undefined, operand: Operand) => Scalar,
  operand: Operand,
): Scalar {
  if (!isDirect(task, variable, element)) return updateVariable(levelOf(task), variable, element, change, operand);
  variable.value = change(variable.value as Element, operand);
  return variable.value;
}

/** The operand of floating-point arithmetic; NaN if it needs a closer look. */
function float(value: Scalar): number {
  return typeof value === 'number'
    ? value
    : typeof value === 'object'
      ? ((value as Real).value ?? Number.NaN)
      : Number.NaN;
}

/** The result of an operator, given what it is if both operands are numbers already. */
function calculated(result: number, operator: string, left: Scalar, right: Scalar): Scalar {
  if (typeof left === 'number' && typeof right === 'number') {
    return isSafeInteger(result) ? result + 0 : BINARY[operator](left, right);
  }
  return Number.isNaN(result) ? BINARY[operator](left, right) : new Double(result);
}

const areNatural = (left: Scalar, right: Scalar): boolean =>
  typeof left === 'number' && typeof right === 'number' && left >= 0 && right > 0;

function order(left: Scalar, right: Scalar): number {
  const difference = float(left) - float(right);
  return Number.isNaN(difference) ? compare(left, right) : difference;
}

export const tclServices: Record<TclServiceName, Service> = {
  TclRead: (task, variable: Variable, element: Element) => readVariable(levelOf(task), variable, element),
  TclWrite: (task, variable: Variable, element: Element, value: Scalar) =>
    writeVariable(levelOf(task), variable, element, value),
  TclIncrement: (task, variable: Variable, element: Element, amount: Scalar) =>
    update(task, variable, element, increased, amount),
  TclAppend(task, variable: Variable, element: Element, tail: Scalar) {
    if (typeof variable.value !== 'string' || !isDirect(task, variable, element))
      return appendVariable(levelOf(task), variable, element, tail);
    variable.value += toText(tail);
    return variable.value;
  },
  TclAppendItem: (task, variable: Variable, element: Element, item: Scalar) =>
    update(task, variable, element, withItem, item),
  TclSetItem(task, variable: Variable, index: Scalar, item: Scalar) {
    const direct = variable.value !== undefined && isDirect(task, variable, undefined);
    const old = direct ? (variable.value as Scalar) : readVariable(levelOf(task), variable);
    const changed = withItemSet(old, index, item);
    if (!direct) return writeVariable(levelOf(task), variable, undefined, changed);
    variable.value = changed;
    return changed;
  },
  TclSetEntry: (task, variable: Variable, key: Scalar, value: Scalar) =>
    update(task, variable, undefined, (old) => withEntry(old, key, value), value),
  TclIncrementEntry: (task, variable: Variable, key: Scalar, amount: Scalar) =>
    update(task, variable, undefined, (old) => withEntryIncreased(old, key, amount), amount),
  TclEdit(task, variable: Variable, name: EditName, words: Scalar[]) {
    if (name !== 'lset') return update(task, variable, undefined, EDITS[name], words);
    const level = levelOf(task);
    return writeVariable(level, variable, undefined, EDITS.lset(readVariable(level, variable), words));
  },
  TclExists: (task, variable: Variable, element: Element) => +variableExists(levelOf(task), variable, element),
  TclConcat: (_, first: Scalar, second: Scalar, third: Scalar) => `${first}${second}${third}`,
  TclExpand(_, words: Scalar[], value: Scalar) {
    const items = itemsOf(value);
    if (words.length + items.length > LIMITS.words) raise('too many words');
    for (const item of items) words.push(item);
  },
  TclList: (_, items: Scalar[]) => list(items),
  TclPush: (_, items: Scalar[], item: Scalar) => items.push(item),
  TclItems: (_, value: Scalar) => itemsOf(value).slice(),
  TclRounds: (_, groups: Scalar[]) => rounds(groups),
  TclLength: (_, value: Scalar) => toList(value).length,
  TclIndex: (_, value: Scalar, index: Scalar) =>
    (typeof index === 'number' && index >= 0 ? itemsOf(value)[index] : undefined) ?? itemAt(value, indexPath(index)),
  TclItem: (_, value: Scalar, index: Scalar) => oneItem(value, index),
  TclCharacterCount: (_, value: Scalar) => `${value}`.length,
  TclCharacter(_, value: Scalar, index: Scalar) {
    const text = `${value}`;
    return text.charAt(toIndex(index, text.length - 1));
  },
  TclDictGet: (_, value: Scalar, key: Scalar) => dictGet(value, key),
  TclEntries: (_, value: Scalar) => toDict(value).flat(),
  TclHasKey: (_, value: Scalar, key: Scalar) => +(entryIfAny(value, key) !== undefined),
  TclMatches: (_, value: Scalar, pattern: string) => +globMatches(pattern, `${value}`),

  TclRaise(_, message: string, code: string, context: string) {
    const error = tclError(message, ...code.split(' '));
    throw context === '' ? error : error.note(context);
  },
  TclComplete(_, code: Code, value: Scalar) {
    throw code === Code.Return ? returning(value) : new Completion(code, value);
  },
  TclSucceeded: (_, value: Scalar) => new Completion(Code.Ok, value),
  TclCaught(task, completion: Completion, earlier: Completion | undefined) {
    if (earlier) interrupt(completion, earlier);
    levelOf(task).interp.record(completion);
    return completion.seen;
  },
  TclResultOf: (_, completion: Completion) => completion.value,
  TclOptionsOf: (_, completion: Completion) => optionsOf(completion),
  TclHandles: (_, completion: Completion, code: Code, pattern: string) => +handles(completion, code, pattern),
  TclResume: (_, completion: Completion) => resume(completion),

  TclTest: (_, value: Scalar) => (typeof value === 'number' ? value : +toBoolean(value)),
  TclNumeric: (_, value: Scalar) =>
    typeof value === 'number' ? value : value instanceof Real ? checkedDouble(value.value) : canonical(value),
  TclUnary: (_, operator: string, value: Scalar) => UNARY[operator](value),
  TclBinary: (_, operator: string, left: Scalar, right: Scalar) => BINARY[operator](left, right),
  TclAdd: (_, left: Scalar, right: Scalar) => calculated(float(left) + float(right), '+', left, right),
  TclSubtract: (_, left: Scalar, right: Scalar) => calculated(float(left) - float(right), '-', left, right),
  TclMultiply: (_, left: Scalar, right: Scalar) => calculated(float(left) * float(right), '*', left, right),
  TclDivide: (_, left: number, right: number) =>
    areNatural(left, right) ? (left - (left % right)) / right : BINARY['/'](left, right),
  TclRemainder: (_, left: number, right: number) => (areNatural(left, right) ? left % right : BINARY['%'](left, right)),
  TclLess: (_, left: Scalar, right: Scalar) => (order(left, right) < 0 ? 1 : 0),
  TclLessEqual: (_, left: Scalar, right: Scalar) => (order(left, right) <= 0 ? 1 : 0),
  TclEqual: (_, left: Scalar, right: Scalar) => (order(left, right) === 0 ? 1 : 0),
  TclSameText: (_, left: Scalar, right: Scalar) => (left === right || `${left}` === `${right}` ? 1 : 0),
  TclBitAnd: (_, left: Scalar, right: Scalar) => BINARY['&'](left, right),
  TclBitOr: (_, left: Scalar, right: Scalar) => BINARY['|'](left, right),
  TclBitXor: (_, left: Scalar, right: Scalar) => BINARY['^'](left, right),
  TclShiftLeft: (_, left: Scalar, right: Scalar) => BINARY['<<'](left, right),
  TclShiftRight: (_, left: Scalar, right: Scalar) => BINARY['>>'](left, right),
};
