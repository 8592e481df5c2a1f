// A file that is being typed. Each fact about it is fetched when a test first needs it.
import { basename, dirname, resolve } from 'node:path';
import { ELOOP, S_IFLNK, S_IFMT, S_IFREG } from '../../../native/posix/constants.ts';
import { posix } from '../../../native/posix/index.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { absolute, readBytes } from '../system.ts';

/** One read of this many bytes serves nearly all tests of content. */
const HEAD_SIZE = 8192;
const MOST_LINKS = 40;
const NOTHING = Buffer.alloc(0);

export class Subject {
  readonly path: string;
  readonly name: string;
  /** Of what a link leads to; 0 if there is no such file. */
  readonly mode: number;
  readonly size: number;
  readonly isLink: boolean;
  readonly isLoop: boolean;
  private head: Buffer | undefined = undefined;

  constructor(
    readonly task: Task,
    file: string,
  ) {
    task.machine.io.flush();
    this.path = absolute(task, file);
    this.name = basename(this.path);
    const own = posix().stat(task.cwd, file, false);
    this.isLink = typeof own !== 'number' && (own.mode & S_IFMT) === S_IFLNK;
    const stat = this.isLink ? posix().stat(task.cwd, file, true) : own;
    this.isLoop = this.isLink && stat === -ELOOP;
    this.mode = typeof stat === 'number' ? 0 : stat.mode;
    this.size = typeof stat === 'number' ? 0 : stat.size;
  }

  get kind(): number {
    return this.mode & S_IFMT;
  }

  /** The end of the chain of links, if it is one. */
  get target(): string | undefined {
    let { path } = this;
    for (let count = 0; this.isLink && count < MOST_LINKS; count++) {
      const next = posix().readLink(this.task.cwd, path);
      if (typeof next === 'number') return path;
      path = resolve(dirname(path), next);
    }
    return undefined;
  }

  /** Fewer bytes near the end; none unless it is a regular file, as opening a device or a FIFO has effects. */
  bytes(start: number, length: number): Buffer {
    if (this.kind !== S_IFREG || start < 0 || start >= this.size) return NOTHING;
    if (Math.min(start + length, this.size) > HEAD_SIZE) return this.read(start, length);
    this.head ??= this.read(0, HEAD_SIZE);
    return this.head.subarray(start, start + length);
  }

  holds(name: string): boolean {
    return typeof posix().stat(this.task.cwd, `${this.path}/${name}`, false) !== 'number';
  }

  private read(start: number, length: number): Buffer {
    const bytes = readBytes(this.task, this.path, start, length);
    return typeof bytes === 'number' ? NOTHING : bytes;
  }
}
