// Joins descriptors 0 to 2 of a task to the host's streams, for the length of a run.
import type { Readable } from 'node:stream';
import { posix } from '../../native/posix/index.ts';
import { fail, reason } from '../../vm/errors.ts';
import { type OpenFile, openPipe, RealFile } from '../../vm/io/files.ts';
import { fileHolding } from '../../vm/io/open.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { decode } from '../../vm/text/bytes.ts';
import { Outlet } from './outlet.ts';
import type { Run } from './run.ts';

export function textOf(data: string | Uint8Array): string {
  return typeof data === 'string' ? data : decode(Buffer.from(data.buffer, data.byteOffset, data.byteLength));
}

function inherit(task: Task, number: number): RealFile {
  const fd = posix().dup(number);
  if (fd < 0) fail(`cannot inherit descriptor ${number} ${reason(fd)}`);
  const file = new RealFile(task.machine.io, fd, posix().getFlags(fd));
  file.shared = true;
  return file;
}

/** Puts `to` wherever the task has `from`, so that what `exec 2>&1` did in one run holds in the next. */
function replace({ files }: Task, from: OpenFile, to: OpenFile): void {
  for (const [number, entry] of files.descriptors.entries())
    if (entry?.file === from) files.set(number, { ...entry, file: to.retain() });
}

/** Copies a Readable into a pipe, no faster than the script reads. */
class Feed {
  readonly input: RealFile;
  private output: RealFile | undefined;
  private readonly listeners: Record<string, (error: unknown) => void>;

  constructor(
    task: Task,
    private readonly source: Readable,
    run: Run,
  ) {
    [this.input, this.output] = openPipe(task.machine.io);
    const { wake } = run.engine.driver;
    const error = (cause: unknown): void => run.stop('ABORTED', 'its standard input failed', cause);
    this.listeners = { readable: wake, end: wake, close: wake, error };
    for (const [event, listener] of Object.entries(this.listeners)) source.on(event, listener);
  }

  attend(): void {
    const { source } = this;
    while (this.output && !this.output.congested) {
      const data = this.output.error === 0 ? source.read() : null;
      if (data === null && (source.readableEnded || source.destroyed)) this.close();
      if (data === null) return;
      this.output.pending = textOf(data instanceof Uint8Array ? data : `${data}`);
      this.output.flush();
    }
  }

  close(): void {
    for (const [event, listener] of Object.entries(this.listeners)) this.source.off(event, listener);
    this.output?.release();
    this.output = undefined;
  }
}

export class Streams {
  readonly stdout: Outlet;
  readonly stderr: Outlet;
  private feed: Feed | undefined = undefined;
  private readonly files: OpenFile[] = [];
  /** The task's Enter levels before a run that is inside another. */
  private depth: number | undefined = undefined;

  constructor(private readonly run: Run) {
    this.stdout = new Outlet(run, 'stdout');
    this.stderr = new Outlet(run, 'stderr');
  }

  private openInput(task: Task): OpenFile {
    const { engine, options } = this.run;
    const { stdin } = options;
    if (stdin === undefined) return engine.placeholders[0].retain();
    if (stdin === 'inherit') return inherit(task, 0);
    if (typeof stdin === 'string' || stdin instanceof Uint8Array) return fileHolding(task, textOf(stdin));
    this.feed = new Feed(task, stdin, this.run);
    return this.feed.input;
  }

  /** A run inside another borrows the descriptors, as a redirected command does. */
  attach(task: Task, isInner: boolean): void {
    const { engine, options } = this.run;
    const { files } = this;
    if (isInner) this.depth = task.undos.push([]) - 1;
    files.push(this.openInput(task));
    files.push(options.stdout === 'inherit' ? inherit(task, 1) : this.stdout);
    files.push(options.stderr === 'inherit' ? inherit(task, 2) : this.stderr);
    for (const [number, file] of files.entries()) {
      if (isInner) task.files.setUntilLeave(task, number, { file: file.retain(), closeOnExec: false });
      else replace(task, engine.placeholders[number], file);
    }
    if (!isInner) task.machine.standardInput = files[0];
  }

  attend(): void {
    this.feed?.attend();
    this.stdout.attend();
    this.stderr.attend();
  }

  detach(task: Task): void {
    task.machine.io.settle();
    this.feed?.close();
    if (this.depth !== undefined) task.leaveTo(this.depth);
    for (const [number, file] of this.files.splice(0).entries()) {
      replace(task, file, this.run.engine.placeholders[number]);
      file.release();
    }
    this.stdout.drain();
    this.stderr.drain();
  }
}
