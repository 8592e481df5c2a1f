// Finds and signals the jobs of a task.
import { ESRCH, SIGKILL } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { Task } from '../tasks/task.ts';
import type { Job } from './children.ts';

/** The job that a pid, `%n`, `%+`, `%-`, `%prefix` or `%?text` names. */
export function findJob({ jobs }: Task, name: string): Job | undefined {
  if (name[0] !== '%') return jobs.findLast((job) => `${job.process.pid}` === name);
  const rest = name.slice(1);
  if (/^[%+]?$/.test(rest)) return jobs.at(-1);
  if (rest === '-') return jobs.at(-2);
  if (/^\d+$/.test(rest)) return jobs.find((job) => job.number === Number(rest));
  return jobs.findLast((job) => (rest[0] === '?' ? job.text.includes(rest.slice(1)) : job.text.startsWith(rest)));
}

export function forgetJobs(task: Task, gone: readonly Job[]): void {
  const set = new Set(gone);
  task.jobs = task.jobs.filter((job) => !set.has(job));
}

/** Like kill(2), but it knows the jobs that are only tasks, and never signals a host. Gives 0 or a negated errno. */
export function sendSignal(task: Task, pid: number, signal: number): number {
  const { machine } = task;
  machine.io.settle();
  machine.collectSignals();
  const job = findJob(task, `${Math.abs(pid)}`)?.process;
  const target =
    job instanceof Task ? job : pid === machine.pid && !machine.host.ownsProcess ? machine.main : undefined;
  if (target === undefined) return job?.done ? -ESRCH : posix().kill(pid, signal);
  if (target.done) return -ESRCH;
  if (signal === SIGKILL) target.configure(target.options, target.traps.with(0, undefined).with(SIGKILL, undefined));
  if (signal !== 0) machine.signal(target, signal);
  return 0;
}

export function signalJob(task: Task, { process, ownGroup }: Job, signal: number): number {
  return sendSignal(task, ownGroup ? -process.pid : process.pid, signal);
}
