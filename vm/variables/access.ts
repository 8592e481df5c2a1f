// Reading, assigning and unsetting in full: the slow path, for variables with attributes, namerefs or disciplines.
import { evaluate } from '../arithmetic/evaluate.ts';
import { add, toInteger } from '../arithmetic/operators.ts';
import { fail } from '../errors.ts';
import type { Task, Undo } from '../tasks/task.ts';
import { concat } from '../text/bytes.ts';
import { parseCanonicalInteger } from '../text/numbers.ts';
import { type Numeric, type Scalar, toText } from '../value.ts';
import { convert, present } from './attributes.ts';
import { findDiscipline, runDiscipline } from './disciplines.ts';
import { attach, clear, copyContents, firstElement, remove, resolve } from './structure.ts';
import { Flag, type Variable } from './variable.ts';

/** The value as stored, or nothing if there is none. `variable` is resolved and is no array. */
function fetch(task: Task, variable: Variable, numeric: boolean): Scalar | undefined {
  const { owner } = variable;
  if ((owner.flags | variable.flags) & Flag.Hooked) {
    task.machine.tcl?.trace(variable, 'read');
    const kind = numeric && findDiscipline(task, variable, 'getn') ? 'getn' : 'get';
    const discipline =
      kind === 'get' && numeric && owner.flags & Flag.Numeric && owner.traits.type
        ? undefined
        : findDiscipline(task, variable, kind);
    const given = discipline && runDiscipline(task, variable, kind, discipline);
    if (given !== undefined)
      return owner.flags & Flag.Numeric && !owner.traits.type ? convert(task, owner, given) : given;
    if (discipline) return stored(task, firstElement(task, resolve(task, variable)));
  }
  return stored(task, variable);
}

function stored(task: Task, variable: Variable): Scalar | undefined {
  const get = variable.traits.hooks?.get;
  if (get) return get(task, variable);
  if (variable.flags & Flag.Compound) return task.machine.describeCompound(task, variable);
  if (variable.flags & Flag.Reference) fail(`${variable.fullName}: no reference name`);
  return variable.value as Scalar | undefined;
}

/** What `$name` gives, or nothing if it is unset. */
export function read(task: Task, start: Variable): Scalar | undefined {
  if (!(start.flags & Flag.IndirectRead) && start.parent === undefined) return start.value as Scalar | undefined;
  const variable = firstElement(task, resolve(task, start));
  const value = fetch(task, variable, false);
  return value === undefined ? undefined : present(task, variable.owner, value);
}

export function readText(task: Task, variable: Variable): string | undefined {
  const value = read(task, variable);
  return value === undefined ? undefined : toText(value);
}

/** The text of a variable that the shell itself consults, such as IFS. */
export function setting(task: Task, name: string): string | undefined {
  // A namespace or a Tcl procedure has variables of its own, which must not be a way round a restriction.
  const isFixed = task.options.restricted && RESTRICTED.has(name);
  return readText(task, isFixed ? task.globals.get(name) : task.scope.lookup(name));
}

/** A setting that names code to run, which a restricted or privileged shell must not take from its caller. */
export function trustedSetting(task: Task, name: string): string | undefined {
  const { options, machine } = task;
  return options.restricted || options.privileged || machine.startsRestricted ? undefined : setting(task, name);
}

const notSet = (name: string): never => fail(`${name}: parameter not set`);

/** What an unset parameter expands to, unless that is an error. */
export function unsetValue(task: Task, name: string): '' {
  return task.options.unset ? '' : notSet(name);
}

export function readOrEmpty(task: Task, variable: Variable): Scalar {
  return read(task, variable) ?? (task.options.unset ? '' : unsetValue(task, resolve(task, variable).fullName));
}

export function readNumber(task: Task, start: Variable): Numeric {
  const { value } = start;
  const isPlainText = typeof value === 'string' && !(start.flags & Flag.IndirectWrite) && start.parent === undefined;
  return (isPlainText ? parseCanonicalInteger(value) : undefined) ?? readAnyNumber(task, start);
}

