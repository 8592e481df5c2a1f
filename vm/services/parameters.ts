// The values of parameters: positional, special, and whole arrays.
import { toInteger } from '../arithmetic/operators.ts';
import { fail } from '../errors.ts';
import { optionLetters } from '../options.ts';
import type { Task } from '../tasks/task.ts';
import { type Numeric, type Scalar, toText } from '../value.ts';
import { read, setting, unsetValue } from '../variables/access.ts';
import { declaration, visibleMembers } from '../variables/describe.ts';
import { findVariable, indexOf } from '../variables/names.ts';
import { resolve } from '../variables/structure.ts';
import { Flag, type Variable } from '../variables/variable.ts';
import type { Services } from './types.ts';

/** What an expansion gives: a value, a list, or nothing for an unset parameter. */
export type Expansion = Scalar | readonly Scalar[] | undefined;

export const isList = (value: Expansion): value is readonly Scalar[] => Array.isArray(value);

const SPECIAL: Record<string, (task: Task) => Scalar | undefined> = {
  '?': (task) => task.status,
  '#': (task) => task.invocation.count,
  $: (task) => task.machine.pid,
  '!': (task) => task.lastJob,
  '-': (task) => optionLetters(task.options, task.machine.sourceLetters),
  '0': (task) => task.invocation.name,
};

/** The elements that are set. A scalar is an array of one. */
function elementsOf(task: Task, start: Variable): Variable[] {
  const variable = resolve(task, start);
  return (
    variable.array?.values() ??
    (variable.isSet || (variable.flags & Flag.Hooked && read(task, variable) !== undefined) ? [variable] : [])
  );
}

function valuesOf(task: Task, elements: Variable[]): Scalar[] {
  return elements.flatMap((item) => {
    const plain = item.flags === Flag.Element && ((item.parent as Variable).flags & Flag.IndirectRead) === Flag.Array;
    return (plain ? (item.value as Scalar | undefined) : read(task, item)) ?? [];
  });
}

function subscriptOf(element: Variable, array: Variable): Scalar {
  return element === array ? 0 : (array.traits.subscripts?.[element.key as number] ?? element.key);
}

const indexIn = (element: Variable, array: Variable): number => (element === array ? 0 : (element.key as number));
const count = (value: Numeric): number => Number(toInteger(value));

function namesBelow(variable: Variable): string[] {
  const inElements = variable.array?.values().flatMap(namesBelow) ?? [];
  return [...inElements, ...visibleMembers(variable).flatMap((child) => [child.fullName, ...namesBelow(child)])];
}

function joinList(task: Task, list: readonly Scalar[], joiner: string): string {
  const separator = joiner === '@' ? ' ' : ([...(setting(task, 'IFS') ?? ' ')][0] ?? '');
  return list.map(toText).join(separator);
}

export const parameterServices = {
  Special: (task, name: string, lenient: number) =>
    (SPECIAL[name] ?? SPECIAL[0])(task) ?? (lenient ? undefined : unsetValue(task, name)),
  PeekArg: (task, index: number) => task.invocation.arg(index),
  Arguments: (task) => task.invocation.args,
  Elements: (task, array: Variable) => valuesOf(task, elementsOf(task, array)),
  Pair: (_, first: Scalar, second: Scalar) => [first, second],
  Subscripts: (task, array: Variable) =>
    elementsOf(task, array).map((element) => subscriptOf(element, resolve(task, array))),
  Count: (task, array: Variable) => resolve(task, array).array?.size ?? elementsOf(task, array).length,
  NameOf: (task, variable: Variable) => (variable.flags & Flag.Element ? variable : resolve(task, variable)).fullName,

  ElementRange(task, start: Variable, ends: Scalar[], subscripts: number) {
    const array = resolve(task, start);
    const associative = array.array?.associative;
    const [from, to] = ends.map((end) => (associative ? toText(end) : indexOf(task, array, end)));
    const keyOf = (element: Variable): Scalar => (associative ? element.key : indexIn(element, array));
    const chosen = elementsOf(task, array).filter((element) => keyOf(element) >= from && keyOf(element) <= to);
    return subscripts ? chosen.map((element) => subscriptOf(element, array)) : valuesOf(task, chosen);
  },

  ElementSlice(task, start: Variable, offset: Numeric, length: Numeric | undefined) {
    const { array } = resolve(task, start);
    const places = array?.associative === false ? array.items : elementsOf(task, start);
    const first = count(offset) < 0 ? count(offset) + places.length : count(offset);
    if (first < 0 && array?.associative) return [];
    const wanted = length === undefined ? places.length : count(length);
    const chosen: Variable[] = [];
    for (let at = Math.max(first, 0); at < places.length && chosen.length < wanted; at++) {
      const element = places[at];
      if (element !== undefined) chosen.push(element);
    }
    return valuesOf(task, chosen);
  },

  ArgumentSlice(task, offset: Numeric, length: Numeric | undefined) {
    const { invocation } = task;
    const extent = invocation.count + 1;
    const first = count(offset) < 0 ? Math.max(count(offset) + extent, 0) : count(offset);
    const end = length === undefined ? extent : Math.min(first + count(length), extent);
    const words: string[] = [];
    for (let at = first; at < end; at++) words.push(at === 0 ? invocation.name : (invocation.arg(at) as string));
    return words;
  },

  NamesWithPrefix(task, prefix: string): string[] {
    const dot = prefix.lastIndexOf('.');
    if (dot > 0) {
      const parent = resolve(
        task,
        findVariable(task, prefix.slice(0, dot)) ?? fail(`${prefix}: invalid variable name`),
      );
      return namesBelow(parent).filter((name) => name.startsWith(parent.fullName + prefix.slice(dot)));
    }
    const roots = task.scope
      .visible()
      .filter((variable) => variable.exists && (variable.key as string).startsWith(prefix));
    roots.sort((left, right) => (left.key < right.key ? -1 : 1));
    return roots.flatMap((root) => [root.key as string, ...namesBelow(root)]);
  },

  AttributesOf(task, start: Variable): string {
    const variable = resolve(task, start);
    const described = variable.flags & (Flag.Compound | Flag.Array) ? variable : variable.owner;
    return described.traits.type?.name ?? declaration(described);
  },

  Missing(_, value: Expansion, orEmpty: number): boolean {
    if (!isList(value)) return value === undefined || (orEmpty !== 0 && value === '');
    return value.length === 0 || (orEmpty !== 0 && value.length === 1 && value[0] === '');
  },

  FailUnset(_, name: string, message: Scalar, value: Expansion): never {
    return fail(`${name}: ${toText(message) || (value === '' ? 'parameter null' : 'parameter not set')}`);
  },

  Join: (task, value: Expansion, joiner: string) => (isList(value) ? joinList(task, value, joiner) : value),
} satisfies Services;
