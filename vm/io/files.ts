// Open files, as shared by every descriptor that refers to them in any task.

import {
  EAGAIN,
  EBADF,
  EPIPE,
  O_ACCMODE,
  O_RDONLY,
  O_WRONLY,
  POLLIN,
  POLLOUT,
  S_IFCHR,
  S_IFMT,
} from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { fail, reason } from '../errors.ts';
import { LIMITS, TOO_LARGE } from '../limits.ts';
import type { Watcher } from '../tasks/scheduler.ts';
import { concat, decode, encode } from '../text/bytes.ts';
import type { Io } from './io.ts';
import { Reader } from './reader.ts';

export abstract class OpenFile {
  private references = 1;

  retain(): this {
    this.references++;
    return this;
  }

  release(): void {
    if (--this.references === 0) this.close();
  }

  /** After a fork, only the holders that the child kept count. */
  resetReferences(count: number): void {
    this.references = count;
  }

  protected abstract close(): void;

  /** It has output that the kernel would not take yet. */
  abstract get congested(): boolean;

  /** The file as the kernel knows it. One that is only in memory becomes a pipe. */
  abstract real(): RealFile;
}

export class RealFile extends OpenFile {
  /** Text that has not been handed to the kernel. */
  pending = '';
  /** The negated errno of a write that failed after its command had ended, for the next writer to see. */
  error = 0;
  /** Another process has it too, and may read it at any time. */
  shared = false;
  /** Whether output may wait in `pending`. Unknown until the first write, which never does, so that errors show. */
  buffered: boolean | undefined = undefined;
  /** Runs when it closes, as `>;` needs. */
  onClose: (() => void) | undefined = undefined;
  /** Bytes that the kernel would not take yet. */
  private backlog: Buffer[] = [];
  /** Nothing holds it any more, though a backlog may keep it open. */
  closing = false;
  private input: Reader | undefined = undefined;
  private readonly drainer: Watcher;

  constructor(
    private readonly io: Io,
    readonly fd: number,
    private readonly flags: number,
  ) {
    super();
    this.drainer = { fd, events: POLLOUT, ready: () => this.drain() };
    io.open.add(this);
  }

  get readable(): boolean {
    return (this.flags & O_ACCMODE) !== O_WRONLY;
  }

  get writable(): boolean {
    return (this.flags & O_ACCMODE) !== O_RDONLY;
  }

  get congested(): boolean {
    return this.backlog.length > 0;
  }

  get reader(): Reader {
    this.input ??= new Reader(this.io, this);
    return this.input;
  }

  real(): RealFile {
    return this;
  }

  /** Hands the pending text to the kernel, as far as it takes it at once. */
  flush(): void {
    if (this.pending === '') return;
    this.input?.sync();
    this.backlog.push(encode(this.pending));
    this.pending = '';
    this.drain();
  }

  private drain(): void {
    const { backlog } = this;
    while (backlog.length > 0) {
      const written = posix().writeReady(this.fd, backlog[0], 0, backlog[0].length);
      if (written === 0 || written === -EAGAIN) break;
      if (written < 0) this.error = written;
      if (written < 0) backlog.length = 0;
      else if (written < backlog[0].length) backlog[0] = backlog[0].subarray(written);
      else backlog.shift();
    }
    if (backlog.length > 0) this.io.watchers.add(this.drainer);
    else this.io.watchers.delete(this.drainer);
    if (backlog.length === 0 && this.closing) this.abandon();
  }

  takeError(): number {
    const { error } = this;
    this.error = 0;
    return error;
  }

  /** A terminal or other device gets its output at once. */
  decideBuffering(): void {
    const stat = posix().fstat(this.fd);
    this.buffered = typeof stat !== 'number' && (stat.mode & S_IFMT) !== S_IFCHR;
  }

  /** A file with a backlog stays open until that has gone. */
  protected close(): void {
    this.flush();
    this.input?.sync();
    this.closing = true;
    if (!this.congested) this.abandon();
  }

  /** Forgets unwritten output, which after a fork is the other process's business. */
  disown(): void {
    this.backlog.length = 0;
    this.onClose = undefined;
    this.io.watchers.delete(this.drainer);
  }

  abandon(): void {
    if (!this.io.open.delete(this)) return;
    if (this.error < 0 && this.error !== -EPIPE) this.io.lostWrite = this.error;
    this.onClose?.();
    this.io.watchers.delete(this.drainer);
    posix().close(this.fd);
  }

  /** Where the next read or write will be, or a negated errno. */
  seek(offset: number, whence: number): number {
    this.io.settle();
    return this.io.open.has(this) ? posix().seek(this.fd, offset, whence) : -EBADF;
  }
}

export function openPipe(io: Io): [read: RealFile, write: RealFile] {
  const ends = posix().pipe();
  if (typeof ends === 'number') fail(`cannot create pipe ${reason(ends)}`);
  return [new RealFile(io, ends[0], O_RDONLY), new RealFile(io, ends[1], O_WRONLY)];
}

/** The output of a command substitution. It stays in memory unless a program needs to write to it. */
export class Capture extends OpenFile {
  protected collected = '';
  /** A program wrote more than a value can hold, and was cut off. */
  private overflowed = false;
  /** Nothing more can arrive. */
  complete = false;
  pipe: RealFile | undefined = undefined;
  private ended = false;
  private collect: (() => void) | undefined = undefined;

  constructor(protected readonly io: Io) {
    super();
  }

  get text(): string {
    return this.overflowed ? fail(TOO_LARGE) : this.collected;
  }

  append(text: string): void {
    this.collected = concat(this.collected, text);
  }

  real(): RealFile {
    if (this.pipe) return this.pipe;
    const { io } = this;
    const [input, output] = openPipe(io);
    const ready = (): void => {
      if (this.complete) return;
      for (;;) {
        const count = posix().readReady(input.fd, io.scratch, 0, io.scratch.length);
        if (count === -EAGAIN) return;
        this.overflowed = this.collected.length + count > LIMITS.valueLength;
        if (count <= 0 || this.overflowed) break;
        this.append(decode(io.scratch, 0, count));
        if (!this.ended) return;
      }
      io.watchers.delete(watcher);
      input.release();
      this.complete = true;
    };
    const watcher = { fd: input.fd, events: POLLIN, ready };
    io.watchers.add(watcher);
    this.collect = ready;
    this.pipe = output;
    return output;
  }

  get congested(): boolean {
    return this.pipe?.congested === true;
  }

  /** Takes what has arrived, without waiting for the writers to end. */
  collectWaiting(): void {
    this.collect?.();
  }

  protected close(): void {
    this.ended = true;
    this.pipe?.release();
    if (this.collect) this.collect();
    else this.complete = true;
  }
}
