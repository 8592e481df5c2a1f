// Runs a simple command: a function, a builtin, a method of a variable, or a program.
import { CallFlag } from '../bytecode/opcodes.ts';
import { SPECIAL_BUILTINS } from '../bytecode/special-builtins.ts';
import { ScriptError } from '../errors.ts';
import { report, warn } from '../messages.ts';
import { CANNOT_EXECUTE, NOT_FOUND, runProgram } from '../process/programs.ts';
import { CodeFrame, type Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { assign, assignUntilLeave, TemporaryAssignment } from '../variables/access.ts';
import type { Initializer } from '../variables/initialize.ts';
import { findVariable } from '../variables/names.ts';
import { resolve } from '../variables/structure.ts';
import type { Variable } from '../variables/variable.ts';
import { functionFrame } from './functions.ts';
import { findFunctionFile, findNonProgram, findProgram, searchPath } from './path.ts';
import { sourceFile } from './source.ts';
import type { Builtin, CommandCell, ShellFunction } from './table.ts';
import { traceCall } from './trace.ts';

/** A status, or the work that will give one. */
export type Outcome = number | CodeFrame | Steps;

export function* complete(outcome: Outcome): Steps {
  if (typeof outcome === 'number') return outcome;
  return outcome instanceof CodeFrame ? ((yield outcome) as number) : yield* outcome;
}

export function callList(task: Task, words: string[], flags: number): Outcome {
  if (words.length > 0) return call(task, task.machine.commands.get(words[0]), words.slice(1), flags);
  letAssignmentsLast(task, flags);
  return task.substitutionStatus;
}

/** Those before the command that `flags` are of. */
export function letAssignmentsLast(task: Task, flags: number): void {
  if (!(flags & CallFlag.Undoable)) return;
  for (const undo of task.undos.at(-1) ?? []) if (undo instanceof TemporaryAssignment) undo.lasts = true;
}

export function call(task: Task, cell: CommandCell, args: string[], flags: number): Outcome {
  if (task.tracing && !traceCall(task, [cell.name, ...args])) return task.status;
  if (task.options.keyword && !cell.builtin && args.some((word) => KEYWORD.test(word)))
    return callWithKeywords(task, cell, args, flags);
  task.lastArgument = args.length > 0 ? args[args.length - 1] : cell.name;
  const callee = task.scope.namespace ? findFunction(task, cell.name) : cell.function;
  if (callee?.info.scoped === false) letAssignmentsLast(task, flags);
  if (callee) return functionFrame(task, callee, args, (flags & CallFlag.Tested) !== 0);
  if (cell.builtin && !cell.autoloads) return callBuiltin(task, cell.builtin, args, flags);
  return callElsewhere(task, cell, args, flags);
}

/** Whether code that was compiled in line may stand for a call of this command. */
export function isStock(task: Task, cell: CommandCell): boolean {
  return cell.builtin?.stock === true && !cell.function && !cell.autoloads && !task.tracing && !task.scope.namespace;
}

const KEYWORD = /^([A-Za-z_]\w*)=(.*)$/s;

/** Under `set -k`, an argument that looks like an assignment is one. */
function* callWithKeywords(task: Task, cell: CommandCell, args: string[], flags: number): Steps {
  const depth = task.undos.push([]) - 1;
  try {
    for (const [, name, value] of args.flatMap((word) => [KEYWORD.exec(word)].filter((match) => match !== null))) {
      assignUntilLeave(task, task.scope.lookup(name), (variable) => assign(task, variable, value));
    }
    return yield* complete(
      call(
        task,
        cell,
        args.filter((word) => !KEYWORD.test(word)),
        flags,
      ),
    );
  } finally {
    task.leaveTo(depth);
  }
}

export function findFunction(task: Task, name: string): ShellFunction | undefined {
  const { commands } = task.machine;
  const { namespace } = task.scope;
  return (namespace && commands.find(`${namespace.fullName}.${name}`)?.function) ?? commands.find(name)?.function;
}

/** The function that `variable.name` stands for, and its variable. */
export function findMethod(task: Task, name: string): { callee: ShellFunction; self: Variable } | undefined {
  const dot = name.lastIndexOf('.');
  const named = dot > 0 && !name.includes('/') ? findVariable(task, name.slice(0, dot)) : undefined;
  const self = named && resolve(task, named);
  const last = name.slice(dot + 1);
  const callee = self && (self.traits.functions?.get(last) ?? self.owner.traits.functions?.get(last));
  return callee && { callee, self };
}

/** An error ends a builtin with its status. That of a special one goes on unwinding, unless it is run by `command`. */
export function callBuiltin(
  task: Task,
  builtin: Builtin,
  args: string[],
  flags: number,
  initializer?: Initializer,
): number | Steps {
  try {
    const outcome = builtin.run(task, args, flags, initializer);
    return typeof outcome === 'number' ? outcome : guard(task, builtin, args, outcome, flags);
  } catch (error) {
    return recover(task, builtin, args, error, flags);
  }
}

function* guard(task: Task, builtin: Builtin, args: string[], steps: Steps, flags: number): Steps {
  try {
    return yield* steps;
  } catch (error) {
    return recover(task, builtin, args, error, flags);
  }
}

function recover(task: Task, { name }: Builtin, args: string[], error: unknown, flags: number): number {
  if (!(error instanceof ScriptError)) throw error;
  report(task, error, name, args);
  error.special = SPECIAL_BUILTINS.has(name) && !(flags & CallFlag.Assigns);
  if ((SPECIAL_BUILTINS.has(name) || flags & CallFlag.Assigns) && !(flags & CallFlag.Lenient)) throw error;
  return error.status;
}

/** Loads the function or type that FPATH has under `name`, and gives a status, or nothing if there is no such file. */
export function* autoload(task: Task, cell: CommandCell): Steps<number | undefined> {
  const file = findFunctionFile(task, cell.name);
  if (file === undefined) return undefined;
  const { status } = task;
  task.machine.commands.update(cell.name, { autoloads: false });
  yield* sourceFile(task, file, task.invocation, true, task.scope.namespace ? task.scope : task.machine.globalScope);
  task.status = status;
  if (!findFunction(task, cell.name) && !cell.type && !findMethod(task, cell.name)) {
    warn(task, `function, built-in or type definition for ${cell.name} not found in ${file}`);
    return CANNOT_EXECUTE;
  }
  return 0;
}

function* callElsewhere(task: Task, cell: CommandCell, args: string[], flags: number): Steps {
  const { name } = cell;
  const tested = (flags & CallFlag.Tested) !== 0;
  const method = name.includes('.') ? findMethod(task, name) : undefined;
  if (method) return (yield functionFrame(task, method.callee, args, tested, method.self)) as number;
  const guest = task.machine.tcl?.command(name);
  if (guest) return yield* complete(callBuiltin(task, guest, args, flags));
  const program = cell.autoloads && findFunctionFile(task, name) ? undefined : findProgram(task, cell);
  const loaded = program === undefined ? yield* autoload(task, cell) : undefined;
  if (loaded !== undefined) return loaded || (yield* complete(call(task, cell, args, flags)));
  if (cell.builtin) return yield* complete(callBuiltin(task, cell.builtin, args, flags));
  return yield* callProgram(task, name, program, args, flags);
}

/** `program` is what a search for `name` found. */
export function* callProgram(
  task: Task,
  name: string,
  program: string | undefined,
  args: string[],
  flags: number,
  path = searchPath(task),
): Steps {
  if (task.options.restricted && name.includes('/')) {
    warn(task, `${name}: restricted`);
    return 1;
  }
  const file = program ?? findNonProgram(task, name, path);
  if (file !== undefined) return yield* runProgram(task, file, [name, ...args], (flags & CallFlag.Final) !== 0);
  const hint = task.machine.commands.suggest(name);
  warn(task, `${name}: not found${hint === undefined ? '' : `; did you mean ${hint}?`}`);
  return NOT_FOUND;
}
