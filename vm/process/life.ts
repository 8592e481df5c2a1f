// A task from start to end: its work, its EXIT trap, and letting go of what it holds.

import { SIGHUP, SIGKILL } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { Exit, Return, ScriptError, SIGNAL_STATUS } from '../errors.ts';
import { reportLostWrite } from '../io/table.ts';
import { CodeFrame, type Steps } from '../tasks/frame.ts';
import { normalize } from '../tasks/stack.ts';
import type { Task } from '../tasks/task.ts';
import type { Process } from './children.ts';
import { forkTask, leaveTasksBehind } from './fork.ts';
import { runTrap, waitForProgram, waitUntil } from './traps.ts';

export function startTask(task: Task, work: CodeFrame | Steps): void {
  task.machine.scheduler.start(task, life(task, work));
}

/** Takes the task's status from whatever ended its work. */
export function absorb(task: Task, thrown: unknown): void {
  const ending = normalize(task, thrown);
  if (ending instanceof Exit || ending instanceof Return || ending instanceof ScriptError) task.status = ending.status;
  task.signal = ending instanceof Exit ? ending.signal : undefined;
}

function* life(task: Task, work: CodeFrame | Steps): Steps<void> {
  try {
    if (task.pendingSignals.includes(SIGKILL)) task.dieOfFatalSignal();
    task.status = work instanceof CodeFrame ? ((yield work) as number) : yield* work;
  } catch (thrown) {
    absorb(task, thrown);
  }
  const action = task.successor || task.signal === SIGKILL ? undefined : task.traps.exit;
  if (action) {
    task.configure(task.options, task.traps.with(0, undefined));
    try {
      yield* runTrap(task, 'EXIT', action);
    } catch (thrown) {
      absorb(task, thrown);
    }
  }
  task.leaveTo(0);
  if (task.isMain) for (const action of task.machine.atExit) action();
  if (task.isMain) task.machine.io.settle();
  closeFiles(task);
  task.directory.file.release();
  task.coprocess?.giveUp(task);
  if (task.status < 0 || task.status > SIGNAL_STATUS * 2) task.status &= 0xff;
  task.done = true;
  if (task.pid !== 0) task.machine.children.announce(task);
  if (task.isMain && task.machine.host.ownsProcess) endProcess(task);
}

/** Standard error goes last, to tell of output that the others have lost. */
function closeFiles(task: Task): void {
  const { files } = task;
  files.closeAll(2);
  reportLostWrite(task);
  files.closeAll();
  reportLostWrite(task);
}

function endProcess(task: Task): never {
  const { machine, signal } = task;
  const { scheduler, io } = machine;
  if (signal !== undefined) {
    scheduler.tasks = [];
    // A reader that has stopped reading must not keep a killed shell alive.
    scheduler.poll(false);
    posix().dieOf(signal);
  }
  if (!leaveTasksBehind(machine, task)) {
    task.nesting++;
    scheduler.runUntil(() => scheduler.tasks.every((other) => other.nesting > 0) && !io.congested);
  }
  const last = outcomeOf(task);
  scheduler.runUntil(() => last.done);
  const bySignal = last.status > SIGNAL_STATUS;
  return posix().exit(bySignal ? 128 + last.status - SIGNAL_STATUS : last.status & 0xff);
}

/** The process whose status is that of `process`: the program or fork that took a task's place, if one did. */
export function outcomeOf(process: Process): Process {
  return (process as Partial<Task>).successor ?? process;
}

/** Waits for a subshell in the foreground, and gives its status. */
export function* join(task: Task, child: Task): Steps {
  try {
    yield* waitUntil(task, () => child.done);
  } catch (ending) {
    // With no signal, it comes from a callback.
    if (ending instanceof Exit) task.machine.signal(child, ending.signal ?? SIGHUP);
    throw ending;
  }
  if (child.successor) yield* waitForProgram(task, child.successor);
  return outcomeOf(child).status;
}

/** Gives a subshell a process of its own, for it to be signalled apart from its parent. */
export function* becomeProcess(task: Task): Steps<void> {
  const isTied = task.sharesVariables || task.nesting > 0 || task.sharedSubstitutions > 0;
  if (task.isMain || isTied || task.pid !== 0 || !task.machine.host.canFork) return;
  if (forkTask(task) === undefined) return;
  task.versions.discard(task.layer);
  // In the parent the task has left the scheduler, so this is never resumed.
  yield { until: () => false };
}
