// The commands on variables, and those that reach other levels.
import { raise } from '../../vm/tcl/completion.ts';
import { EDITS } from '../../vm/tcl/edits.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { type Level, ProcedureLevel, ShellLevel } from '../../vm/tcl/level.ts';
import { concatenate, toList } from '../../vm/tcl/list.ts';
import { type Namespace, tailOf } from '../../vm/tcl/namespace.ts';
import { integerOrNothing } from '../../vm/tcl/numbers.ts';
import {
  Access,
  appendVariable,
  fetch,
  increased,
  linkVariable,
  readVariable,
  store,
  unsetVariable,
  updateVariable,
  writeVariable,
} from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import { Flag, type Variable } from '../../vm/variables/variable.ts';
import type { Rows } from './rows.ts';

export function levelNumbered(from: Level, number: number, word: Scalar): Level {
  let level: Level | undefined = from;
  while (level && level.number !== number) level = level.parent;
  return level ?? raise(`bad level "${word}"`, 'TCL', 'LOOKUP', 'LEVEL', word);
}

/** The level that a word names, or nothing if it does not look like one. */
function levelNamed(from: Level, word: Scalar): Level | undefined {
  if (word === 1 && from.parent) return from.parent;
  if (typeof word === 'object')
    return typeof integerOrNothing(word) === 'number' ? levelNamed(from, `${word}`) : undefined;
  const relative = integerOrNothing(word);
  if (relative !== undefined && relative >= 0) return levelNumbered(from, from.number - Number(relative), word);
  const text = `${word}`;
  if (!/^[#\d]/.test(text)) return undefined;
  return levelNumbered(from, text[0] === '#' ? Number(integerOrNothing(text.slice(1)) ?? -1) : -1, word);
}

const callerOf = (level: Level): Level => levelNumbered(level, level.number - 1, 1);

/** A variable or element of a namespace, with no falling back on a global. */
export function namespaceAccess(interp: Interp, space: Namespace, name: string, verb: string): Access {
  const open = name.endsWith(')') ? name.indexOf('(') : -1;
  const variable = interp.namespaceVariable(space, open < 0 ? name : name.slice(0, open));
  if (!variable) raise(`can't ${verb} "${name}": parent namespace doesn't exist`, 'TCL', 'LOOKUP', 'VARNAME', name);
  return new Access(interp.level, variable, open < 0 ? undefined : name.slice(open + 1, -1));
}

const hasLocals = (level: Level): boolean => level instanceof ProcedureLevel || level instanceof ShellLevel;

/** Links a local to a namespace's variable, unless a method has it already. */
export function importVariable(level: Level, name: string, target: Variable): void {
  if (hasLocals(level) && level.local(name) !== target) linkVariable(level, name, target);
}

export function declareVariable(interp: Interp, variable: Variable): void {
  if (variable.flags & Flag.Declared) return;
  interp.machine.versions.touch(variable);
  variable.flags |= Flag.Declared;
}

function upvar(interp: Interp, args: Scalar[], refuse: () => never): Scalar {
  const { level } = interp;
  const word = args.length % 2 === 0 ? undefined : args[0];
  const other = word === undefined ? callerOf(level) : (levelNamed(level, word) ?? levelNumbered(level, -1, word));
  if (args.length < 2) refuse();
  for (let at = args.length % 2; at < args.length; at += 2) {
    const name = `${args[at + 1]}`;
    const access = new Access(other, args[at]);
    const target = access.prepare('access');
    const outlives = (!hasLocals(level) || name.includes('::')) && other instanceof ProcedureLevel;
    if (outlives && other.local(access.name) === access.base && !other.isShared(target)) {
      const cause = "can't create namespace variable that refers to procedure variable";
      raise(`bad variable name "${name}": ${cause}`, 'TCL', 'UPVAR', 'INVERTED');
    }
    linkVariable(level, name, target);
  }
  return '';
}

export const variableRows: Rows = {
  set: [
    'varName ?newValue?',
    ({ level }, [name, value]) =>
      value === undefined ? readVariable(level, name) : writeVariable(level, name, undefined, value),
  ],
  incr: [
    'varName ?increment?',
    ({ level }, [name, amount = 1]) => updateVariable(level, name, undefined, increased, amount),
  ],
  append: [
    'varName ?value ...?',
    ({ level }, [name, ...tails]) =>
      tails.length === 0
        ? readVariable(level, name)
        : tails.reduce<Scalar>((_, tail) => appendVariable(level, name, undefined, tail), ''),
  ],
  lappend: [
    'varName ?value ...?',
    ({ level }, [name, ...items]) => {
      const old = items.length === 0 ? fetch(new Access(level, name)) : undefined;
      return old === undefined ? updateVariable(level, name, undefined, EDITS.lappend, items) : toList(old);
    },
  ],
  unset: [
    '?-nocomplain? ?--? ?name ...?',
    ({ level }, args) => {
      const complain = `${args[0]}` !== '-nocomplain';
      let at = complain ? 0 : 1;
      if (`${args[at]}` === '--') at++;
      for (; at < args.length; at++) unsetVariable(level, args[at], undefined, complain);
      return '';
    },
  ],
  global: [
    '?varName ...?',
    (interp, names) => {
      const { level } = interp;
      for (const name of hasLocals(level) ? names : []) {
        importVariable(level, tailOf(`${name}`), new Access(interp.globalLevel, name).prepare('access'));
      }
      return '';
    },
  ],
  variable: [
    '?name value...? name ?value?',
    (interp, args) => {
      const { level } = interp;
      for (let at = 0; at < args.length; at += 2) {
        const name = `${args[at]}`;
        const access = namespaceAccess(interp, level.space, name, hasLocals(level) ? 'access' : 'define');
        if (access.element !== undefined) {
          raise(`can't define "${name}": name refers to an element in an array`, 'TCL', 'UPVAR', 'LOCAL_ELEMENT');
        }
        declareVariable(interp, access.base as Variable);
        if (at + 1 < args.length) store(access, args[at + 1]);
        importVariable(level, tailOf(name), access.base as Variable);
      }
      return '';
    },
    0,
  ],
  upvar: ['?level? otherVar localVar ?otherVar localVar ...?', upvar],
  uplevel: [
    '?level? command ?arg ...?',
    (interp, args, refuse) => {
      const named = args.length > 1 || typeof args[0] !== 'object' ? levelNamed(interp.level, args[0]) : undefined;
      const level = named ?? callerOf(interp.level);
      if (named) args.shift();
      if (args.length === 0) refuse();
      return interp.evaluate(args.length === 1 ? args[0] : concatenate(args), level, '"uplevel" body line %d');
    },
  ],
};
