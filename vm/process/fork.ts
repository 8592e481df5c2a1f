// Turns tasks into real processes, where only a process will do. Nothing else in the shell forks.
import { posix } from '../../native/posix/index.ts';
import { fail, reason } from '../errors.ts';
import type { OpenFile, RealFile } from '../io/files.ts';
import type { Machine } from '../machine.ts';
import type { Task } from '../tasks/task.ts';
import type { Child } from './children.ts';

/** Turns that tasks get to finish by themselves, as a writer to a closed pipe does, before they cost a fork. */
const LAST_TURNS = 16;

function heldFiles({ files, coprocess }: Task): OpenFile[] {
  const descriptors = [...files.descriptors, ...[...files.saved].map((saved) => saved.descriptor)];
  return [...descriptors.map((entry) => entry?.file), coprocess?.fromProcess].flatMap((file) => file ?? []);
}

/** In the child: closes every file that `task` does not hold, and recounts those that it does. */
function keepOnlyFilesOf(task: Task): void {
  const { io, scheduler } = task.machine;
  const { descriptors, saved } = task.files;
  const counts = new Map<RealFile, number>([[task.directory.file, 1]]);
  for (const file of heldFiles(task)) counts.set(file.real(), (counts.get(file.real()) ?? 0) + 1);
  descriptors.forEach((entry, number) => {
    descriptors[number] = entry && { ...entry, file: entry.file.real() };
  });
  for (const entry of saved) entry.descriptor &&= { ...entry.descriptor, file: entry.descriptor.file.real() };
  for (const file of io.open) {
    file.disown();
    if (counts.has(file)) file.resetReferences(counts.get(file) as number);
    else file.abandon();
  }
  scheduler.watchers.clear();
}

/**
 * Moves a task to a new process, in which it is the main one. Gives the child in the parent, where the task has ended,
 * and nothing in the child.
 */
export function forkTask(task: Task): Child | undefined {
  const { machine } = task;
  const { scheduler, versions } = machine;
  for (const file of heldFiles(task)) file.real().shared = true;
  machine.io.settle();
  const pid = posix().fork();
  if (pid > 0 && task.leadsGroup) posix().setGroup(pid, pid);
  if (pid >= 0 && task.group) machine.control?.place(task.group, pid || posix().pid());
  if (pid !== 0) {
    for (const entry of [...task.files.saved]) entry.undo(task);
    task.files.closeAll();
    task.directory.file.release();
    task.done = true;
    scheduler.remove(task);
    if (pid < 0) fail(`cannot fork ${reason(pid)}`);
    const child = machine.children.add(pid);
    task.group?.add(child);
    task.successor = child;
    return child;
  }
  if (task.leadsGroup) posix().setGroup(0, 0);
  task.leadsGroup = false;
  machine.tier.optimizer.holdBack('off');
  task.coprocess = task.coprocess?.inheritedBy(task);
  for (const letGo of machine.afterFork.splice(0)) letGo();
  keepOnlyFilesOf(task);
  for (const other of scheduler.tasks) other.done = other !== task;
  scheduler.tasks = [task];
  machine.children.live.clear();
  machine.main = task;
  versions.activate(task.layer);
  versions.collapse();
  return undefined;
}

/**
 * Before the process exits or execs: lets the tasks other than `main` finish in a process of their own, as
 * `{ sleep 1; print late >file; } | true` needs. Tells whether none is left here.
 */
export function leaveTasksBehind(machine: Machine, main: Task): boolean {
  const { scheduler, io, children, versions } = machine;
  const others = (): boolean => scheduler.tasks.some((task) => task !== main && task.nesting === 0);
  main.nesting++;
  for (let turn = 0; turn < LAST_TURNS && others() && scheduler.runOne(); turn++);
  io.settle();
  if (!others()) scheduler.runUntil(() => !io.congested);
  main.nesting--;
  versions.activate(main.layer);
  if (!others()) return true;
  if (!machine.host.canFork) return false;
  if (posix().fork() !== 0) return true;

  for (const letGo of machine.afterFork.splice(0)) letGo();
  scheduler.remove(main);
  main.leaveTo(0);
  main.files.closeAll();
  for (const child of children.live) children.watch(child);
  scheduler.runUntil(() => {
    if (!others()) io.settle();
    return !others() && !io.congested;
  });
  return posix().exit(0);
}