function readAnyNumber(task: Task, start: Variable): Numeric {
  const variable = firstElement(task, resolve(task, start));
  const { flags, traits } = variable.owner;
  if ((variable.flags & (Flag.Compound | Flag.Hooked)) === Flag.Compound) return 0;
  const value = traits.hooks?.number ?? fetch(task, variable, true);
  if (value === undefined) {
    const ordinal = task.machine.enumerators.get(variable.key as string);
    if (ordinal !== undefined) return ordinal;
    // A value that names nothing is most likely a word where a number was expected.
    const isMistake = task.indirection > 0 && variable.parent === undefined && !(flags & Flag.Numeric);
    return isMistake ? notSet(variable.fullName) : evaluate(task, unsetValue(task, variable.fullName));
  }
  if (flags & Flag.Enum) return traits.type?.values?.indexOf(value as string) ?? 0;
  if (flags & Flag.Zeros && typeof value === 'string') return evaluate(task, value.replace(/^0+(?=\d)/, ''));
  task.indirection++;
  try {
    return evaluate(task, value);
  } finally {
    task.indirection--;
  }
}

export function checkWritable(task: Task, variable: Variable): void {
  for (let holder: Variable | undefined = variable; holder; holder = holder.parent) {
    // The body of a compound variable may fill in what it has just been declared with.
    if (holder.flags & Flag.Readonly && holder !== task.code?.compound) {
      const restricted = task.options.restricted && RESTRICTED.has(holder.key as string);
      fail(
        `${(holder === variable.owner ? holder : variable).fullName}: ${restricted ? 'restricted' : 'is read only'}`,
      );
    }
  }
}

/** What a restricted shell may not change. */
export const RESTRICTED: ReadonlySet<string> = new Set(['PATH', 'SHELL', 'ENV', 'FPATH']);

/** The variable that `typeset name` means in the current scope. A local must not be a way round a restriction. */
export function declareLocal(task: Task, name: string): Variable {
  if (task.options.restricted && RESTRICTED.has(name)) fail(`${name}: restricted`);
  const variable = task.scope.declare(name);
  if (name === 'SECONDS' && !variable.exists) variable.become(task.globals.get(name));
  return variable;
}

/** The scalar variable that an assignment to `start` lands in. */
function destination(task: Task, start: Variable): Variable {
  const variable = firstElement(task, resolve(task, start, true));
  checkWritable(task, variable);
  return variable;
}

function store(task: Task, target: Variable, value: Scalar): Variable {
  if (target.flags & Flag.Reference) {
    task.machine.bindReference(task, target, toText(value));
    return target;
  }
  const { owner } = target;
  const converted = convert(task, owner, value);
  const variable = firstElement(task, attach(task, target));
  if (variable.flags & Flag.Compound && task.machine.assignCompound(task, variable, toText(value))) return variable;
  if (variable.flags & Flag.Compound) clear(task, variable);
  task.versions.touch(variable);
  variable.value = converted;
  if (task.options.allexport && variable.parent === undefined) variable.flags |= Flag.Export;
  if (owner.flags & Flag.Hooked) owner.traits.hooks?.set?.(task, variable, converted);
  if ((owner.flags | variable.flags) & Flag.Hooked) task.machine.tcl?.trace(variable, 'write');
  return variable;
}

/** Whether an integer variable with these flags can take `value` as it is. */
export function fitsInteger(flags: number, value: unknown): boolean {
  return (
    (flags & Flag.IndirectWrite & ~Flag.Long) === Flag.Integer && typeof value === 'number' && (value | 0) === value
  );
}

/** Gives the variable that took the value. */
export function assign(task: Task, start: Variable, value: Scalar): Variable {
  const { flags } = start;
  const plain = flags & Flag.Integer && typeof value === 'string' ? (parseCanonicalInteger(value) ?? value) : value;
  if ((flags & Flag.IndirectWrite && !fitsInteger(flags, plain)) || start.parent !== undefined || task.watchesWrites)
    return assignInFull(task, start, value);
  task.versions.touch(start);
  start.value = plain;
  return start;
}

function assignInFull(task: Task, start: Variable, value: Scalar): Variable {
  const variable = destination(task, start);
  const discipline =
    (variable.owner.flags | variable.flags) & Flag.Hooked ? findDiscipline(task, variable, 'set') : undefined;
  if (discipline === undefined) return store(task, variable, value);
  const offered =
    variable.owner.flags & Flag.Numeric && !variable.owner.traits.type ? convert(task, variable.owner, value) : value;
  const accepted = runDiscipline(task, variable, 'set', discipline, offered);
  return accepted === undefined ? variable : store(task, variable, accepted);
}

