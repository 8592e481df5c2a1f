// Variables by Tcl's rules. They are the shell's own, so one with attributes or disciplines goes the shell's way too.
import { fail, ScriptError } from '../errors.ts';
import { type Scalar, toText } from '../value.ts';
import { assign, read, unset } from '../variables/access.ts';
import { makeArray, resolve } from '../variables/structure.ts';
import { Flag, type Key, NO_TRAITS, type Trace, type Traits, Variable } from '../variables/variable.ts';
import { Completion, raise, tclError } from './completion.ts';
import type { Interp } from './interp.ts';
import { isTraced, type Level, UNBOUND } from './level.ts';
import { toInteger } from './numbers.ts';
import { BINARY } from './operators.ts';

/** What fills a slot, or a name, which may have the form `array(element)`. */
export type Name = Variable | Scalar;

/** The flags that Tcl itself knows what to do with. */
const OWN = Flag.Export | Flag.Tagged | Flag.Declared | Flag.Static | Flag.Array | Flag.Element | Flag.Hooked;
/** Marks a variable whose namespace has been deleted. */
const ORPHANED: Traits = {};

const mayNameElement = (name: string): boolean => name.length > 0 && name.charCodeAt(name.length - 1) === 41;

function isForeign({ flags, traits }: Variable): boolean {
  return (flags & ~OWN) !== 0 || traits.hooks !== undefined || traits.functions !== undefined;
}

/** A variable as one use of it names it. */
export class Access {
  readonly name: string;
  readonly element: string | undefined;
  /** With links followed. Nothing if its namespace does not exist. */
  readonly base: Variable | undefined;

  constructor(
    readonly level: Level,
    name: Name,
    element?: Scalar,
  ) {
    let base: Variable | undefined;
    this.element = element === undefined ? undefined : `${element}`;
    if (name instanceof Variable) {
      this.name = name.key as string;
      base = name.traits === UNBOUND ? level.variable(this.name) : name;
    } else {
      const text = `${name}`;
      const open = element === undefined && mayNameElement(text) ? text.indexOf('(') : -1;
      this.name = open < 0 ? text : text.slice(0, open);
      if (open >= 0) this.element = text.slice(open + 1, -1);
      base = level.variable(this.name);
    }
    const isIndirect = base !== undefined && (base.flags & (Flag.Reference | Flag.Hooked) || base.parent);
    this.base = isIndirect ? resolve(level.interp.task, base as Variable) : base;
  }

  get shown(): string {
    return this.element === undefined ? this.name : `${this.name}(${this.element})`;
  }

  fail(verb: string, cause: string, ...code: Scalar[]): never {
    const errorCode = code.length > 0 ? code : ['LOOKUP', 'VARNAME', this.name];
    return raise(`can't ${verb} "${this.shown}": ${cause}`, 'TCL', ...errorCode);
  }

  /** The variable or element, if it is there. */
  find(): Variable | undefined {
    const { base, element } = this;
    return element === undefined ? base : base?.array?.get(this.key);
  }

  /** An indexed array of the shell takes decimal subscripts. */
  private get key(): Key {
    const element = this.element as string;
    return this.base?.array?.associative === false && /^(0|[1-9]\d{0,6})$/.test(element) ? Number(element) : element;
  }

  /** The base as an array, which it is made if it is not set. */
  array(verb: string): Variable {
    const base = this.base ?? this.fail(verb, "parent namespace doesn't exist");
    if (base.flags & Flag.Array) return base;
    if (base.isSet || base.flags & Flag.Element) this.fail(verb, "variable isn't array");
    if (base.traits === ORPHANED) this.fail(verb, 'upvar refers to variable in deleted namespace');
    makeArray(this.level.interp.task, base, true);
    return base;
  }

  /** The variable or element. A new element is not yet in its array. */
  prepare(verb: string): Variable {
    if (this.element === undefined) return this.base ?? this.fail(verb, "parent namespace doesn't exist");
    const base = this.array(verb);
    const { key } = this;
    if (base.array?.associative === false && typeof key === 'string')
      this.fail(verb, 'bad subscript for an indexed array');
    return base.array?.get(key) ?? new Variable(key, base, this.level.interp.machine.versions.epoch, Flag.Element);
  }

