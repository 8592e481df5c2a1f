// Assignments of more than one value: `name=(words)`, `name=([key]=value)`, `name=(member=value)`, and whole copies.
import { fail } from '../errors.ts';
import { Block, type Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import type { Scalar } from '../value.ts';
import { append, assign, checkWritable } from './access.ts';
import { element, findVariable, parseName, select } from './names.ts';
import {
  attach,
  clear,
  copyContents,
  elementAt,
  firstElement,
  makeArray,
  member,
  resolve,
  runConstructor,
} from './structure.ts';
import { Flag, type UserType, Variable, type Vector } from './variable.ts';

export interface Item {
  /** For `[1][2].x=`, a pair of the first subscript and the name `_[2].x`. */
  subscript: Scalar | [Scalar, string] | undefined;
  value: Scalar | Initializer;
  append: boolean;
  /** The value is an indexed array, whatever its subscripts look like. */
  indexed?: boolean;
}

/** The body of a compound variable, or a list of words and items. */
export type Initializer = Block | (string | Item)[];

/** `()` makes a compound variable, where words that expand to nothing make an array. */
export const EMPTY: Initializer = [];

const isInitializer = (value: Scalar | Initializer): value is Initializer =>
  value instanceof Block || Array.isArray(value);

/** A plain `name=(...)` starts afresh, where the same in a declaration fills what has just been declared. */
export function assignStructure(
  task: Task,
  start: Variable,
  initializer: Initializer,
  appending: boolean,
): Steps<void> {
  const variable = resolve(task, start, true);
  const typed =
    variable.traits.type || (variable.array && variable.flags & Flag.Compound) || variable.traits.subscripts;
  if (!appending && !typed && variable.exists) {
    checkWritable(task, variable);
    const keepsFormat = variable.array !== undefined;
    clear(task, variable);
    if (!keepsFormat) variable.flags &= ~(Flag.Numeric | Flag.Long | Flag.Short | Flag.Based | Flag.Unsigned);
  }
  return initialize(task, variable, initializer, appending);
}

export function* initialize(task: Task, start: Variable, initializer: Initializer, appending: boolean): Steps<void> {
  const named = resolve(task, start, true);
  checkWritable(task, named);
  const variable = attach(task, named);
  if (initializer instanceof Block) yield* runBody(task, variable, initializer, appending);
  else if (isInstance(variable) && initializer.every((item) => typeof item === 'string'))
    fillFields(task, variable, initializer);
  else if (initializer !== EMPTY || variable.array) yield* fillArray(task, variable, initializer, appending);
  else if (!appending) makeCompound(task, variable, false);
}

function withoutMembers(task: Task, variable: Variable): Variable {
  clear(task, variable);
  return variable;
}

function isInstance({ flags, traits }: Variable): boolean {
  return traits.type !== undefined && (flags & (Flag.Compound | Flag.Array)) === Flag.Compound;
}

function makeCompound(task: Task, variable: Variable, keep: boolean): void {
  if (!keep && !isInstance(variable)) clear(task, variable);
  task.versions.touch(variable);
  if (variable.value === undefined) variable.flags = (variable.flags & ~(Flag.Numeric | Flag.Export)) | Flag.Compound;
}

function* runBody(task: Task, variable: Variable, body: Block, appending: boolean): Steps<void> {
  const { array } = variable;
  let target = variable;
  // On an array, a body is that of a new last element, or of the first.
  if (array && appending && !array.associative)
    target = attach(task, elementAt(task, variable, (array as Vector).items.length));
  else if (array && (variable.flags & Flag.Compound || appending)) target = attach(task, firstElement(task, variable));
  makeCompound(task, target, appending);
  const frame = body.frame(task);
  frame.compound = target;
  yield frame;
}

function fillFields(task: Task, instance: Variable, values: string[]): void {
  const fields = [...(instance.members?.entries.values() ?? [])];
  for (const [index, value] of values.entries())
    assign(task, fields[index] ?? fail(`${instance.fullName}: too many values`), value);
}

function* fillOne(task: Task, target: Variable, { value, append: appending }: Item): Steps<void> {
  if (isInitializer(value)) yield* initialize(task, target, value, appending);
  else if (appending) append(task, target, value);
  else assign(task, target, value);
}

function* fillArray(task: Task, variable: Variable, items: (string | Item)[], appending: boolean): Steps<void> {
  const keyed = typeof items[0] === 'object' && items[0].subscript !== undefined;
  const old = variable.array;
  const elementFlag = old || variable.traits.type ? variable.flags & Flag.Compound : 0;
  if (!old && !variable.members?.size) variable.flags &= ~Flag.Compound;
  if (old?.associative && items.length > 0 && !keyed && appending)
    fail(`cannot append index array to associative array ${variable.fullName}`);
  const associative = keyed ? !old || old.associative : items.length === 0 && old?.associative === true;
  if (!appending) clear(task, variable);
  const array = makeArray(task, variable, associative);
  variable.flags |= elementFlag;
  let next = array.associative ? 0 : array.items.length;
  for (const item of items) {
    const subscript = typeof item === 'string' ? undefined : item.subscript;
    if (subscript === undefined && array.associative) fail(`${variable.fullName}: subscript expected`);
    const [key, rest] = Array.isArray(subscript) ? subscript : [subscript ?? next];
    const outer = element(task, variable, key);
    const target = rest === undefined ? outer : select(task, outer, parseName(rest)?.selectors ?? []);
    if (typeof item === 'object' && item.indexed) makeArray(task, withoutMembers(task, attach(task, target)), false);
    if (typeof item === 'string') assign(task, target, item);
    else yield* fillOne(task, target, item);
    if (!array.associative) next = (outer.key as number) + 1;
  }
}

/** Makes `target` a deep copy of `source`, attributes included. */
export function copyVariable(task: Task, source: Variable, target: Variable): void {
  const copy = new Variable(target.key, target.parent, task.versions.epoch);
  copy.become(source);
  task.versions.touch(target);
  copyContents(task, copy, target);
  const attributes =
    source.flags & Flag.Element && !(source.flags & (Flag.Compound | Flag.Array)) ? source.owner : copy;
  const shape = Flag.Compound | Flag.Array;
  const own =
    target.flags & Flag.Element ? 0 : attributes.flags & ~(Flag.Identity | shape | Flag.Readonly | Flag.Static);
  target.flags = (target.flags & Flag.Identity) | own | (copy.flags & shape);
  target.traits = attributes.traits.hooks ? { ...attributes.traits, hooks: undefined } : attributes.traits;
}

/** `compound=name` copies the variable of that name, and `+=` merges it in. Tells whether `text` named one. */
export function assignCompound(task: Task, target: Variable, text: string, merging = false): boolean {
  const named = findVariable(task, text);
  const source = named && resolve(task, named);
  if (source === undefined || !(source.flags & Flag.Compound)) {
    if (!isInstance(target)) return false;
    if (text === '') return true;
    return (
      target.traits.functions?.has('set') ||
      fail(`${target.fullName}: invalid value for type ${target.traits.type?.name}`)
    );
  }
  if (source === target) return true;
  if (!merging) copyVariable(task, source, target);
  else
    for (const field of source.members?.values() ?? [])
      copyVariable(task, field, attach(task, member(task, target, field.key as string)));
  return true;
}

/** Makes `variable` a new value of `type` or, if it is an array, an array of such values. */
export function instantiate(task: Task, variable: Variable, type: UserType): void {
  const { prototype } = type;
  task.versions.touch(variable);
  variable.traits = prototype.traits;
  variable.flags |= prototype.flags & ~(Flag.Readonly | Flag.Array);
  if (variable.array && !prototype.array) return;
  const { value } = variable;
  variable.flags |= prototype.flags & Flag.Array;
  copyContents(task, prototype, variable);
  if (type.values && value !== undefined) assign(task, variable, value as Scalar);
  runConstructor(task, variable);
}
