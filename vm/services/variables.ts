// Naming and assigning variables.

import { CallFlag } from '../bytecode/opcodes.ts';
import { autoload, callBuiltin, callList, complete } from '../commands/call.ts';
import { quoteWords, trace } from '../commands/trace.ts';
import { fail, ScriptError } from '../errors.ts';
import { report } from '../messages.ts';
import { Block, type Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { type Numeric, type Scalar, toText } from '../value.ts';
import {
  append,
  assign,
  assignUntilLeave,
  declareLocal,
  fitsInteger,
  read,
  readNumber,
  readOrEmpty,
  storeNumber,
} from '../variables/access.ts';
import { changeAttributes, declareReference } from '../variables/declare.ts';
import { quote } from '../variables/describe.ts';
import { assignStructure, EMPTY, type Initializer, type Item } from '../variables/initialize.ts';
import { bindReference, element, lookup } from '../variables/names.ts';
import { member, resolve } from '../variables/structure.ts';
import { Flag, type Variable } from '../variables/variable.ts';
import type { Services } from './types.ts';

function traceAssignment(task: Task, variable: Variable, operator: string, value: Scalar): boolean {
  return trace(task, `${variable.fullName}${operator}${quote(task, toText(value))}`);
}

export function assignTraced(task: Task, variable: Variable, value: Scalar): void {
  if (!task.tracing || traceAssignment(task, variable, '=', value)) assign(task, variable, value);
}

function appendTraced(task: Task, variable: Variable, value: Scalar): void {
  if (!task.tracing || traceAssignment(task, variable, '+=', value)) append(task, variable, value);
}

/** The element, if it and its array are so plain that its value can be used directly. */
function isPlainElement({ flags, parent, value }: Variable): boolean {
  return (
    flags === Flag.Element && value !== undefined && ((parent as Variable).flags & Flag.IndirectRead) === Flag.Array
  );
}

/** Stores the value, if the variable is an element that is set and so plain that nothing else need happen. */
function replaceElement(task: Task, variable: Variable, value: Scalar): boolean {
  if (variable.flags !== Flag.Element || variable.value === undefined || task.watchesWrites) return false;
  const { flags, parent } = variable.parent as Variable;
  const takes =
    (flags & Flag.IndirectWrite) === Flag.Array || (flags & Flag.Array && fitsInteger(flags & ~Flag.Array, value));
  if (!takes || parent !== undefined) return false;
  task.versions.touch(variable);
  variable.value = value;
  return true;
}

function addLocalAttribute(task: Task, variable: Variable, option: string, assigned: boolean): void {
  const attribute = option === '' ? 0 : option === '-i' ? Flag.Integer : option === '-l' ? Flag.Lower : Flag.Upper;
  const flags = Flag.Declared | attribute;
  if (variable.flags === 0 && variable.value === undefined) {
    task.versions.touch(variable);
    variable.flags = flags;
  } else if (attribute !== 0) {
    changeAttributes(task, resolve(task, variable, true), { add: flags, remove: 0, traits: {} }, assigned);
  }
}

export const variableServices = {
  Lookup: (task, name: string) => lookup(task, name),
  Member: member,
  Element: element,
  IsAssociative: (task, variable: Variable) => resolve(task, variable).array?.associative === true,
  HoldsWords(task, start: Variable, orNothing: number): boolean {
    const { array, flags, traits } = resolve(task, start);
    if (array === undefined || array.associative || flags & Flag.Compound || traits.type) return false;
    const last = array.items.at(-1);
    return last === undefined ? orNothing !== 0 : !(last.flags & Flag.Compound);
  },
  Enclosing: (task) => task.code?.compound,
  Read: (task, variable: Variable) => (isPlainElement(variable) ? variable.value : readOrEmpty(task, variable)),
  Peek: (task, variable: Variable) => (isPlainElement(variable) ? variable.value : read(task, variable)),
  ReadNumber: (task, variable: Variable) =>
    typeof variable.value === 'number' && isPlainElement(variable) ? variable.value : readNumber(task, variable),
  StoreNumber: (task, variable: Variable, value: Numeric) =>
    replaceElement(task, variable, value) ? value : storeNumber(task, variable, value),
  Assign(task, variable: Variable, value: Scalar): void {
    if (!replaceElement(task, variable, value)) assignTraced(task, variable, value);
  },
  Append: appendTraced,

  Initialize(task, variable: Variable, initializer: Initializer, appending: number): Steps<void> {
    if (task.tracing && !(initializer instanceof Block) && initializer.every((item) => typeof item === 'string')) {
      trace(task, `${variable.fullName}${appending ? '+' : ''}=( ${quoteWords(task, initializer)} )`);
    }
    return assignStructure(task, variable, initializer, appending !== 0);
  },

  EmptyInitializer: () => EMPTY,
  AddItem: (_, items: Item[], subscript: Scalar | undefined, value: Item['value']) =>
    items.push({ subscript, value, append: false }),
  AddArrayItem: (_, items: Item[], subscript: Scalar, value: Item['value']) =>
    items.push({ subscript, value, append: false, indexed: true }),
  AddAppendedItem: (_, items: Item[], subscript: Scalar, value: Item['value']) =>
    items.push({ subscript, value, append: true }),

  AssignTemporary(task, start: Variable, value: Scalar, appending: number): boolean {
    try {
      assignUntilLeave(
        task,
        start,
        (variable) => (appending ? appendTraced : assignTraced)(task, variable, value),
        appending !== 0,
      );
      return true;
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      report(task, error);
      task.status = error.status;
      return false;
    }
  },

  AssignLoop(task, variable: Variable, value: Scalar, rebinds: number): void {
    if (rebinds && variable.flags & Flag.Reference) bindReference(task, variable, toText(value));
    else assign(task, variable, value);
  },

  Local(task, name: string, value: Scalar | undefined, option: string): void {
    const variable = declareLocal(task, name);
    if (option === '-n') {
      declareReference(task, variable, toText(value ?? ''));
    } else {
      addLocalAttribute(task, variable, option, value !== undefined);
      if (value !== undefined) assignTraced(task, variable, value);
    }
    if (task.tracing) trace(task, `typeset ${option ? `${option} ` : ''}${name}`);
  },

  Declare(task, head: string[], operands: string[], initializer: Initializer | undefined): Steps<void> {
    return declare(task, [...head, ...operands], initializer);
  },
} satisfies Services;

function* declare(task: Task, words: string[], initializer: Initializer | undefined): Steps<void> {
  if (initializer === undefined) {
    task.status = yield* complete(callList(task, words, words[0] === 'alias' ? 0 : CallFlag.Assigns));
    return;
  }
  const start = words.findIndex((word) => word !== 'command');
  const cell = task.machine.commands.get(words[start]);
  if (cell.builtin === undefined && (yield* autoload(task, cell)) !== 0) fail(`${cell.name}: not found`, 127);
  const builtin = cell.builtin ?? fail(`${cell.name}: is not a declaration command`);
  if (task.tracing) trace(task, quoteWords(task, words).replace(/\+?='?$/, ''));
  task.status = yield* complete(
    callBuiltin(task, builtin, words.slice(start + 1), start > 0 ? CallFlag.Lenient : CallFlag.Assigns, initializer),
  );
}
