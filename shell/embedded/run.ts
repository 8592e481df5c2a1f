// One request of the host, from the queue to the settling of its promise.
import { SIGKILL } from '../../native/posix/constants.ts';
import { Exit, type Place, ScriptError, SIGNAL_STATUS } from '../../vm/errors.ts';
import { absorb } from '../../vm/process/life.ts';
import { drainOutput, waitForProgram } from '../../vm/process/traps.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import type { Job, Result, RunOptions } from '../api.ts';
import { type ErrorCode, ShellError } from '../error.ts';
import { tcl } from '../personalities.ts';
import { LONGEST_TIMER } from './driver.ts';
import type { Engine } from './engine.ts';
import { DEFAULT_NAME } from './scripts.ts';
import { kill, terminate } from './stopping.ts';
import { Streams } from './streams.ts';

/** What a run does. It may give the run a name, and may return an error for the job to reject with. */
export type Work = (task: Task, run: Run) => Steps<number | Error>;

interface Stop {
  readonly code: ErrorCode;
  readonly message: string;
  readonly cause: unknown;
  readonly place: Place | undefined;
}

/** A failure quotes no more than this of standard error. */
const QUOTED_ERRORS = 1000;

export function failedJob(error: unknown): Job {
  const promise = Promise.reject<never>(error);
  return Object.assign(promise, { [Symbol.asyncIterator]: () => ({ next: () => promise }) });
}

function exitCodeOf(status: number): number {
  return status > SIGNAL_STATUS ? 128 + status - SIGNAL_STATUS : status & 0xff;
}

export class Run {
  readonly job: Job;
  name: string;
  /** The full path of the file that it runs, which errors give as `name`. */
  file: string | undefined = undefined;
  /** The task that is doing its work. */
  private task: Task | undefined = undefined;
  /** The same task once the work is over, when it must be left to finish. */
  private tidying: Task | undefined = undefined;
  private begun = false;
  /** The run that it began inside. */
  private outer: Run | undefined = undefined;
  private stopped: Stop | undefined = undefined;
  private deadline = Infinity;
  private timer: NodeJS.Timeout | undefined = undefined;
  private readonly streams: Streams;
  private settle!: (outcome: Result | Error) => void;

  constructor(
    readonly engine: Engine,
    private readonly work: Work,
    readonly options: RunOptions,
  ) {
    this.name = options.filename ?? DEFAULT_NAME;
    this.streams = new Streams(this);
    const promise = new Promise<Result>((resolve, reject) => {
      this.settle = (outcome) => (outcome instanceof Error ? reject(outcome) : resolve(outcome));
    });
    this.job = Object.assign(promise, { [Symbol.asyncIterator]: () => this.lines() });
    engine.runs.add(this);
    options.signal?.addEventListener('abort', this.abort);
    if (options.signal?.aborted) this.abort();
  }

  private readonly abort = (): void => this.stop('ABORTED', 'the run was aborted', this.options.signal?.reason);

  private async *lines(): AsyncGenerator<string> {
    const ended = this.job.catch(() => {});
    try {
      yield* this.streams.stdout.lines();
      await this.job;
    } finally {
      this.stop('ABORTED', 'the loop over its output was left');
      await ended;
    }
  }

  /** Whether a task or a child with this owner was started by this run, or by one inside it. */
  readonly owns = (owner: object | undefined): boolean =>
    owner instanceof Run && (owner === this || this.owns(owner.outer));

  stop(code: ErrorCode, message: string, cause?: unknown): void {
    const { runs, driver } = this.engine;
    if (this.stopped || !runs.has(this)) return;
    this.stopped = { code, message, cause, place: this.task?.code?.place };
    for (const inner of runs) if (inner.outer === this) inner.stop(code, message, cause);
    if (!this.begun) this.finish(SIGNAL_STATUS + SIGKILL);
    this.attend();
    driver.wake();
  }

