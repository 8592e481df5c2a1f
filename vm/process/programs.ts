// Starts external programs, with a task's descriptors, directory, limits and exported variables.
import {
  EISDIR,
  ENOENT,
  ENOEXEC,
  ENOTDIR,
  O_RDONLY,
  S_IFDIR,
  S_IFMT,
  SIGINT,
  SIGPIPE,
} from '../../native/posix/constants.ts';
import { posix, type SpawnRequest } from '../../native/posix/index.ts';
import { Exit, reason } from '../errors.ts';
import type { OpenFile } from '../io/files.ts';
import { openNow, statPath } from '../io/open.ts';
import { warn } from '../messages.ts';
import type { Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { decode } from '../text/bytes.ts';
import { readText } from '../variables/access.ts';
import { Flag } from '../variables/variable.ts';
import type { Child, Process } from './children.ts';
import { leaveTasksBehind } from './fork.ts';
import { signalDescription } from './signals.ts';
import { drainOutput, waitForProgram } from './traps.ts';

export const CANNOT_EXECUTE = 126;
export const NOT_FOUND = 127;

export function exportedEnvironment(task: Task): string[] {
  const entries = [...task.machine.host.foreignEnvironment];
  for (const variable of task.scope.visible()) {
    if ((variable.flags & (Flag.Export | Flag.Compound)) !== Flag.Export) continue;
    const name = variable.key as string;
    const text = name === '_' || name.startsWith('.') ? undefined : readText(task, variable);
    if (text !== undefined) entries.push(`${name}=${text}`);
  }
  return entries;
}

function requestFor(task: Task, path: string, args: string[], environment: string[]): SpawnRequest {
  const descriptors = Array.from(task.files.descriptors, (descriptor) => {
    if (descriptor === undefined || descriptor.closeOnExec) return -1;
    const file = descriptor.file.real();
    file.shared = true;
    return file.fd;
  });
  return {
    path,
    args,
    environment,
    descriptors,
    directory: task.cwd,
    umask: task.umask,
    limits: [...task.limits],
    ignoredSignals: task.traps.ignoredSignals(),
    group: task.leadsGroup ? 0 : undefined,
  };
}

/** Starts a program, as part of the task's job if it has one. Gives a negated errno if that fails. */
function startChild(task: Task, request: SpawnRequest): Child | number {
  const { group, machine } = task;
  const pid = launch(task, group ? { ...request, ...machine.control?.placement(group) } : request, posix().spawn);
  if (pid < 0 && group) machine.control?.assignTerminal();
  if (pid < 0) return pid;
  const child = machine.children.add(pid);
  group?.add(child);
  return child;
}

/** The words of a `#!` line that ends in CRLF, where the kernel has taken the carriage return for part of the name. */
function interpreterBeforeReturn(task: Task, path: string): string[] | undefined {
  const file = openNow(task, path, O_RDONLY);
  if (typeof file === 'number') return undefined;
  const { reader } = file.real();
  const start = reader.fill() > 0 ? decode(reader.bytes, reader.start, reader.end) : '';
  file.release();
  return /^#![ \t]*(\S+)\r\n/.exec(start)?.slice(1);
}

/** Tries `start`; a file that the kernel cannot run is a script for a new shell. Gives a pid or a negated errno. */
function launch(task: Task, request: SpawnRequest, start: (request: SpawnRequest) => number): number {
  task.machine.io.display?.beforeProgram(task);
  const result = start(request);
  if (result !== -ENOEXEC && result !== -ENOENT) return result;
  const runner =
    result === -ENOEXEC ? [task.machine.host.shellPath, '--'] : interpreterBeforeReturn(task, request.path);
  if (runner === undefined) return result;
  return start({ ...request, path: runner[0], args: [...runner, request.path, ...request.args.slice(1)] });
}

/** Starts a program with just these standard files, as Tcl's `exec` does. Gives a pid or a negated errno. */
export function spawnProgram(
  task: Task,
  path: string,
  args: string[],
  files: (OpenFile | undefined)[],
  changes?: Partial<SpawnRequest>,
): number {
  const descriptors = files.map((file) => (file ? Object.assign(file.real(), { shared: true }).fd : -1));
  return launch(
    task,
    { ...requestFor(task, path, args, exportedEnvironment(task)), descriptors, ...changes },
    posix().spawn,
  );
}

function failure(task: Task, path: string, name: string, error: number): number {
  const missing = error === -ENOENT || error === -ENOTDIR;
  const isDirectory = ((statPath(task, path)?.mode ?? 0) & S_IFMT) === S_IFDIR;
  warn(task, missing ? `${name}: not found` : `${name}: cannot execute ${reason(isDirectory ? -EISDIR : error)}`);
  return missing ? NOT_FOUND : CANNOT_EXECUTE;
}

export function reportDeath(task: Task, { pid, signal }: Process, prefix = ''): void {
  if (signal === undefined || signal === SIGINT || signal === SIGPIPE) return;
  if (task.options.interactive) task.write(2, `${signalDescription(signal)}\n`);
  else warn(task, `${prefix}${pid}: ${signalDescription(signal)}`);
}

/** Runs a program and gives its status. If it is `final`, it may take the task's place instead. */
export function* runProgram(task: Task, path: string, args: string[], final: boolean): Steps {
  const { control } = task.machine;
  if (control?.startsJob(task)) return yield* control.asJob(task, runProgram(task, path, args, false));
  const environment = [`_=${path}`, ...exportedEnvironment(task)];
  const mustStay = task.traps.armed || (task.isMain && task.machine.mustOutlivePrograms);
  if (final && !mustStay) return yield* becomeProgram(task, path, args, environment);
  yield* drainOutput(task);
  const child = startChild(task, requestFor(task, path, args, environment));
  if (typeof child === 'number') return failure(task, path, args[0], child);
  const followed = control && task.group && task.isMain ? yield* control.follow(task, task.group, [child]) : undefined;
  if (followed === undefined) yield* waitForProgram(task, child);
  reportDeath(task, child);
  return followed ?? child.status;
}

/** `exec`: ends the task, with the program as its successor. Returns only if the program cannot start. */
export function* becomeProgram(task: Task, path: string, args: string[], environment: string[]): Steps {
  const { machine } = task;
  yield* drainOutput(task);
  const request = requestFor(task, path, args, environment);
  const replacesProcess = task.isMain && machine.host.ownsProcess && leaveTasksBehind(machine, task);
  const child = replacesProcess ? launch(task, request, posix().exec) : startChild(task, request);
  if (typeof child === 'number') return failure(task, path, args[0], child);
  task.successor = child;
  throw new Exit(0);
}