export function append(task: Task, start: Variable, value: Scalar): void {
  const variable = destination(task, start);
  const { flags } = variable.owner;
  const discipline = flags & Flag.Hooked ? findDiscipline(task, variable, 'append') : undefined;
  const tail = discipline ? runDiscipline(task, variable, 'append', discipline, value) : value;
  if (tail === undefined) return;
  if (variable.flags & Flag.Compound && task.machine.assignCompound(task, variable, toText(tail), true)) return;
  const head = stored(task, resolve(task, variable));
  let joined: Scalar;
  if (flags & Flag.Numeric) joined = add(evaluate(task, head ?? 0), evaluate(task, tail));
  else if (flags & Flag.Binary)
    joined = Buffer.concat([head ?? '', tail].map((part) => Buffer.from(toText(part), 'base64'))).toString('base64');
  else joined = concat(toText(head ?? ''), toText(tail));
  if (discipline) store(task, variable, joined);
  else assign(task, variable, joined);
}

export class TemporaryAssignment implements Undo {
  /** The value stays, as it does after a `name()` function. Only its export is undone. */
  lasts = false;

  constructor(
    readonly variable: Variable,
    private readonly saved: Variable,
  ) {}

  undo(task: Task): void {
    const { variable, saved } = this;
    const { value, flags } = variable;
    task.versions.touch(variable);
    variable.become(saved);
    if (this.lasts && value !== undefined && !(flags & Flag.Array))
      store(task, firstElement(task, variable), value as Scalar);
    else if (variable.flags & Flag.Hooked) task.machine.tcl?.trace(variable, 'write');
  }

  lift(task: Task): void {
    const exchange = (): void => {
      task.versions.touch(this.variable);
      this.variable.exchange(this.saved);
    };
    exchange();
    task.onLeave({ undo: exchange });
  }
}

/** The assignment before a command: exported, free of the variable's attributes unless it `keeps` them, and undone. */
export function assignUntilLeave(
  task: Task,
  start: Variable,
  write: (variable: Variable) => unknown,
  keeps = false,
): void {
  const variable = attach(task, resolve(task, start, true));
  checkWritable(task, variable);
  task.onLeave(new TemporaryAssignment(variable, variable.snapshot()));
  task.versions.touch(variable);
  if (!keeps && !variable.traits.hooks) {
    variable.flags &= ~(Flag.Array | Flag.Compound);
    variable.value = variable.members = undefined;
  }
  write(variable);
  variable.flags |= Flag.Export;
}

/** Assigns from arithmetic, and gives the number that the variable then holds. */
export function storeNumber(task: Task, start: Variable, value: Numeric): Numeric {
  const { flags, traits } = resolve(task, start, true).owner;
  if (flags & Flag.Enum) {
    const values = traits.type?.values ?? [];
    assign(task, start, values[Number(toInteger(value))] ?? fail(`${start.fullName}: value exceeds enum range`));
    return value;
  }
  const variable = assign(task, start, value);
  return flags & Flag.Numeric && variable.value !== undefined ? evaluate(task, variable.value as Scalar) : value;
}

/** Unsets `variable` itself, even if it is a nameref. */
export function unset(task: Task, variable: Variable): void {
  checkWritable(task, variable);
  if (variable === task.machine.disciplineValue.parent) fail('.sh: is read only');
  const discipline = findDiscipline(task, variable, 'unset');
  const { traits } = variable;
  const { hooks, type } = traits;
  if (discipline) runDiscipline(task, variable, 'unset', discipline);
  hooks?.unset?.(task, variable);
  for (const child of [...(variable.members?.values() ?? []), ...(type ? (variable.array?.values() ?? []) : [])]) {
    const own = child.traits.functions?.get('unset');
    if (own && !discipline) runDiscipline(task, child, 'unset', own);
  }
  const { parent } = variable;
  const initial = variable.flags & Flag.Element ? undefined : parent?.traits.type?.prototype.members?.get(variable.key);
  if (initial === undefined) {
    remove(task, variable);
    task.machine.tcl?.trace(variable, 'unset', traits);
    return;
  }
  // A field of a type goes back to its default.
  task.versions.touch(variable);
  copyContents(task, initial, variable);
  variable.flags = initial.flags;
}
