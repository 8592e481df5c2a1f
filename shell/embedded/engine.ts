// What lies behind a Shell: a main task that lives to serve a queue of runs.
import { resolve } from 'node:path';
import { O_RDWR } from '../../native/posix/constants.ts';
import { fail, reason, ScriptError } from '../../vm/errors.ts';
import type { OpenFile } from '../../vm/io/files.ts';
import { openNow } from '../../vm/io/open.ts';
import type { Embedder } from '../../vm/machine.ts';
import { startTask } from '../../vm/process/life.ts';
import { runTrap } from '../../vm/process/traps.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import type { Job, RunOptions } from '../api.ts';
import { boot } from '../boot.ts';
import { ShellError } from '../error.ts';
import { checkOptions } from './arguments.ts';
import { Driver } from './driver.ts';
import { failedJob, Run, type Work } from './run.ts';
import { terminate } from './stopping.ts';

const CLOSED = 'the shell has been closed';

function* exitTrap(task: Task): Steps {
  const action = task.traps.exit;
  task.configure(task.options, task.traps.with(0, undefined));
  return action ? yield* runTrap(task, 'EXIT', action) : 0;
}

export class Engine implements Embedder {
  readonly main: Task;
  readonly driver: Driver;
  /** The runs that have not ended, begun or not. */
  readonly runs = new Set<Run>();
  /** What stands for each of the host's three streams between runs. */
  readonly placeholders: readonly OpenFile[];
  private readonly queue: Run[] = [];
  private closing: Promise<void> | undefined = undefined;
  private onClosed: (() => void) | undefined = undefined;

  constructor(
    cwd: string,
    env: Record<string, string | undefined>,
    private readonly defaults: RunOptions,
  ) {
    const directory = resolve(cwd);
    // Throws Node's usual error where there is no such directory.
    process.getBuiltinModule('node:fs').accessSync(`${directory}/.`);
    const environment = Object.entries(cwd === process.cwd() ? env : { ...env, PWD: directory });
    const main = boot({
      program: 'kornvm',
      name: 'kornvm',
      args: [],
      environment: environment.flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`)),
      directory,
      descriptors: [],
      ignoredSignals: [],
      limits: new Map(),
      ownsProcess: false,
      canFork: false,
    });
    const { machine } = main;
    this.main = main;
    this.placeholders = [0, 1, 2].map((number) => {
      const file = this.visit(main, () => {
        const opened = openNow(main, '/dev/null', O_RDWR);
        return typeof opened === 'number' ? fail(`/dev/null: cannot open ${reason(opened)}`) : opened;
      });
      main.files.set(number, { file: file.retain(), closeOnExec: false });
      return file;
    });
    machine.embedder = this;
    this.driver = new Driver(machine.scheduler, () => this.runs.size > 0 || this.onClosed !== undefined);
    startTask(main, this.life());
  }

  /** Queues a run. Whatever is wrong with the request rejects its job. */
  submit(makeWork: () => Work, options: RunOptions = {}, queue = this.queue): Job {
    try {
      if (this.closing && queue === this.queue) throw new ShellError('CLOSED', CLOSED);
      checkOptions(options);
      const given = Object.entries(options).filter(([, value]) => value !== undefined);
      // A builtin's own runs are part of its caller's, which has had the defaults.
      const defaults = queue === this.queue ? this.defaults : { maxBuffer: this.defaults.maxBuffer };
      const run = new Run(this, makeWork(), { ...defaults, ...Object.fromEntries(given) });
      queue.push(run);
      // The main task may be asleep in an event loop, which serves runs too.
      if (queue === this.queue) this.main.wait = undefined;
      this.driver.wake();
      return run.job;
    } catch (error) {
      return failedJob(error);
    }
  }

  hasRequests(task: Task): boolean {
    return task === this.main && this.queue.length > 0 && !this.closing;
  }

  *serve(task: Task): Steps<void> {
    while (this.hasRequests(task)) yield* (this.queue.shift() as Run).execute(task);
  }

  attend(): number {
    let deadline = Infinity;
    for (const run of this.runs) deadline = Math.min(deadline, run.attend());
    return deadline;
  }

  /** Whether a task is running beneath native frames, so that the host's loop cannot turn. */
  get holdsHost(): boolean {
    return this.main.machine.scheduler.tasks.some((task) => task.nesting > 0);
  }

  /** Acts on a task's variables, from outside its own turn. */
  visit<Result>(task: Task, act: (task: Task) => Result): Result {
    if (this.main.done) throw new ShellError('CLOSED', CLOSED);
    const { versions, scheduler } = task.machine;
    const [{ active }, { current, running }, { status }] = [versions, scheduler, task];
    versions.activate(task.layer);
    scheduler.current = scheduler.running = task;
    try {
      return act(task);
    } catch (error) {
      if (error instanceof Error) throw error;
      throw new ShellError('EXIT', error instanceof ScriptError ? error.message : 'a discipline ended the script');
    } finally {
      task.status = status;
      Object.assign(scheduler, { current, running });
      versions.activate(active);
      if (this.runs.size > 0) this.driver.wake();
    }
  }

  close(): Promise<void> {
    this.closing ??= new Promise((resolve) => {
      this.onClosed = resolve;
      for (const run of this.runs) run.stop('CLOSED', CLOSED);
      this.driver.wake();
    });
    return this.closing;
  }

  private *life(): Steps {
    const { main } = this;
    const { machine } = main;
    while (!this.closing) {
      yield* this.serve(main);
      yield { until: () => this.queue.length > 0 || this.closing !== undefined };
    }
    const last = new Run(this, exitTrap, { ...this.defaults, stdin: undefined, signal: undefined });
    last.job.catch(() => {});
    yield* last.execute(main);
    yield* terminate(main, () => true);
    for (const release of machine.atClose) release();
    // By then the task has closed its own descriptors.
    queueMicrotask(() => {
      for (const file of machine.io.open) file.abandon();
      machine.scheduler.watchers.clear();
      this.driver.wake();
      this.onClosed?.();
      this.onClosed = undefined;
    });
    main.configure(main.options, main.traps.with(0, undefined));
    return 0;
  }
}