  /** Runs the traces of the array, if an element was named, and then of the variable. */
  trace(variable: Variable, operation: string, verb: string): void {
    try {
      runTraces(this.level.interp, this, variable, operation, variable.traits);
    } catch (thrown) {
      if (!(thrown instanceof Completion)) throw thrown;
      const error = tclError(
        `can't ${verb} "${this.shown}": ${thrown.value}`,
        'TCL',
        operation.toUpperCase(),
        'VARNAME',
      );
      error.errorInfo = `${thrown.errorInfo ?? thrown.value}\n    (${operation} trace on "${this.shown}")`;
      throw error;
    }
  }

  /** Does something in the shell's way, with the traces left to Tcl. */
  asShell<Result>(variable: Variable, verb: string, action: () => Result): Result {
    const { tracing } = this.level.interp.runtime;
    const nested = tracing.has(variable);
    tracing.add(variable);
    try {
      return action();
    } catch (error) {
      if (error instanceof ScriptError) this.fail(verb, error.message.replace(/^[^:]*: is /, 'variable is '));
      throw error;
    } finally {
      if (!nested) tracing.delete(variable);
    }
  }
}

interface Spelling {
  readonly name: string;
  readonly element: string | undefined;
  readonly base: Variable | undefined;
}

function runTraces(
  interp: Interp,
  { name, element, base }: Spelling,
  variable: Variable,
  operation: string,
  traits: Traits,
): void {
  const { tracing } = interp.runtime;
  const holder = element !== undefined && base && !tracing.has(base) ? base : undefined;
  const unsetting = operation === 'unset';
  if ((!traits.traces && !holder?.traits.traces) || (tracing.has(variable) && !unsetting)) return;
  const run = (traces: readonly Trace[] | undefined, owner: Variable | undefined): void => {
    for (const trace of traces ?? []) {
      if (!trace.operations.includes(operation) || (owner && !owner.traits.traces?.includes(trace))) continue;
      try {
        trace.run(name, element ?? '', operation);
      } catch (thrown) {
        if (!unsetting || !(thrown instanceof Completion)) throw thrown;
      }
    }
  };
  if (!unsetting) tracing.add(variable);
  try {
    run(holder?.traits.traces, holder);
    run(unsetting ? traits.traces : variable.traits.traces, unsetting ? undefined : variable);
  } finally {
    if (!unsetting) tracing.delete(variable);
  }
}

/** Runs the traces for something that shell code has done. */
export function traceForShell(interp: Interp, variable: Variable, operation: string, traits = variable.traits): void {
  if (!interp.runtime.hasVariableTraces || interp.runtime.tracing.has(variable)) return;
  const base = variable.flags & Flag.Element ? variable.parent : undefined;
  const spelling = { name: (base ?? variable).fullName, element: base && `${variable.key}`, base };
  try {
    runTraces(interp, spelling, variable, operation, traits);
  } catch (thrown) {
    if (!(thrown instanceof Completion)) throw thrown;
    fail(`${variable.fullName}: ${thrown.value}`);
  }
}

/** Puts an element in its array. */
function place(interp: Interp, variable: Variable): Variable {
  const array = variable.flags & Flag.Element ? variable.parent?.array : undefined;
  if (array && array.get(variable.key) !== variable) {
    interp.machine.versions.touch(array);
    array.add(variable);
  }
  return variable;
}

/** Takes an element out of its array, if nothing keeps it there. */
function tidy(interp: Interp, variable: Variable): void {
  const array = variable.flags & Flag.Element ? variable.parent?.array : undefined;
  if (array?.get(variable.key) !== variable || variable.isSet || variable.traits.traces) return;
  interp.machine.versions.touch(array);
  array.delete(variable.key);
}

function currentValue(access: Access, variable: Variable): Scalar | undefined {
  if (variable.flags & Flag.Array) return undefined;
  if (!isForeign(variable) && !(variable.parent && isForeign(variable.parent)))
    return variable.value as Scalar | undefined;
  const value = access.asShell(variable, 'read', () => read(access.level.interp.task, variable));
  return variable.owner.flags & Flag.Float && value !== undefined ? toText(value) : value;
}

/** The value after any read traces, or nothing. */
export function fetch(access: Access): Scalar | undefined {
  const { base, level } = access;
  if (base === undefined || (access.element !== undefined && !(base.flags & Flag.Array))) return undefined;
  let variable = access.find();
  if ((base.flags | (variable?.flags ?? 0)) & Flag.Hooked && (variable || base.array?.associative)) {
    const traced = place(level.interp, variable ?? access.prepare('read'));
    try {
      access.trace(traced, 'read', 'read');
    } finally {
      tidy(level.interp, traced);
    }
    variable = access.find();
  }
  return variable && currentValue(access, variable);
}

