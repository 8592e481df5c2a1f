// The builtins that act on background jobs.
import { SIGCHLD, SIGCONT, SIGSTOP } from '../../native/posix/constants.ts';
import { fail, SIGNAL_STATUS } from '../../vm/errors.ts';
import { Child, type Job } from '../../vm/process/children.ts';
import { describeJobs, findJob, forgetJobs, hasEnded, hasNews, sendSignal, signalJob } from '../../vm/process/jobs.ts';
import { outcomeOf } from '../../vm/process/life.ts';
import { NOT_FOUND, reportDeath } from '../../vm/process/programs.ts';
import { waitFor } from '../../vm/process/traps.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { Task } from '../../vm/tasks/task.ts';
import { builtin, output, outputLines } from '../builtin.ts';

/** Gives the job's status, or nothing but the signal if a trap cut the wait short. */
function* awaitJob(task: Task, job: Job): Steps<{ status: number; interrupted: boolean }> {
  // Without job control, a stopped job is still waited for.
  const until = (): boolean => hasEnded(job) || (task.options.monitor && job.process.stoppedBy !== undefined);
  task.machine.collectSignals();
  while (!until()) {
    const signal = yield* waitFor(task, { until });
    if (signal !== undefined && signal !== SIGCHLD) return { status: SIGNAL_STATUS + signal, interrupted: true };
  }
  if (!hasEnded(job) && job.process.stoppedBy !== undefined)
    return { status: SIGNAL_STATUS + job.process.stoppedBy, interrupted: false };
  forgetJobs(task, [job]);
  return { status: outcomeOf(job.process).status, interrupted: false };
}

/** A process substitution cannot end while the shell holds its pipe, so that one is left out. */
function awaitedByDefault({ jobs, substitutionJobs }: Task): Job[] {
  return [...jobs.filter(({ disowned }) => !disowned), ...substitutionJobs.filter(({ pipe }) => pipe?.closing)];
}

const wait = builtin({
  name: 'wait',
  summary: 'wait for jobs to end',
  options: {},
  operands: '[job ...]',
  *run({ task, operands }) {
    let last = 0;
    for (const job of operands.length === 0
      ? awaitedByDefault(task)
      : operands.map(
          (name) => findJob(task, name) ?? task.reportedJobs.findLast(({ process }) => `${process.pid}` === name),
        )) {
      if (job?.owner !== task) {
        last = NOT_FOUND;
        continue;
      }
      const { status, interrupted } = yield* awaitJob(task, job);
      if (interrupted) return operands.length === 0 ? 1 : status;
      if (operands.length > 0) reportDeath(task, outcomeOf(job.process), 'wait: ');
      last = status;
    }
    return operands.length === 0 ? 0 : last;
  },
});

function named(task: Task, names: string[], otherwise: readonly Job[]): readonly Job[] {
  return names.length === 0 ? otherwise : names.map((name) => findJob(task, name) ?? fail(`${name}: no such job`));
}

const jobs = builtin({
  name: 'jobs',
  summary: 'show the state of jobs',
  options: {
    long: { flag: 'l', help: 'add the process id' },
    changed: { flag: 'n', help: 'only those that have stopped or ended' },
    pids: { flag: 'p', help: 'only the process id' },
  },
  operands: '[job ...]',
  run({ task, options, operands }) {
    task.machine.children.reap();
    // Scripts count these lines to learn what still runs, so only job control tells of what has ended.
    const listed = task.jobs.filter((job) => !hasEnded(job) || (task.options.monitor && job.owner === task));
    const shown = named(task, operands, listed.reverse()).filter((job) => !options.changed || hasNews(job));
    return outputLines(
      task,
      options.pids ? shown.map((job) => `${job.process.pid}`) : describeJobs(task, shown, options.long),
    );
  },
});

function toResume(task: Task, names: string[]): readonly Job[] {
  if (!task.options.monitor) fail('no job control');
  return names.length === 0 ? [findJob(task, '%+') ?? fail('no such job')] : named(task, names, []);
}

function proceed(task: Task, job: Job): void {
  signalJob(task, job, SIGCONT);
  if (job.process instanceof Child) job.process.stoppedBy = undefined;
  job.shownState = undefined;
}

const bg = builtin({
  name: 'bg',
  summary: 'resume jobs in the background',
  options: {},
  operands: '[job ...]',
  run({ task, operands }) {
    for (const job of toResume(task, operands)) {
      output(task, `[${job.number}]\t${job.text}&\n`);
      proceed(task, job);
    }
    return 0;
  },
});

const fg = builtin({
  name: 'fg',
  summary: 'resume jobs in the foreground',
  options: {},
  operands: '[job ...]',
  *run({ task, operands }) {
    let status = 0;
    for (const job of toResume(task, operands)) {
      output(task, `${job.text}\n`);
      const { control } = task.machine;
      if (control?.startsJob(task) && job.ownGroup && !(job.process instanceof Task)) {
        status = yield* control.resume(task, job);
        if (hasEnded(job)) reportDeath(task, job.process);
      } else {
        proceed(task, job);
        ({ status } = yield* awaitJob(task, job));
      }
    }
    return status;
  },
});

const disown = builtin({
  name: 'disown',
  summary: 'let jobs outlive the shell',
  options: {},
  operands: '[job ...]',
  run({ task, operands }) {
    for (const job of named(task, operands, task.jobs.slice(-1))) job.disowned = true;
    return 0;
  },
});

const suspend = builtin({
  name: 'suspend',
  summary: 'stop the shell until it is continued',
  options: {},
  run({ task }) {
    if (task.options.login_shell) fail('cannot suspend a login shell');
    if (!task.machine.host.ownsProcess) fail('cannot suspend an embedded shell');
    return sendSignal(task, task.machine.pid, SIGSTOP) === 0 ? 0 : 1;
  },
});

export const jobBuiltins = [wait, jobs, bg, fg, disown, suspend];
