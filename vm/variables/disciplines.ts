// Runs the functions that a script attaches to a variable: name.get, name.set and their kin.
import { functionFrame } from '../commands/functions.ts';
import type { ShellFunction } from '../commands/table.ts';
import { Capture } from '../io/files.ts';
import type { Task } from '../tasks/task.ts';
import type { Scalar } from '../value.ts';
import { Flag, type Variable } from './variable.ts';

const DISCIPLINES = ['get', 'getn', 'set', 'append', 'unset'] as const;

export type Discipline = (typeof DISCIPLINES)[number] | 'method';

export function isDiscipline(name: string): boolean {
  return (DISCIPLINES as readonly string[]).includes(name);
}

/** A discipline that is running. `.sh.name`, `.sh.subscript` and `.sh.value` show the innermost. */
export interface DisciplineCall {
  readonly variable: Variable;
  readonly kind: Discipline;
  readonly outer: DisciplineCall | undefined;
}

const GROUPS: Record<Discipline, string> = {
  get: 'read',
  getn: 'number',
  set: 'write',
  append: 'write',
  unset: 'unset',
  method: 'method',
};

/** The discipline that applies, unless it is running: inside it the variable behaves plainly. */
export function findDiscipline(task: Task, variable: Variable, kind: Discipline): ShellFunction | undefined {
  const { owner } = variable;
  const found = variable.traits.functions?.get(kind) ?? owner.traits.functions?.get(kind);
  for (let call = task.discipline; found && call; call = call.outer) {
    const same = call.variable.owner === owner && (call.variable.key === variable.key || kind === 'unset');
    if (same && GROUPS[call.kind] === GROUPS[kind]) return undefined;
  }
  return found;
}

/** Runs a discipline with `.sh.value` set to `value`, and gives what it leaves there. */
export function runDiscipline(
  task: Task,
  variable: Variable,
  kind: Discipline,
  action: ShellFunction,
  value?: Scalar,
): Scalar | undefined {
  const { status, discipline: outer, versions } = task;
  const carrier = task.machine.disciplineValue;
  const saved = carrier.snapshot();
  versions.touch(carrier);
  carrier.value = value;
  carrier.flags = 0;
  task.discipline = { variable, kind, outer };
  try {
    // For a field of a type, `_` is the instance that holds it.
    const holder = variable.owner.parent;
    const self =
      kind !== 'method' && holder?.traits.type && !variable.traits.type?.prototype.traits.functions?.has(kind)
        ? holder
        : variable;
    task.runNested(functionFrame(task, action, [], true, self));
    return carrier.flags & (Flag.Array | Flag.Reference) ? undefined : (carrier.value as Scalar | undefined);
  } finally {
    versions.touch(carrier);
    carrier.become(saved);
    task.discipline = outer;
    task.status = status;
  }
}

/** A method that is read as a field gives what it leaves in `.sh.value`, or else its output. */
export function methodValue(task: Task, instance: Variable, method: ShellFunction): Scalar {
  const capture = new Capture(task.machine.io);
  const depth = task.undos.push([]) - 1;
  let value: Scalar | undefined;
  task.files.setUntilLeave(task, 1, { file: capture, closeOnExec: false });
  try {
    value = runDiscipline(task, instance, 'method', method);
  } finally {
    task.leaveTo(depth);
  }
  return value ?? capture.text.replace(/\n+$/, '');
}

export function setVariableFunction(
  task: Task,
  variable: Variable,
  name: string,
  action: ShellFunction | undefined,
): void {
  const functions = new Map(variable.traits.functions);
  if (action) functions.set(name, action);
  else functions.delete(name);
  task.versions.touch(variable);
  variable.traits = { ...variable.traits, functions };
  const hooked =
    (variable.traits.hooks ?? variable.traits.traces) !== undefined || DISCIPLINES.some((kind) => functions.has(kind));
  variable.flags = hooked ? variable.flags | Flag.Hooked : variable.flags & ~Flag.Hooked;
}