function failMissing(access: Access, verb: string): never {
  const { base, element } = access;
  const code = [verb.toUpperCase(), 'VARNAME'];
  if (element === undefined && base?.array) access.fail(verb, 'variable is array', ...code);
  if (element !== undefined && base?.array) {
    access.fail(verb, 'no such element in array', ...(verb === 'read' ? code : ['LOOKUP', 'ELEMENT', element]));
  }
  if (element !== undefined && base?.isSet) access.fail(verb, "variable isn't array");
  const isLocal = element === undefined && access.level.local(access.name) !== undefined;
  return access.fail(verb, 'no such variable', ...(isLocal ? code : []));
}

/** The variable behind a slot, if it is a plain scalar or unset; or its element, if that is there and plain. */
function plain(level: Level, name: Name, element: Scalar | undefined): Variable | undefined {
  let variable: Variable | undefined;
  if (name instanceof Variable) variable = name.traits === UNBOUND ? level.variable(name.key as string) : name;
  else if (typeof name === 'string' && !mayNameElement(name)) variable = level.variable(name);
  if (variable !== undefined && variable.flags & Flag.Reference) variable = variable.value as Variable | undefined;
  if (variable === undefined || variable.parent !== undefined) return undefined;
  const flags = variable.flags & Flag.IndirectWrite;
  if (element === undefined) return flags === 0 ? variable : undefined;
  const found = flags === Flag.Array ? variable.array?.get(toText(element)) : undefined;
  return found?.flags === Flag.Element ? found : undefined;
}

export function readVariable(level: Level, name: Name, element?: Scalar): Scalar {
  const value = plain(level, name, element)?.value;
  if (value !== undefined) return value as Scalar;
  const access = new Access(level, name, element);
  return fetch(access) ?? failMissing(access, 'read');
}

/** The value, or nothing if reading it fails for any reason. */
export function peekVariable(level: Level, name: Name, element?: Scalar): Scalar | undefined {
  const variable = plain(level, name, element);
  if (variable) return variable.value as Scalar | undefined;
  try {
    return fetch(new Access(level, name, element));
  } catch (thrown) {
    if (thrown instanceof Completion) return undefined;
    throw thrown;
  }
}

export function variableExists(level: Level, name: Name, element?: Scalar): boolean {
  const variable = plain(level, name, element);
  if (variable) return variable.value !== undefined;
  return (
    peekVariable(level, name, element) !== undefined || new Access(level, name, element).find()?.array !== undefined
  );
}

export function store(access: Access, value: Scalar): Scalar {
  const { interp } = access.level;
  const variable = access.prepare('set');
  const refuse = (cause: string): never => access.fail('set', cause, 'WRITE', 'VARNAME');
  if (variable.flags & Flag.Array) refuse('variable is array');
  if (variable.traits === ORPHANED) refuse('upvar refers to variable in deleted namespace');
  if (variable.flags & Flag.Element && !variable.parent?.array) refuse('upvar refers to element in deleted array');
  place(interp, variable);
  if (isForeign(variable) || (variable.parent && isForeign(variable.parent))) {
    access.asShell(variable, 'set', () => assign(interp.task, variable, value));
  } else {
    interp.machine.versions.touch(variable);
    variable.value = value;
    if (!((variable.flags | (access.base as Variable).flags) & Flag.Hooked)) return value;
  }
  access.trace(variable, 'write', 'set');
  return variable.flags & Flag.Array ? '' : ((variable.value as Scalar | undefined) ?? '');
}

export function writeVariable(level: Level, name: Name, element: Scalar | undefined, value: Scalar): Scalar {
  const variable = plain(level, name, element);
  if (variable === undefined) return store(new Access(level, name, element), value);
  level.interp.machine.versions.touch(variable);
  variable.value = value;
  return value;
}

/** Gives a variable the value that `change` makes of its old one, which may be nothing, and of `operand`. */
export function updateVariable<Operand>(
  level: Level,
  name: Name,
  element: Scalar | undefined,
  change: (old: Scalar | undefined, operand: Operand) => Scalar,
  operand: Operand,
): Scalar {
  const variable = plain(level, name, element);
  if (variable === undefined) {
    if (change === increased) new Access(level, name, element).prepare('read');
    return writeVariable(level, name, element, change(peekVariable(level, name, element), operand));
  }
  const value = change(variable.value as Scalar | undefined, operand);
  level.interp.machine.versions.touch(variable);
  variable.value = value;
  return value;
}