  /** Does what cannot count on the host's loop, and gives the time by which to ask again. */
  attend(): number {
    if (!this.stopped && performance.now() >= this.deadline)
      this.stop('TIMEOUT', `the run timed out after ${this.options.timeout} ms`);
    this.streams.attend();
    if (!this.stopped) return this.deadline;
    // Again and again, in case unwinding runs more of the script.
    const { task } = this;
    for (const one of task?.machine.scheduler.tasks ?? [])
      if (this.owns(one.owner) && (one.owner as Run).tidying !== one) kill(one);
    return Infinity;
  }

  *execute(task: Task): Steps<void> {
    if (this.stopped) return;
    const { machine, invocation, owner, status } = task;
    const { scriptName } = machine;
    const { args, name } = invocation;
    const { timeout, args: given } = this.options;
    this.begun = true;
    this.task = task;
    this.outer = owner as Run | undefined;
    task.owner = this;
    task.lastFailure = undefined;
    if (timeout && timeout <= LONGEST_TIMER) {
      this.deadline = performance.now() + timeout;
      this.timer = setTimeout(this.engine.driver.wake, timeout);
    }
    if (given) invocation.args = given.map(String);
    const failure = yield* this.attempt(task);
    this.tidying = task;
    const place = task.lastFailure;
    if (this.stopped) yield* terminate(task, this.owns);
    task.pendingSignals = task.pendingSignals.filter((signal) => signal !== SIGKILL);
    this.streams.detach(task);
    this.finish(task.status, place, failure);
    if (given) invocation.args = args;
    invocation.name = name;
    machine.scriptName = scriptName;
    task.owner = owner;
    this.task = this.tidying = undefined;
    if (this.outer) task.status = status;
    this.outer?.attend();
  }

  /** Leaves the status in the task, whatever ends the work. */
  private *attempt(task: Task): Steps<Error | undefined> {
    let failure: Error | undefined;
    const ended = (ending: unknown): void => {
      if (ending instanceof Exit || ending instanceof ScriptError) task.lastFailure = ending.place ?? task.lastFailure;
      absorb(task, ending);
      task.signal = undefined;
    };
    try {
      this.streams.attach(task, this.outer !== undefined);
      const outcome = yield* this.work(task, this);
      if (outcome instanceof Error) failure = outcome;
      task.status = outcome instanceof Error ? 1 : outcome;
    } catch (ending) {
      ended(ending);
    }
    const { successor } = task;
    task.successor = undefined;
    try {
      if (successor && !this.stopped) yield* waitForProgram(task, successor);
      if (successor) task.status = successor.status;
      if (task.machine.tcl) tcl().flushChannels(task);
      if (!this.stopped) yield* drainOutput(task);
    } catch (ending) {
      ended(ending);
    }
    return failure;
  }

  private finish(status: number, place?: Place, failure?: Error): void {
    this.engine.runs.delete(this);
    clearTimeout(this.timer);
    this.options.signal?.removeEventListener('abort', this.abort);
    const { stopped, streams } = this;
    const exitCode = exitCodeOf(stopped ? SIGNAL_STATUS + SIGKILL : status);
    const result = { exitCode, stdout: streams.stdout.finish(), stderr: streams.stderr.finish() };
    const at = (where: Place | undefined) => ({
      result,
      ...where,
      file: (where?.file !== this.file && where?.file) || this.name,
    });
    if (stopped) {
      this.settle(new ShellError(stopped.code, stopped.message, { ...at(stopped.place), cause: stopped.cause }));
    } else if (failure) {
      this.settle(failure instanceof ShellError ? Object.assign(failure, { result }) : failure);
    } else if (this.options.check && exitCode !== 0) {
      const errors = result.stderr.slice(-QUOTED_ERRORS).trimEnd();
      this.settle(new ShellError('EXIT', `failed with status ${exitCode}${errors && `\n${errors}`}`, at(place)));
    } else {
      this.settle(result);
    }
  }
}
