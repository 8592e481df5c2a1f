// Finds the way through namerefs, arrays and compound variables. Looking never creates: a missing element or member is
// a detached Variable, which `attach` puts in place when it is assigned.
import { fail } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import type { Task } from '../tasks/task.ts';
import { methodValue, runDiscipline } from './disciplines.ts';
import { type Container, Flag, type Key, NO_TRAITS, Table, Variable, Vector } from './variable.ts';

export const MAX_INDEX = LIMITS.arraySize - 1;

function firstKey(array: Container): Key {
  return array.associative ? '0' : 0;
}

/** The variable that now holds the place which `variable` names, or `variable` itself if none does. */
function current(task: Task, variable: Variable): Variable {
  const { parent, key, flags } = variable;
  if (parent === undefined) return variable;
  const holder = parent.parent === undefined ? parent : current(task, parent);
  if (!(flags & Flag.Element)) return holder.members?.get(key) ?? variable;
  const { array } = holder;
  if (array === undefined) return key === 0 && holder.isSet ? holder : variable;
  return array.get(array.associative ? String(key) : key) ?? variable;
}

/** Follows namerefs. An assignment in a namespace stops short of the global that a read would see. */
export function resolve(task: Task, start: Variable, forWriting = false): Variable {
  let variable = start;
  for (;;) {
    if (variable.parent !== undefined && !(forWriting && variable.key === 0)) variable = current(task, variable);
    const { flags } = variable;
    if (flags & Flag.Reference && variable.value !== undefined) variable = variable.value as Variable;
    else if (
      flags === Flag.Shadow &&
      !forWriting &&
      !variable.exists &&
      task.globals.get(variable.key as string).exists
    ) {
      variable = task.globals.get(variable.key as string);
    } else break;
  }
  if (variable.flags & Flag.Hooked) variable.traits.hooks?.refresh?.(task, variable);
  return variable;
}

/** An array used as a scalar means its first element. */
export function firstElement(task: Task, start: Variable): Variable {
  let variable = start;
  for (let { array } = variable; array !== undefined; { array } = variable) {
    variable = elementAt(task, variable, firstKey(array));
  }
  return variable;
}

/** `array` must be resolved, and `key` of the right kind for it. */
export function elementAt(task: Task, array: Variable, key: Key): Variable {
  return array.array?.get(key) ?? new Variable(key, array, task.versions.epoch, Flag.Element);
}

export function member(task: Task, start: Variable, name: string): Variable {
  let parent = resolve(task, start);
  const { array } = parent;
  if (array && !parent.members?.get(name) && (parent.flags & Flag.Compound || array.get(firstKey(array))?.members)) {
    parent = firstElement(task, parent);
  }
  const found = parent.traits.hooks?.member?.(task, parent, name) ?? parent.members?.get(name);
  if (found) return found;
  const method = parent.traits.functions?.get(name) ?? parent.owner.traits.functions?.get(name);
  if (method && parent.owner.traits.type) {
    const view = new Variable(name, parent, task.versions.epoch, Flag.Hooked);
    view.traits = { hooks: { get: (reader) => methodValue(reader, parent, method) } };
    return view;
  }
  // An element that does not exist yet shows the defaults of its type.
  const fallback =
    parent.flags & Flag.Element && !parent.isSet ? parent.owner.traits.type?.prototype.members?.get(name) : undefined;
  const variable = new Variable(name, parent, task.versions.epoch);
  if (fallback) variable.become(fallback);
  return variable;
}

/** Makes a variable an array, keeping any value as the first element. */
export function makeArray(task: Task, variable: Variable, associative: boolean): Container {
  const { versions } = task;
  const old = variable.array;
  if (old && (old.associative || !associative)) return old;
  const array = associative ? new Table(versions.epoch) : new Vector(versions.epoch);
  const moved =
    old?.values() ??
    (variable.value !== undefined || (variable.flags & Flag.Compound && variable.members?.size) ? [variable] : []);
  for (const source of moved) {
    const element = new Variable(old ? String(source.key) : firstKey(array), variable, versions.epoch, Flag.Element);
    copyContents(task, source, element);
    element.flags |= source.flags & (Flag.Compound | Flag.Array);
    if (old || source.flags & Flag.Compound) element.traits = source.traits;
    array.add(element);
  }
  versions.touch(variable);
  if (!old && variable.flags & Flag.Compound && moved.length > 0) {
    variable.members = undefined;
    if (!variable.traits.type) variable.flags &= ~Flag.Compound;
  }
  variable.value = array;
  variable.flags = (variable.flags & ~Flag.Reference) | Flag.Array;
  return array;
}

