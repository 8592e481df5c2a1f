// What happens between two commands, and while one waits: traps, errexit, fatal signals, output that has backed up.

import { SIGCHLD, SIGINT, SIGQUIT } from '../../native/posix/constants.ts';
import { deathBy, Exit, Return, ScriptError, SIGNAL_STATUS } from '../errors.ts';
import { warn } from '../messages.ts';
import { CodeFrame, FrameKind, type Steps, type Wait } from '../tasks/frame.ts';
import { normalize } from '../tasks/stack.ts';
import type { Task } from '../tasks/task.ts';
import type { Process } from './children.ts';
import { signalName } from './signals.ts';

/** Runs a trap's action and gives its status. `$?` is as it was, inside and afterwards. */
export function* runTrap(task: Task, name: string, action: string): Steps {
  const { status } = task;
  task.runningTraps.push({ name, status });
  try {
    // A failure inside the trap of a signal is not one of the script.
    return (yield handlerFrame(task, action, name !== 'EXIT')) as number;
  } catch (thrown) {
    return handlerStatus(task, thrown, false);
  } finally {
    task.runningTraps.pop();
    task.status = status;
  }
}

/** The text of a trap or a callback runs in the current scope. */
export function handlerFrame(task: Task, text: string, tested = false): CodeFrame {
  return CodeFrame.within(task, FrameKind.Handler, task.machine.compile(text), tested);
}

/** An error in a handler ends only the handler, as does a `return` if it `stopsReturn`. Anything else goes on. */
export function handlerStatus(task: Task, thrown: unknown, stopsReturn: boolean): number {
  const ending = normalize(task, thrown);
  if (ending instanceof ScriptError || (stopsReturn && ending instanceof Return)) return ending.status;
  throw ending;
}

/** Acts on the signals that have arrived, and gives the last one that a trap took. */
export function* handleSignals(task: Task): Steps<number | undefined> {
  let trapped: number | undefined;
  for (;;) {
    // A signal whose trap is running waits for that to end.
    const index = task.pendingSignals.findIndex(
      (signal) => !task.runningTraps.some(({ name }) => name === signalName(signal)),
    );
    if (index < 0) return trapped;
    const [signal] = task.pendingSignals.splice(index, 1);
    if (task.traps.ignores(signal)) continue;
    const action = task.traps.action(signal);
    if (action === undefined) throw deathBy(signal);
    if (task.traps.callers.has(signal)) {
      task.machine.signal(task, signal);
      throw new Return(SIGNAL_STATUS + signal, true);
    }
    const job = signal === SIGCHLD ? task.changedJobs.shift() : undefined;
    const { status, lastJob } = task;
    // The CHLD trap sees the job's number and status as `$!` and `$?`.
    if (job) [task.status, task.lastJob] = [job.stoppedBy ? SIGNAL_STATUS + job.stoppedBy : job.status, job.pid];
    yield* runTrap(task, signalName(signal), action);
    if (job) [task.status, task.lastJob] = [status, task.lastJob === job.pid ? lastJob : task.lastJob];
    trapped = signal;
  }
}

/** Waits once, running traps meanwhile. Gives the signal, if one was trapped. The caller must look again either way. */
export function* waitFor(task: Task, wait: Wait): Steps<number | undefined> {
  const early = task.pendingSignals.length > 0 ? yield* handleSignals(task) : undefined;
  if (early !== undefined) return early;
  yield wait;
  return task.pendingSignals.length > 0 ? yield* handleSignals(task) : undefined;
}

/** Waits for something in the foreground. Traps wait too; only a signal that ends the shell cuts this short. */
export function* waitUntil(task: Task, until: () => boolean): Steps<void> {
  const wait = { until };
  while (!until()) {
    task.dieOfFatalSignal();
    yield wait;
  }
}

/** Waits for a program. The terminal's signals reach it too, and end the shell only if they end the program. */
export function* waitForProgram(task: Task, program: Pick<Process, 'done' | 'signal'>): Steps<void> {
  const { options, traps } = task;
  const deferred = [SIGINT, SIGQUIT].filter((signal) => traps.action(signal) === undefined);
  const held = (signal: number): boolean => deferred.includes(signal);
  let interrupted = false;
  yield* waitUntil(task, () => {
    if (task.pendingSignals.some(held)) {
      interrupted = true;
      task.pendingSignals = task.pendingSignals.filter((signal) => !held(signal));
    }
    return program.done;
  });
  const { signal = 0 } = program;
  if ((options.interactive ? signal === SIGINT : interrupted) && held(signal)) throw deathBy(signal);
}

/** Waits until the kernel has taken everything that was written to the task's files. */
export function* drainOutput(task: Task): Steps<void> {
  task.machine.io.settle();
  const isCongested = (): boolean => task.files.descriptors.some((entry) => entry?.file.congested);
  if (isCongested()) yield* waitUntil(task, () => !isCongested());
}

/** The steps that are due after a command, if any are. `failed`: it failed where that counts as an error. */
export function afterCommand(task: Task, failed: boolean): Steps<void> | undefined {
  task.machine.collectSignals();
  if (failed && task.owner) task.lastFailure = task.code?.place;
  const matters = failed && (task.options.errexit || task.traps.error !== undefined);
  return task.attention || matters ? attend(task, matters) : undefined;
}

function* attend(task: Task, failed: boolean): Steps<void> {
  const { congested, status } = task;
  if (task.outOfMemory) {
    task.outOfMemory = false;
    warn(task, 'out of memory');
    throw new Exit(1);
  }
  task.congested = undefined;
  if (congested) yield* waitUntil(task, () => !congested.congested);
  if (task.machine.events.overdue && task.isMain) yield* task.machine.events.catchUp();
  yield* handleSignals(task);
  task.attention = task.pendingSignals.length > 0 || task.congested !== undefined;
  if (!failed) return;
  const action = task.traps.error;
  if (action && !task.runningTraps.some(({ name }) => name === 'ERR')) yield* runTrap(task, 'ERR', action);
  if (task.options.errexit) throw new Exit(status);
}
