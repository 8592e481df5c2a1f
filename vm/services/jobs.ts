// Background jobs and co-processes. A program is started directly; shell code gets a fork where the host allows one.
import { O_RDONLY, SIGINT, SIGQUIT } from '../../native/posix/constants.ts';
import { findFunction } from '../commands/call.ts';
import { fail } from '../errors.ts';
import { openPipe } from '../io/files.ts';
import { openNow } from '../io/open.ts';
import { Child, type Process } from '../process/children.ts';
import { Coprocess, openOutputPipe } from '../process/coprocess.ts';
import { forkTask } from '../process/fork.ts';
import { addJob, FIRST_VIRTUAL_PID } from '../process/jobs.ts';
import { handleSignals, waitFor, waitUntil } from '../process/traps.ts';
import type { Block, Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { setting } from '../variables/access.ts';
import { connect, startSubshell } from './subshells.ts';
import type { Services } from './types.ts';

/** Milliseconds that a co-process gets to end before the next is refused. Scripts kill one and go straight on. */
const COPROCESS_GRACE = 1000;

function prepare(task: Task): Task {
  const child = task.fork();
  child.leadsGroup = task.options.monitor;
  child.group = undefined;
  const traps = child.leadsGroup ? child.traps : child.traps.with(SIGINT, '').with(SIGQUIT, '');
  child.configure({ ...child.options, monitor: false, interactive: false }, traps);
  return child;
}

function* launch(task: Task, child: Task, block: Block, text: string, name: string | undefined): Steps<Process> {
  const { machine } = task;
  const { scheduler, versions } = machine;
  const ownGroup = child.leadsGroup;
  startSubshell(child, block, task.code?.tested === true);
  const callee = name === undefined ? undefined : findFunction(task, name);
  if (name !== undefined && !callee && !machine.commands.get(name).builtin) yield { until: () => true };
  if (!child.done && machine.host.canFork) {
    machine.tier.anticipate(callee?.routine ?? block.routine, callee ? 0 : block.entry);
    if (forkTask(child) === undefined) scheduler.runUntil(() => false);
    versions.discard(child.layer);
  }
  const process = child.successor ?? child;
  if (process instanceof Child && task.options.bgnice) machine.control?.lowerPriority(process);
  if (process instanceof Child) process.isJob = true;
  else child.pid = FIRST_VIRTUAL_PID + machine.virtualPids++;
  const number = addJob(task, { text, process, ownGroup, detached: true });
  task.lastJob = process.pid;
  if (task.options.interactive && task.level === 0) task.write(2, `[${number}]\t${process.pid}\n`);
  task.status = 0;
  return process;
}

export const jobServices = {
  *Background(task, block: Block, text: string, name: string | undefined): Steps<void> {
    const limit = Number(setting(task, 'JOBMAX'));
    if (limit > 0) yield* waitUntil(task, () => task.jobs.filter((job) => !job.process.done).length < limit);
    if (limit > 0) yield* handleSignals(task);
    const child = prepare(task);
    // Without job control a job must not compete for the shell's own input, but a redirected input is its to read.
    const redirected =
      [...task.files.saved].some((saved) => saved.number === 0) || task.files.get(0) !== task.machine.standardInput;
    const nothing = task.options.monitor || redirected ? undefined : openNow(task, '/dev/null', O_RDONLY);
    if (typeof nothing === 'object') connect(child, 0, nothing.real());
    yield* launch(task, child, block, text, name);
  },

  *Coprocess(task, block: Block, text: string, name: string | undefined): Steps<void> {
    const old = task.coprocess;
    if (old?.toProcess) {
      const wait = { deadline: performance.now() + COPROCESS_GRACE, until: () => old.process.done };
      while (!old.process.done && performance.now() < wait.deadline) yield* waitFor(task, wait);
      if (!old.process.done) fail('process already exists');
    }
    const [childInput, toProcess] = openPipe(task.machine.io);
    const [fromProcess, childOutput] = openOutputPipe(task);
    old?.giveUp(task);
    const child = prepare(task);
    // Or each co-process that is a task would keep all the earlier ones in memory.
    child.coprocess = undefined;
    connect(child, 0, childInput);
    connect(child, 1, childOutput);
    task.coprocess = new Coprocess(task, yield* launch(task, child, block, text, name), { fromProcess, toProcess });
  },
} satisfies Services;
