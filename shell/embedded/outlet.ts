// The output of a run, on its way to the host: to a result, a Writable or a loop over its lines.
import type { Writable } from 'node:stream';
import { EAGAIN, POLLIN } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { Capture, openPipe, type RealFile } from '../../vm/io/files.ts';
import type { Watcher } from '../../vm/tasks/scheduler.ts';
import { concat, decode, encode } from '../../vm/text/bytes.ts';
import type { Run } from './run.ts';

const DEFAULT_MAX_BUFFER = 64 * 1024 * 1024;
/** How many characters a loop over the lines may fall behind before the script must wait. */
const HIGH_WATER = 65536;
/** A pipe holds no more than this many reads' worth, so the rest was written after the run. */
const READS_IN_A_PIPE = 16;

/** It is in memory until a program needs a descriptor or the host falls behind. Then a pipe gives the back-pressure. */
export class Outlet extends Capture {
  private readonly stream: Writable | undefined;
  private input: RealFile | undefined = undefined;
  private watcher: Watcher | undefined = undefined;
  private size = 0;
  private finished = false;
  private iterated = false;
  private onText: (() => void) | undefined = undefined;
  private streamIsFull = false;

  constructor(
    private readonly run: Run,
    private readonly name: 'stdout' | 'stderr',
  ) {
    super(run.engine.main.machine.io);
    const given = run.options[name];
    this.stream = given === 'inherit' ? undefined : given;
  }

  override append(text: string): void {
    if (this.stream) this.send(this.stream, encode(text));
    this.keep(text);
    if (this.isBehind) this.real();
  }

  private send(stream: Writable, bytes: Buffer): void {
    if (stream.destroyed || stream.writableEnded) {
      this.run.stop('ABORTED', `its ${this.name} was closed`, stream.errored ?? undefined);
      return;
    }
    if (stream.write(bytes) || this.streamIsFull) return;
    const resume = (): void => {
      stream.off('drain', resume).off('close', resume);
      this.streamIsFull = false;
      this.attend();
      this.run.engine.driver.wake();
    };
    this.streamIsFull = true;
    stream.on('drain', resume).on('close', resume);
  }

  private keep(text: string): void {
    if (this.finished || (this.stream && !this.iterated)) return;
    const limit = this.run.options.maxBuffer ?? DEFAULT_MAX_BUFFER;
    const room = limit - this.size;
    // Of a loop over the lines, only the line that is not complete yet counts.
    const lineStart = this.iterated ? text.lastIndexOf('\n') + 1 : 0;
    this.size = (lineStart > 0 ? 0 : this.size) + Buffer.byteLength(lineStart > 0 ? text.slice(lineStart) : text);
    const overflows = this.size > limit;
    this.collected = concat(this.text, overflows ? decode(encode(text).subarray(0, Math.max(room, 0))) : text);
    if (overflows) this.run.stop('MAX_BUFFER', `its ${this.name} is longer than maxBuffer, ${limit} bytes`);
    if (lineStart > 0) this.onText?.();
  }

  private get isBehind(): boolean {
    const linesWait = this.iterated && !this.finished && this.text.length > HIGH_WATER + this.size;
    return this.streamIsFull || linesWait;
  }

  override real(): RealFile {
    if (this.pipe === undefined) {
      [this.input, this.pipe] = openPipe(this.io);
      this.watcher = { fd: this.input.fd, events: POLLIN, ready: () => void this.readPipe() };
      this.attend();
    }
    return this.pipe;
  }

  /** Tells whether there may be more. */
  private readPipe(): boolean {
    const { io, input } = this;
    if (input === undefined) return false;
    const count = posix().readReady(input.fd, io.scratch, 0, io.scratch.length);
    if (count > 0) {
      const bytes = Buffer.from(io.scratch.subarray(0, count));
      if (this.stream) this.send(this.stream, bytes);
      if (!this.stream || this.iterated) this.keep(decode(bytes));
    } else if (count !== -EAGAIN) {
      input.release();
      this.input = undefined;
    }
    this.attend();
    return count > 0;
  }

  /** While the host's loop is held, nobody could catch up, so waiting for that would never end. */
  attend(): void {
    if (this.watcher === undefined) return;
    const isOpen = this.input !== undefined && this.io.open.has(this.input);
    if (isOpen && (!this.isBehind || this.run.engine.holdsHost)) this.io.watchers.add(this.watcher);
    else this.io.watchers.delete(this.watcher);
  }

  /** Takes what has been written so far. A background job may hold the pipe for much longer. */
  drain(): void {
    for (let reads = 0; reads <= READS_IN_A_PIPE && this.readPipe(); reads++);
  }

  /** Gives what was captured. From now on only a Writable gets anything. */
  finish(): string {
    this.finished = true;
    this.onText?.();
    this.attend();
    return this.iterated ? '' : this.text;
  }

  async *lines(): AsyncGenerator<string> {
    this.iterated = true;
    while (!this.finished || this.text !== '') {
      const end = this.finished ? this.text.length : this.text.lastIndexOf('\n') + 1;
      const lines = this.text.slice(0, end);
      this.collected = this.text.slice(end);
      if (end === 0) {
        await new Promise<void>((resolve) => {
          this.onText = resolve;
        });
        continue;
      }
      if (!this.finished) this.run.engine.driver.wake();
      yield* lines.replace(/\n$/, '').split('\n');
    }
  }
}
