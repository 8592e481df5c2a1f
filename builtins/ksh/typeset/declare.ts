// Declares one operand of `typeset` or of a command like it.
import { fail } from '../../../vm/errors.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { append, assign, checkWritable, declareLocal, RESTRICTED } from '../../../vm/variables/access.ts';
import { type AttributeChange, changeAttributes, declareReference } from '../../../vm/variables/declare.ts';
import {
  assignCompound,
  copyVariable,
  type Initializer,
  initialize,
  instantiate,
} from '../../../vm/variables/initialize.ts';
import { lookupFromCaller, type ParsedName, parseName, select } from '../../../vm/variables/names.ts';
import { attach, clear, makeArray, member, remove, resolve } from '../../../vm/variables/structure.ts';
import { Flag, type UserType, Variable } from '../../../vm/variables/variable.ts';
import type { TypesetOptions } from './options.ts';

export interface Request {
  options: TypesetOptions;
  change: AttributeChange;
  type?: UserType;
  /** The names of the subscripts, from `-a [enumeration]`. */
  subscripts?: readonly string[];
}

export interface Operand extends ParsedName {
  value: string | Initializer | undefined;
  appending: boolean;
}

export function parseOperand(text: string, initializer: Initializer | undefined): Operand {
  // In the body of a type, `.` is the value of the type itself.
  const parsed = text.startsWith('.=') ? { base: '.', selectors: [], rest: text.slice(1) } : parseName(text);
  const operator = /^(\+?=|$)/.exec(parsed?.rest ?? '?')?.[0];
  if (parsed === undefined || operator === undefined) fail(`${text}: invalid variable name`);
  return {
    ...parsed,
    value: operator ? (initializer ?? parsed.rest.slice(operator.length)) : undefined,
    appending: operator === '+=',
  };
}

/** The variable that an operand declares: a member in a compound body, a static, a global or a local. */
function baseOf(task: Task, { base, selectors }: Operand, options: TypesetOptions): Variable {
  const { scope, code } = task;
  if (base === '.') {
    const itself = code?.compound ?? fail('.: invalid variable name');
    setFlags(task, itself, 0, Flag.Compound);
    return itself;
  }
  if (code?.compound && !base.startsWith('.') && (base !== '_' || selectors.length === 0))
    return member(task, code.compound, base);
  if (options.global) return options.exported || options.readonly ? scope.lookup(base) : task.globals.get(base);
  // A member is declared in its compound variable, wherever that is.
  if (selectors.some((selector) => 'member' in selector)) return scope.lookup(base);
  const statics =
    options.static && scope.caller && !scope.local(base) ? code?.activation?.function?.statics : undefined;
  if (!statics || RESTRICTED.has(base)) return declareLocal(task, base);
  if (!statics.has(base)) statics.set(base, new Variable(base, undefined, 0));
  return scope.adopt(statics.get(base) as Variable);
}

function setFlags(task: Task, variable: Variable, add: number, remove = 0): void {
  task.versions.touch(variable);
  variable.flags = (variable.flags & ~remove) | add;
}

function move(task: Task, target: Variable, name: string): void {
  const source = resolve(task, lookupFromCaller(task, target, name));
  if (source === target) return;
  checkWritable(task, source);
  checkWritable(task, target);
  const moved = source.snapshot();
  remove(task, source);
  if (moved.isSet) copyVariable(task, moved, attach(task, target));
  else remove(task, target);
}

function shape(task: Task, variable: Variable, { options, type, subscripts }: Request, replaced: boolean): void {
  const makesArray = options.indexed || options.associative;
  if (options.indexed && variable.array?.associative && !replaced)
    fail(`cannot change associative array ${variable.fullName} to index array`);
  const wasRecord = makesArray && !variable.array && variable.flags & Flag.Compound && !variable.traits.type;
  if (wasRecord) clear(task, variable);
  const changesType = type !== undefined && variable.traits.type !== type && !type.values;
  if (changesType || (replaced && (makesArray || options.compound || (type && !variable.array)))) clear(task, variable);
  if (makesArray) makeArray(task, variable, options.associative === true);
  if (subscripts) variable.traits = { ...variable.traits, subscripts };
  if (options.compound && !(variable.flags & Flag.Compound)) {
    if (!makesArray) clear(task, variable);
    setFlags(task, variable, Flag.Compound, Flag.Numeric | Flag.Export);
  }
  if (type && (replaced || variable.traits.type !== type)) instantiate(task, variable, type);
}

export function* declareOperand(task: Task, request: Request, operand: Operand): Steps<void> {
  const { options, change } = request;
  const { value, appending, selectors } = operand;
  const base = baseOf(task, operand, options);
  if (options.static && base.exists && task.scope.caller && !task.code?.compound) return;
  const array = resolve(task, base, true);
  // `typeset -a name[10]` gives a size, which means nothing here.
  const sized =
    (options.indexed || options.associative) &&
    value === undefined &&
    selectors.length === 1 &&
    'subscript' in selectors[0] &&
    !array.array;
  if (options.associative && !array.array && selectors.length === 1 && 'subscript' in selectors[0])
    makeArray(task, attach(task, array), true);
  if (!array.exists && selectors.length > 0 && 'member' in selectors[0])
    setFlags(task, attach(task, array), Flag.Compound);
  const named = sized ? base : select(task, base, selectors);
  if (options.reference) return declareReference(task, named, value);
  if (options.reference === false && named.flags & Flag.Reference) {
    setFlags(task, named, 0, Flag.Reference);
    named.value = (named.value as Variable | undefined)?.fullName;
    return;
  }
  const resolved = resolve(task, named, true);
  if (options.move)
    return move(task, resolved, typeof value === 'string' ? value : fail(`${named.fullName}: no variable to move`));
  if (value !== undefined || request.type) checkWritable(task, resolved);

  const isElement = (resolved.flags & Flag.Element) !== 0;
  const structured =
    options.compound || request.type || (typeof value !== 'string' && (options.indexed || options.associative));
  if (isElement && !structured && !resolved.parent?.array)
    makeArray(task, attach(task, resolved.parent as Variable), false);
  const variable = isElement && !structured ? resolved : attach(task, resolved);
  const replaced = value !== undefined && !appending && (typeof value !== 'string' || !variable.array);
  const holder = variable.flags & Flag.Compound || options.compound ? variable : variable.owner;
  // As in ksh93, `typeset -a name=word` makes no array.
  const staysScalar = options.indexed && typeof value === 'string' && !variable.array && !request.type;
  if ((structured || !isElement) && !staysScalar) shape(task, variable, request, replaced);
  if (options.compound && !variable.array && Array.isArray(value) && value.length > 0)
    fail(`${variable.fullName}: invalid compound assignment`);
  const lasting = Flag.Declared | (options.static && variable.parent ? Flag.Static : 0);
  changeAttributes(
    task,
    holder,
    { ...change, add: (change.add & ~Flag.Readonly) | lasting },
    replaced && holder === variable,
  );

  if (typeof value === 'object') yield* initialize(task, variable, value, appending);
  else if (value !== undefined && options.compound && !variable.array) assignCompound(task, variable, value, appending);
  else if (value !== undefined) (appending ? append : assign)(task, variable, value);
  if (options.exported && variable.flags & Flag.Compound && value !== undefined)
    fail(`${variable.fullName}: only simple variables can be exported`);
  if (change.add & Flag.Readonly) setFlags(task, holder, Flag.Readonly);
}
