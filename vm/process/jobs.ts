// Keeps, finds, signals and describes the jobs of a task.
import { ESRCH, SIGKILL } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import type { RealFile } from '../io/files.ts';
import { Task } from '../tasks/task.ts';
import type { Job, Process } from './children.ts';
import { outcomeOf } from './life.ts';
import { signalDescription } from './signals.ts';

/** Above any pid that Linux gives, so that the number of a job which is only a task can never reach a process. */
export const FIRST_VIRTUAL_PID = 2 ** 22 + 1;
/** How many ended jobs keep their status for `wait`. */
const REMEMBERED_JOBS = 4096;
const RUNNING = ' Running';

/** Gives the job's number, which is the lowest that is free. */
export function addJob(task: Task, job: Omit<Job, 'number' | 'owner'>): number {
  const jobs = task.jobs.filter(
    (job, index) => job.owner === task && (!job.process.done || index >= task.jobs.length - REMEMBERED_JOBS),
  );
  const taken = new Set(jobs.map((job) => job.number));
  let number = 1;
  while (taken.has(number)) number++;
  task.jobs = [...jobs, { ...job, number, owner: task }];
  return number;
}

export function addSubstitutionJob(task: Task, process: Task, pipe: RealFile): void {
  const kept = task.substitutionJobs.filter((job) => !hasEnded(job) || job.process.pid === task.lastJob);
  task.substitutionJobs = [...kept, { number: 0, text: '', process, pipe, ownGroup: false, owner: task }];
}

/** The job that a pid, `%n`, `%+`, `%-`, `%prefix` or `%?text` names. */
export function findJob({ jobs, substitutionJobs }: Task, name: string): Job | undefined {
  if (name[0] !== '%') return [...substitutionJobs, ...jobs].findLast((job) => `${job.process.pid}` === name);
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
  if (job?.deliver && (pid < 0 || pid >= FIRST_VIRTUAL_PID)) return job.deliver(signal);
  if (job instanceof Task && job.successor)
    return job.successor.done ? -ESRCH : posix().kill(job.successor.pid, signal);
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

export const hasEnded = ({ process }: Job): boolean => process.done && outcomeOf(process).done;

function stateOf(job: Job): string {
  const { status, signal } = outcomeOf(job.process);
  if (job.process.stoppedBy !== undefined) return signalDescription(job.process.stoppedBy);
  if (!hasEnded(job)) return RUNNING;
  return signal === undefined ? ` Done${status === 0 ? '' : `(${status})`}` : signalDescription(signal);
}

/** Whether it has stopped or ended since the user last heard of it. */
export function hasNews(job: Job): boolean {
  const state = stateOf(job);
  if (state === RUNNING) job.shownState = undefined;
  return state !== RUNNING && state !== job.shownState;
}

/** A line for each job. The user has then heard of them, and those that have ended leave the table. */
export function describeJobs(task: Task, shown: readonly Job[], withPid = false): string[] {
  const lines = shown.map((job) => {
    const mark = job === task.jobs.at(-1) ? '+' : job === task.jobs.at(-2) ? '-' : ' ';
    const text = job.detached && task.options.interactive ? `${job.text} &` : job.text;
    job.shownState = stateOf(job);
    return `[${job.number}] ${mark} ${withPid ? `${job.process.pid}\t` : ''}${job.shownState.padEnd(25)}${text}`;
  });
  forgetJobs(task, shown.filter(hasEnded));
  return lines;
}

/** Tells of the jobs that have stopped or ended. `wait` can still have the status of each by its pid. */
export function reportJobs(task: Task, except?: Process): void {
  const changed = task.jobs.filter((job) => job.process !== except && hasNews(job)).reverse();
  task.reportedJobs = [...task.reportedJobs, ...changed.filter(hasEnded)].slice(-REMEMBERED_JOBS);
  for (const line of describeJobs(task, changed)) if (task.options.monitor) task.write(2, `${line}\n`);
}
