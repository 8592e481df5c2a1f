// Copies values between JavaScript and the shell's variables.
import type { Task } from '../../vm/tasks/task.ts';
import { type Numeric, Real, type Scalar } from '../../vm/value.ts';
import { assign, checkWritable, readNumber, readText, unset } from '../../vm/variables/access.ts';
import { changeAttributes } from '../../vm/variables/declare.ts';
import { visibleMembers } from '../../vm/variables/describe.ts';
import { findVariable } from '../../vm/variables/names.ts';
import type { Scope } from '../../vm/variables/scope.ts';
import { attach, clear, elementAt, MAX_INDEX, makeArray, member, resolve } from '../../vm/variables/structure.ts';
import { Flag, type Traits, type Variable } from '../../vm/variables/variable.ts';
import type { Value, Word } from '../api.ts';
import { expect, isWord, wordText } from './arguments.ts';

/** Marks a variable that is numeric only because `set` gave it a number, so that `set` may also give it text. */
type Inferred = Traits & { readonly inferred?: boolean };

const FLOAT: Inferred = { inferred: true, notation: 'E', digits: 15 };
const INTEGER: Inferred = { inferred: true };
const FORMATS = Flag.Numeric | Flag.Lower | Flag.Upper | Flag.Justified | Flag.Binary | Flag.Enum | Flag.Hooked;

function named(task: Task, scope: Scope, name: string): Variable {
  const variable = typeof name === 'string' ? findVariable(task, name, scope) : undefined;
  if (variable === undefined) throw new TypeError(`${String(name)} is not the name of a variable`);
  return variable;
}

function copyOut(task: Task, start: Variable): Value | undefined {
  const variable = resolve(task, start);
  const { array, flags } = variable;
  const entries = (children: Variable[]): [string, Value][] =>
    children.flatMap((child): [string, Value][] => {
      const value = child.flags & Flag.Reference ? readText(task, child) : copyOut(task, child);
      return value === undefined ? [] : [[`${child.key}`, value]];
    });
  if (array?.associative) return new Map(entries(array.values()));
  if (array) return Object.assign([], Object.fromEntries(entries(array.values())));
  if (flags & Flag.Compound) return Object.fromEntries(entries(visibleMembers(variable)));
  if (!(variable.owner.flags & Flag.Numeric) || !(variable.isSet || flags & Flag.Hooked))
    return readText(task, variable);
  const number = readNumber(task, variable);
  return number instanceof Real ? number.value : number;
}

export function getValue(task: Task, scope: Scope, name: string): Value | undefined {
  return copyOut(task, named(task, scope, name));
}

const isList = (value: Value): value is Value[] | Map<string, Value> => Array.isArray(value) || value instanceof Map;

function childrenOf(value: Exclude<Value, Word>): [key: string | number, value: Value][] {
  if (value instanceof Map) return [...value];
  return Object.entries(value).map(([key, child]) => [Array.isArray(value) ? Number(key) : key, child]);
}

/** Goes before any change, so that a wrong value leaves the variable as it was. */
function checkValue(value: Value, holders: readonly Value[]): void {
  if (isWord(value)) return void wordText(value, 'a value');
  const isPlain =
    typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
  expect(isPlain || isList(value), 'a value', 'a string, a number, a bigint, an Array, a Map or a plain object');
  expect(!holders.includes(value), 'a value', 'free of cycles');
  for (const [key, child] of childrenOf(value)) {
    if (isPlain) expect(/^[\p{L}_][\p{L}\d_]*$/u.test(key as string), `the member ${key}`, 'an identifier');
    else if (value instanceof Map) wordText(key, 'a key');
    else expect((key as number) <= MAX_INDEX, 'an index', `at most ${MAX_INDEX}`);
    checkValue(child, [...holders, value]);
  }
}

function scalarOf(word: Word): Scalar {
  if (typeof word === 'string' || Number.isSafeInteger(word)) return word;
  if (typeof word === 'number') return new Real(word);
  return Number.isSafeInteger(Number(word)) ? Number(word) : BigInt.asIntN(64, word) === word ? word : `${word}`;
}

function leavesOf(value: Value): unknown[] {
  if (isList(value)) return childrenOf(value).flatMap(([, child]) => leavesOf(child));
  return [isWord(value) ? scalarOf(value) : undefined];
}

/** Makes a variable numeric if it is to hold nothing but numbers, unless the script has given it a format. */
function inferType(task: Task, variable: Variable, value: Value): void {
  if (variable.flags & Flag.Element || (variable.flags & FORMATS && !(variable.traits as Inferred).inferred)) return;
  const leaves = leavesOf(value) as Numeric[];
  const isNumeric = leaves.length > 0 && leaves.every((leaf) => leaf !== undefined && typeof leaf !== 'string');
  const isFloat = leaves.some((leaf) => leaf instanceof Real);
  const plain: Inferred = { inferred: false, notation: undefined, digits: undefined };
  if (variable.flags & Flag.Numeric)
    changeAttributes(task, variable, { add: 0, remove: Flag.Numeric, traits: plain }, true);
  if (!isNumeric) return;
  const add = isFloat ? Flag.Float : Flag.Integer | Flag.Long;
  changeAttributes(task, attach(task, variable), { add, remove: 0, traits: isFloat ? FLOAT : INTEGER }, true);
}

function copyIn(task: Task, start: Variable, value: Value): void {
  let variable = resolve(task, start, true);
  checkWritable(task, variable);
  // An instance of a type keeps its fields.
  const isInstance = variable.traits.type !== undefined && !variable.array;
  if (!isInstance && (!isWord(value) || variable.flags & (Flag.Array | Flag.Compound))) {
    variable = attach(task, variable);
    clear(task, variable);
  }
  inferType(task, variable, value);
  if (isWord(value)) {
    assign(task, variable, scalarOf(value));
  } else if (isList(value)) {
    makeArray(task, variable, value instanceof Map);
    for (const [key, child] of childrenOf(value))
      copyIn(task, elementAt(task, variable, value instanceof Map ? `${key}` : key), child);
  } else {
    task.versions.touch(variable);
    variable.flags |= Flag.Compound;
    for (const [key, child] of childrenOf(value)) copyIn(task, member(task, variable, key as string), child);
  }
}

export function setValue(task: Task, scope: Scope, name: string, value: Value | undefined, exported?: boolean): void {
  const variable = resolve(task, named(task, scope, name), true);
  if (value === undefined) {
    unset(task, variable);
    return;
  }
  checkValue(value, []);
  copyIn(task, variable, value);
  if (exported === undefined) return;
  task.versions.touch(variable);
  variable.flags = exported ? variable.flags | Flag.Export : variable.flags & ~Flag.Export;
}
