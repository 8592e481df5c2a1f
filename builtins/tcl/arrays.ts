// The `array` ensemble.
import { raise } from '../../vm/tcl/completion.ts';
import { globMatches } from '../../vm/tcl/glob.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { itemsOf, list } from '../../vm/tcl/list.ts';
import { compileRegexp } from '../../vm/tcl/regexp/index.ts';
import { Access, fetch, readVariable, unsetVariable, writeVariable } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import type { Table, Variable } from '../../vm/variables/variable.ts';
import { choose, done, pairs, type Rows } from './rows.ts';

/** The array that a name stands for once its `array` traces have run, if it is one. */
function findArray(interp: Interp, name: Scalar): Variable | undefined {
  const access = new Access(interp.level, name);
  const variable = access.find();
  if (variable?.traits.traces && (variable.array || !variable.isSet)) access.trace(variable, 'array', 'trace array');
  return variable?.array ? variable : undefined;
}

function keysOf(variable: Variable | undefined): string[] {
  const array = variable?.array;
  const keys: string[] = [];
  for (const element of array?.associative ? array.entries.values() : (array?.values() ?? [])) {
    if (element.isSet) keys.push(`${element.key}`);
  }
  return keys;
}

function matchingKeys(interp: Interp, name: Scalar, pattern: Scalar | undefined, mode = '-glob'): string[] {
  const variable = findArray(interp, name);
  if (pattern === undefined) return keysOf(variable);
  const text = `${pattern}`;
  const isLiteral = mode === '-exact' || (mode === '-glob' && !/[*?[\\]/.test(text));
  if (isLiteral && variable?.array?.associative) return variable.array.get(text)?.isSet ? [text] : [];
  const test = (key: string): boolean =>
    isLiteral ? key === text : mode === '-glob' ? globMatches(text, key) : compileRegexp(text, 0).test(key);
  return keysOf(variable).filter(test);
}

interface Search {
  readonly keys: string[];
  /** The search ends when elements come or go, which the size shows. */
  readonly size: number;
}

const SEARCHES = new WeakMap<object, Map<number, Search>>();

function arrayFor(interp: Interp, name: Scalar): Variable {
  return findArray(interp, name) ?? raise(`"${name}" isn't an array`, 'TCL', 'LOOKUP', 'ARRAY', name);
}

function searchesOf(interp: Interp, name: Scalar): Map<number, Search> {
  const array = arrayFor(interp, name).array as Table;
  const searches = new Map([...(SEARCHES.get(array) ?? [])].filter(([, { size }]) => size === array.size));
  SEARCHES.set(array, searches);
  return searches;
}

function findSearch(interp: Interp, name: Scalar, id: Scalar): { keys: string[]; end(): void } {
  const searches = searchesOf(interp, name);
  const refuse = (message: string): never => raise(message, 'TCL', 'LOOKUP', 'ARRAYSEARCH', id);
  const [, number, owner] = /^s-(\d+)-(.*)$/s.exec(`${id}`) ?? refuse(`illegal search identifier "${id}"`);
  if (owner !== `${name}`) refuse(`search identifier "${id}" isn't for variable "${name}"`);
  const { keys } = searches.get(Number(number)) ?? refuse(`couldn't find search "${id}"`);
  return { keys, end: () => searches.delete(Number(number)) };
}

export const arrayRows: Rows = {
  anymore: ['arrayName searchId', (interp, [name, id]) => +(findSearch(interp, name, id).keys.length > 0)],
  donesearch: ['arrayName searchId', (interp, [name, id]) => done(findSearch(interp, name, id).end())],
  nextelement: ['arrayName searchId', (interp, [name, id]) => findSearch(interp, name, id).keys.pop() ?? ''],
  startsearch: [
    'arrayName',
    (interp, [name]) => {
      const searches = searchesOf(interp, name);
      const variable = new Access(interp.level, name).find();
      const number = Math.max(0, ...searches.keys()) + 1;
      searches.set(number, { keys: keysOf(variable).reverse(), size: variable?.array?.size ?? 0 });
      return `s-${number}-${name}`;
    },
  ],
  exists: ['arrayName', (interp, [name]) => +(findArray(interp, name) !== undefined)],
  size: [
    'arrayName',
    (interp, [name]) => {
      const variable = findArray(interp, name);
      // Only a trace keeps an element that is not set in its array.
      return interp.runtime.hasVariableTraces ? keysOf(variable).length : (variable?.array?.size ?? 0);
    },
  ],
  statistics: ['arrayName', (interp, [name]) => `${keysOf(arrayFor(interp, name)).length} entries in table`],
  names: [
    'arrayName ?mode? ?pattern?',
    (interp, [name, ...rest]) =>
      list(matchingKeys(interp, name, rest.pop(), choose(rest[0] ?? '-glob', ['-exact', '-glob', '-regexp']))),
  ],
  get: [
    'arrayName ?pattern?',
    (interp, [name, pattern]) => {
      const { level } = interp;
      const items: Scalar[] = [];
      for (const key of matchingKeys(interp, name, pattern)) {
        const access = new Access(level, name, key);
        const value = access.base?.array ? fetch(access) : readVariable(level, name, key);
        if (value !== undefined) items.push(key, value);
        else if (!access.base?.array) readVariable(level, name, key);
      }
      return list(items);
    },
  ],
  set: [
    'arrayName list',
    (interp, [name, values]) => {
      const { level } = interp;
      findArray(interp, name);
      const access = new Access(level, name);
      if (access.element !== undefined || !access.base)
        access.fail('set', access.base ? "variable isn't array" : "parent namespace doesn't exist");
      const items = itemsOf(values);
      if (items.length % 2 !== 0) raise('list must have an even number of elements', 'TCL', 'ARGUMENT', 'FORMAT');
      if (items.length === 0) access.array('array set');
      for (const [key, value] of pairs(items)) writeVariable(level, name, key, value);
      return '';
    },
  ],
  unset: [
    'arrayName ?pattern?',
    (interp, [name, pattern]) => {
      if (pattern === undefined) return done(findArray(interp, name) && unsetVariable(interp.level, name));
      for (const key of matchingKeys(interp, name, pattern)) unsetVariable(interp.level, name, key, false);
      return '';
    },
  ],
};