export function increased(old: Scalar | undefined, amount: Scalar): Scalar {
  if (typeof old === 'number' && typeof amount === 'number' && Number.isSafeInteger(old + amount)) return old + amount;
  const start = toInteger(old ?? 0);
  try {
    return BINARY['+'](start, toInteger(amount));
  } catch (thrown) {
    throw thrown instanceof Completion ? thrown.note('reading increment') : thrown;
  }
}

/** `append` is the one update that runs no read trace. */
export function appendVariable(level: Level, name: Name, element: Scalar | undefined, tail: Scalar): Scalar {
  let old = plain(level, name, element)?.value as Scalar | undefined;
  if (old === undefined) {
    const access = new Access(level, name, element);
    const variable = access.find();
    old = variable && currentValue(access, variable);
  }
  return writeVariable(level, name, element, old === undefined ? tail : `${old}${tail}`);
}

function erase(interp: Interp, spelling: Spelling, variable: Variable): void {
  const { traits, array } = variable;
  interp.machine.versions.touch(variable);
  variable.value = variable.members = undefined;
  variable.flags &= Flag.Identity;
  variable.traits = NO_TRAITS;
  tidy(interp, variable);
  runTraces(interp, spelling, variable, 'unset', traits);
  if (!interp.runtime.hasVariableTraces) return;
  for (const element of array?.values() ?? []) {
    if (element.traits.traces)
      erase(interp, { name: spelling.name, element: `${element.key}`, base: undefined }, element);
  }
}

export function unsetVariable(level: Level, name: Name, element?: Scalar, complain = true): void {
  const access = new Access(level, name, element);
  const { interp } = level;
  const variable = access.find();
  const wasSet = variable?.isSet === true || variable?.traits.hooks?.get !== undefined;
  if (variable && (isForeign(variable) || (variable.parent && isForeign(variable.parent)))) {
    const { traits } = variable;
    access.asShell(variable, 'unset', () => unset(interp.task, variable));
    runTraces(interp, access, variable, 'unset', traits);
  } else if (variable) erase(interp, access, variable);
  if (!wasSet && complain) failMissing(access, 'unset');
}

/** Unsets a variable that is going away with its procedure or, if `orphaned`, its namespace. */
export function dropVariable(level: Level, variable: Variable, name: string, orphaned: boolean): void {
  const { interp } = level;
  const drop = (): string => {
    erase(interp, { name, element: undefined, base: undefined }, variable);
    return '';
  };
  if (isTraced(variable)) interp.now(interp.within(level, drop));
  else if (orphaned || variable.parent === undefined) drop();
  if (!orphaned) return;
  variable.value = undefined;
  variable.traits = ORPHANED;
  variable.flags = Flag.Hooked;
}

export function setTraces(interp: Interp, variable: Variable, traces: readonly Trace[]): void {
  interp.runtime.hasLocalTraces = true;
  setGlobalTraces(interp, variable, traces);
}

export function setGlobalTraces(interp: Interp, variable: Variable, traces: readonly Trace[]): void {
  interp.runtime.hasVariableTraces = true;
  interp.machine.versions.touch(variable);
  variable.traits = { ...variable.traits, traces: traces.length > 0 ? traces : undefined };
  const hooked = traces.length > 0 || variable.traits.hooks || variable.traits.functions;
  variable.flags = hooked ? variable.flags | Flag.Hooked : variable.flags & ~Flag.Hooked;
  tidy(interp, place(interp, variable));
}

/** Makes `name` at `level` stand for `target`, as `upvar` does. */
export function linkVariable(level: Level, name: string, target: Variable): void {
  if (mayNameElement(name) && name.includes('(')) {
    const cause = "can't create a scalar variable that looks like an array element";
    raise(`bad variable name "${name}": ${cause}`, 'TCL', 'UPVAR', 'LOCAL_ELEMENT');
  }
  const link = level.ownVariable(name);
  if (link === undefined)
    raise(`can't create "${name}": parent namespace doesn't exist`, 'TCL', 'LOOKUP', 'VARNAME', name);
  if (link === target) raise("can't upvar from variable to itself", 'TCL', 'UPVAR', 'SELF');
  if (link.traits.traces) raise(`variable "${name}" has traces: can't use for upvar`, 'TCL', 'UPVAR', 'TRACED');
  if (link.isSet && !(link.flags & Flag.Reference))
    raise(`variable "${name}" already exists`, 'TCL', 'UPVAR', 'EXISTS');
  level.interp.machine.versions.touch(link);
  link.flags = Flag.Reference;
  link.value = target;
}