/** Puts an element or member in its parent, and that in its own. Gives the variable that holds the place. */
export function attach(task: Task, variable: Variable): Variable {
  if (variable.parent === undefined) return variable;
  const { versions } = task;
  const isElement = (variable.flags & Flag.Element) !== 0;
  const parent = attach(task, variable.parent);
  if (!isElement && parent.flags & Flag.Hooked && parent.traits.hooks?.member) return variable;
  let container: Container;
  if (isElement) {
    container = parent.array ?? makeArray(task, parent, false);
  } else {
    const existing = parent.members?.get(variable.key);
    if (existing) return existing;
    // Inside a compound variable, the levels between come into being as they are needed.
    const isNested = parent.flags & Flag.Element || (parent.parent && parent.parent.flags & Flag.Compound);
    if (!parent.exists && !isNested && !(parent.flags & Flag.Hooked)) fail(`${variable.fullName}: no parent`);
    if (parent.traits.type && parent.flags & Flag.Compound && parent !== parent.traits.type.prototype) {
      fail(`${variable.key}: is not an element of ${parent.fullName}`);
    }
    versions.touch(parent);
    if (parent.value === undefined && !(parent.flags & (Flag.Hooked | Flag.Numeric))) parent.flags |= Flag.Compound;
    container = parent.members ??= new Table(versions.epoch);
  }
  const key = isElement && container.associative ? String(variable.key) : variable.key;
  let placed = container.get(key);
  if (placed === undefined) {
    placed = new Variable(key, parent, versions.epoch, variable.flags & Flag.Element);
    versions.touch(container);
    container.add(placed);
    if (isElement && (parent.owner.flags & Flag.Compound || parent.owner.traits.type?.prototype.members))
      instantiateElement(task, placed);
  }
  return placed;
}

function instantiateElement(task: Task, element: Variable): void {
  const { type } = element.owner.traits;
  element.flags |= element.owner.flags & Flag.Compound;
  if (type === undefined) return;
  copyContents(task, type.prototype, element);
  element.traits = type.prototype.traits;
  runConstructor(task, element);
}

/** Runs the `create` function of a new instance's type. */
export function runConstructor(task: Task, instance: Variable): void {
  const create = instance.traits.functions?.get('create');
  if (create) runDiscipline(task, instance, 'method', create);
}

/** Empties a variable of its value and members, and keeps its attributes. */
export function clear(task: Task, variable: Variable): void {
  if (variable.flags & (Flag.Array | Flag.Compound)) task.machine.tcl?.emptied(variable);
  task.versions.touch(variable);
  variable.value = undefined;
  variable.members = undefined;
  variable.flags &= ~(Flag.Array | Flag.Compound);
}

/** Takes a variable away entirely, with no regard for disciplines or `readonly`. */
export function remove(task: Task, variable: Variable): void {
  const { parent, flags, traits } = variable;
  clear(task, variable);
  const lasting = traits.hooks?.lasting === true;
  variable.flags = (flags & Flag.Identity) | (lasting ? Flag.Hooked : 0);
  variable.traits = lasting ? { hooks: traits.hooks } : NO_TRAITS;
  const container = flags & Flag.Element ? parent?.array : parent?.members;
  if (container?.get(variable.key) === variable && !(flags & Flag.Shadow) && !lasting) {
    task.versions.touch(container);
    container.delete(variable.key);
  }
}

/** Gives `target` a deep copy of the value and members of `source`. Its own flags are the caller's business. */
export function copyContents(task: Task, source: Variable, target: Variable): void {
  const copyOf = <Kind extends Container>(from: Container, copy: Kind): Kind => {
    for (const child of from instanceof Table ? from.entries.values() : from.values()) {
      // A static member of a type is one variable for all its instances.
      if (child.flags & Flag.Static) {
        copy.add(child);
        continue;
      }
      const twin = new Variable(child.key, target, epoch, child.flags);
      twin.traits = child.traits;
      copyContents(task, child, twin);
      copy.add(twin);
    }
    return copy;
  };
  const { epoch } = task.versions;
  const { array, members, value } = source;
  target.value = array ? copyOf(array, array.associative ? new Table(epoch) : new Vector(epoch)) : value;
  target.members = members && copyOf(members, new Table(epoch));
}
