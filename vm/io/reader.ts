// Reads ahead only where nobody can tell: whoever reads a file next gets the byte after the last one taken.
import { EAGAIN, EINVAL, POLLIN, SEEK_CUR } from '../../native/posix/constants.ts';
import { isReady, posix } from '../../native/posix/index.ts';
import type { RealFile } from './files.ts';
import type { Io } from './io.ts';

const SMALLEST_READ = 512;
const LARGEST_READ = 65536;

/** A file is read and wound back. A pipe is peeked at, and what was taken is read later. The rest go byte by byte. */
type Strategy = 'rewind' | 'peek' | 'single';

export class Reader {
  /** The bytes from `start` to `end` are next in the file. */
  bytes = Buffer.allocUnsafe(SMALLEST_READ);
  start = 0;
  end = 0;
  private strategy: Strategy;
  /** Grows while reading goes undisturbed, so that a loop which also starts programs does not read much twice. */
  private size = SMALLEST_READ;

  constructor(
    private readonly io: Io,
    private readonly file: RealFile,
  ) {
    this.strategy = posix().seek(file.fd, 0, SEEK_CUR) >= 0 && !posix().isTerminal(file.fd) ? 'rewind' : 'peek';
  }

  /** Makes bytes available without waiting. Gives how many, 0 at the end, or a negated errno: -EAGAIN to wait. */
  fill(): number {
    if (this.start < this.end) return this.end - this.start;
    const size = this.end > 0 ? Math.min(this.size * 4, LARGEST_READ) : this.size;
    this.sync();
    this.io.flush();
    this.size = size;
    if (this.bytes.length < size) this.bytes = Buffer.allocUnsafe(size);
    const { fd } = this.file;
    let count = -EAGAIN;
    if (this.strategy === 'rewind') count = posix().read(fd, this.bytes, 0, size);
    if (this.strategy === 'peek') count = posix().peek(fd, this.bytes, 0, size);
    if (this.strategy === 'peek' && count === -EINVAL) this.strategy = 'single';
    if (this.strategy === 'single') count = posix().readReady(fd, this.bytes, 0, 1);
    this.start = 0;
    this.end = Math.max(count, 0);
    if (count > 0) this.io.readers.add(this);
    return count;
  }

  /** Whether `fill` would find bytes or the end. Nothing is taken from the file, even from a terminal. */
  isReady(): boolean {
    if (this.start < this.end) return true;
    this.sync();
    this.io.flush();
    return isReady(this.file.fd, POLLIN);
  }

  /** Consumes bytes. Decode them first: `bytes` may change. */
  take(count: number): void {
    this.start += count;
    if (this.strategy === 'peek' && this.file.shared && this.start < this.end) this.sync();
    else if (this.strategy === 'peek' && this.file.shared) this.commit();
  }

  private commit(): void {
    for (let left = this.start, count = 1; left > 0 && count > 0; left -= count) {
      count = posix().readReady(this.file.fd, this.io.scratch, 0, left);
    }
    this.start = this.end = 0;
  }

  /** Leaves the file just after the last byte taken. */
  sync(): void {
    if (this.strategy === 'single') return;
    if (this.strategy === 'peek') this.commit();
    else if (this.start < this.end) posix().seek(this.file.fd, this.start - this.end, SEEK_CUR);
    this.start = this.end = 0;
    this.size = SMALLEST_READ;
    this.io.readers.delete(this);
  }
}
