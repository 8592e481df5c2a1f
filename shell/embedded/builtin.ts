// Builtins that the host writes in JavaScript.
import { Readable, Writable } from 'node:stream';
import { EAGAIN, POLLIN } from '../../native/posix/constants.ts';
import type { Builtin as ShellBuiltin } from '../../vm/commands/table.ts';
import { fail, reason, ScriptError } from '../../vm/errors.ts';
import type { RealFile } from '../../vm/io/files.ts';
import { waitFor } from '../../vm/process/traps.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import type { Builtin, Context } from '../api.ts';
import type { Engine } from './engine.ts';
import type { Run } from './run.ts';
import { callWork, scriptWork } from './scripts.ts';
import { textOf } from './streams.ts';
import { getValue, setValue } from './values.ts';

/** One call of a builtin. The function runs on the host's loop, while the calling task waits here and serves it. */
class Call {
  private readonly queue: Run[] = [];
  private readonly outputs: Writable[] = [];
  /** Writes that wait for their file to take them. */
  private blocked: { isClear(): boolean; done(): void }[] = [];
  private input: Readable | undefined = undefined;
  private wantsInput = false;
  private controller: AbortController | undefined = undefined;
  private outcome: { value: unknown } | { error: unknown } | undefined = undefined;
  /** What a write raised, such as the end of a task whose reader has gone. */
  private raised: unknown = undefined;
  private over = false;
  private changed = false;

  constructor(
    private readonly engine: Engine,
    private readonly task: Task,
  ) {}

  private notify(): void {
    this.changed = true;
    this.engine.driver.wake();
  }

  /** Its functions are bound and its streams made on demand, so that it can be taken apart at no cost. */
  private context(): Context {
    const { engine, task } = this;
    const call = this;
    const made: Writable[] = [];
    const visit = <Result>(act: (task: Task, scope: Task['scope']) => Result): Result =>
      this.over
        ? engine.visit(engine.main, (main) => act(main, main.machine.globalScope))
        : engine.visit(task, () => act(task, task.scope));
    const submit: Engine['submit'] = (work, options) => {
      this.notify();
      return engine.submit(work, options, this.over ? undefined : this.queue);
    };
    return {
      get: (name) => visit((on, scope) => getValue(on, scope, name)),
      set: (name, value, options) => visit((on, scope) => setValue(on, scope, name, value, options?.export)),
      run: (script, options) => submit(() => scriptWork(script), options),
      call: (name, args = [], options = {}) => submit(() => callWork(name, args), options),
      get cwd() {
        return task.directory.path;
      },
      get stdin() {
        return call.openInput();
      },
      get stdout() {
        made[1] ??= call.openOutput(1);
        return made[1];
      },
      get stderr() {
        made[2] ??= call.openOutput(2);
        return made[2];
      },
      get signal() {
        call.controller ??= new AbortController();
        return call.controller.signal;
      },
    };
  }

  /** It reads only on demand, so that input which the builtin does not ask for is left for the next command. */
  private openInput(): Readable {
    const read = (): void => {
      this.wantsInput = true;
      if (this.over) this.input?.push(null);
      else this.notify();
    };
    this.input ??= new Readable({ highWaterMark: 0, read });
    return this.input;
  }

  private openOutput(number: number): Writable {
    const { task } = this;
    const file = task.files.get(number);
    const write = (bytes: Buffer, _: unknown, done: () => void): void => {
      if (this.over) {
        done();
        return;
      }
      try {
        const result = this.raised ? 0 : task.machine.io.write(task, file, textOf(bytes));
        if (result < 0) fail(`write to ${number} failed ${reason(result)}`);
      } catch (raised) {
        this.raised = raised;
      }
      this.notify();
      if (this.raised || file?.congested) this.blocked.push({ isClear: () => !this.raised && !file?.congested, done });
      else done();
    };
    // A builtin that does not listen must not bring down the host.
    const stream = new Writable({ write }).on('error', () => {});
    this.outputs.push(stream);
    return stream;
  }

  /** Gives the file to wait for, if input is wanted and there is none yet. */
  private supplyInput(): RealFile | undefined {
    if (!this.wantsInput) return undefined;
    const file = this.task.files.get(0)?.real();
    const count = file?.reader.fill() ?? 0;
    if (count === -EAGAIN) return file;
    const bytes =
      file && count > 0 ? Buffer.from(file.reader.bytes.subarray(file.reader.start, file.reader.end)) : null;
    if (bytes) file?.reader.take(count);
    this.wantsInput = false;
    // From the host's loop, where an error in a listener is the host's own.
    queueMicrotask(() => this.input?.push(bytes));
    return undefined;
  }

  private begin(builtin: Builtin, args: string[]): void {
    const conclude = (outcome: Call['outcome']): void => {
      this.outcome ??= outcome;
      this.notify();
    };
    try {
      const value = builtin(args, this.context());
      if (typeof (value as Promise<number>)?.then !== 'function') this.outcome = { value };
      else
        (value as Promise<number>).then(
          (result) => conclude({ value: result }),
          (error) => conclude({ error }),
        );
    } catch (error) {
      this.outcome = { error };
    }
  }

  private *serve(): Steps<void> {
    const { task, queue } = this;
    const until = (): boolean => this.changed || this.blocked.some((write) => write.isClear());
    for (;;) {
      this.changed = false;
      if (this.raised) throw this.raised;
      while (queue.length > 0) yield* (queue.shift() as Run).execute(task);
      const clear = this.blocked.filter((write) => write.isClear());
      this.blocked = this.blocked.filter((write) => !clear.includes(write));
      for (const write of clear) write.done();
      if (this.outcome && this.blocked.length === 0 && queue.length === 0) return;
      if (!this.outcome && this.engine.holdsHost)
        fail('an asynchronous builtin cannot wait here, as its caller needs an answer at once');
      const file = this.supplyInput();
      yield* waitFor(task, { until, descriptors: file && [{ fd: file.fd, events: POLLIN }] });
    }
  }

  *run(builtin: Builtin, args: string[]): Steps {
    try {
      this.begin(builtin, args);
      yield* this.serve();
    } catch (ending) {
      for (const run of this.queue) run.stop('ABORTED', 'its builtin has ended');
      queueMicrotask(() => {
        this.controller?.abort();
        for (const stream of [this.input, ...this.outputs]) stream?.destroy();
      });
      throw ending;
    } finally {
      this.over = true;
    }
    const outcome = this.outcome ?? { value: 0 };
    if ('error' in outcome) throw new ScriptError(`${(outcome.error as Error)?.message ?? outcome.error}`);
    return Number.isInteger(outcome.value) ? (outcome.value as number) & 0xff : 0;
  }
}

export function hostBuiltin(engine: Engine, name: string, builtin: Builtin): ShellBuiltin {
  return { name, run: (task, args) => new Call(engine, task).run(builtin, [...args]) };
}
