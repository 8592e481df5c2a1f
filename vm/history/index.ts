// The commands in HISTFILE. The file is the only copy: it is opened for each use, read from where the last reading
// ended, and only ever appended to, one write to a command. So shells can share it, and a killed one loses nothing.
import * as C from '../../native/posix/constants.ts';
import { posix, type Stat } from '../../native/posix/index.ts';
import { absolutePath } from '../commands/source.ts';
import type { Machine } from '../machine.ts';
import type { Task } from '../tasks/task.ts';
import { setting } from '../variables/access.ts';
import { findNumber, MAGIC, Records } from './format.ts';

const DEFAULT_SIZE = 512;
/** A guess, for how much of the file's end to read first. */
const BYTES_PER_COMMAND = 64;
const SMALLEST_READ = 8192;

function readAt(fd: number, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafe(end - start);
  posix().seek(fd, start, C.SEEK_SET);
  return bytes.subarray(0, Math.max(posix().read(fd, bytes, 0, bytes.length), 0));
}

/** Reads enough of the end of a file to hold `count` commands. */
function readTail(fd: number, size: number, count: number): Records {
  const plain = size > 0 && readAt(fd, 0, 1)[0] !== MAGIC[0];
  for (let length = count * BYTES_PER_COMMAND + SMALLEST_READ; ; length *= 8) {
    const start = plain ? 0 : Math.max(size - length, 0);
    const bytes = readAt(fd, start, size);
    const skipped = start === 0 ? 0 : findNumber(bytes);
    if (skipped < 0) continue;
    const records = new Records(start + skipped, plain);
    records.extend(bytes.subarray(skipped));
    if (start === 0 || records.count >= count) return records;
  }
}

export class History {
  private records = new Records(0, false);
  private size = DEFAULT_SIZE;
  /** Which file `records` came from, and for what size. */
  private identity = '';
  private name: string | undefined = undefined;
  private path = '';
  /** Stands in for a file that cannot be used. */
  private memory: number | undefined = undefined;
  /** What this shell last wrote, and where the file then ended. */
  private written = { text: '', end: -1, open: false };

  private constructor(private readonly machine: Machine) {}

  static of({ machine }: Task): History {
    machine.history ??= new History(machine);
    return machine.history;
  }

  /** The number of the oldest command within reach. Like `next` and `command`, it is as of the last `refresh`. */
  get first(): number {
    return this.next - Math.min(this.records.count, this.size);
  }

  /** The number that the next command will get. */
  get next(): number {
    return this.records.next;
  }

  command(number: number): string | undefined {
    return number < this.first ? undefined : this.records.command(number);
  }

  /** The number of the nearest command beyond `from` that passes `test`. */
  search(from: number, step: 1 | -1, test: (command: string) => boolean): number | undefined {
    for (let number = from + step; number >= this.first && number < this.next; number += step) {
      if (test(this.command(number) as string)) return number;
    }
    return undefined;
  }

  /** Takes in what any shell has added. */
  refresh(task: Task): this {
    this.withFile(task, () => {});
    return this;
  }

  /** Adds a command, or completes the one that `begin` began. Gives 0, or the negated errno that kept it from the file. */
  add(task: Task, command: string): number {
    return this.write(task, command, false, false);
  }

  /** Saves the lines so far of a command that has more to come. */
  begin(task: Task, lines: string): void {
    this.write(task, lines, true, false);
  }

  /** Puts a command in place of the last that this shell added, unless another has come since. */
  replace(task: Task, command: string): void {
    this.write(task, command, false, true);
  }

  private write(task: Task, command: string, open: boolean, replaces: boolean): number {
    const clean = command.replaceAll('\0', '');
    const text = open ? clean : clean.replace(/\n*$/, '\n');
    if (text.trim() === '') return 0;
    return this.withFile(task, (fd) => {
      const { records, written } = this;
      const isLast = written.end === records.end;
      const continues = isLast && written.open && text.startsWith(written.text);
      const bytes = continues
        ? records.encode(text.slice(written.text.length), 'continues', open)
        : records.encode(text, isLast && replaces ? 'replaces' : 'adds', open);
      posix().seek(fd, 0, C.SEEK_END);
      posix().write(fd, bytes, 0, bytes.length);
      this.written = { text, end: records.end + bytes.length, open };
      this.catchUp(task, fd);
    });
  }

  /** Gives the file's path. A relative name keeps its meaning when the directory changes. */
  locate(task: Task): string {
    const name = setting(task, 'HISTFILE') || `${setting(task, 'HOME') ?? ''}/.sh_history`;
    if (name !== this.name) [this.name, this.path] = [name, absolutePath(task, name)];
    return this.path;
  }

  private withFile(task: Task, use: (fd: number) => void): number {
    this.machine.io.settle();
    const flags = C.O_RDWR | C.O_APPEND | C.O_CREAT | C.O_NOCTTY | C.O_NONBLOCK;
    const opened = posix().open(task.cwd, this.locate(task), flags, 0o600);
    const stat = opened < 0 ? opened : posix().fstat(opened);
    const fd = typeof stat !== 'number' && (stat.mode & C.S_IFMT) === C.S_IFREG ? opened : this.inMemory();
    try {
      if (fd < 0) return fd;
      this.catchUp(task, fd);
      use(fd);
    } finally {
      if (opened >= 0) posix().close(opened);
    }
    return Math.min(opened, 0);
  }

  private inMemory(): number {
    if (this.memory !== undefined) return this.memory;
    const fd = posix().memoryFile();
    this.machine.atClose.push(() => posix().close(fd));
    this.memory = fd;
    return fd;
  }

  private catchUp(task: Task, fd: number): void {
    const { device, inode, size } = posix().fstat(fd) as Stat;
    const wanted = Number.parseInt(setting(task, 'HISTSIZE') ?? '', 10);
    this.size = wanted >= 0 ? wanted : DEFAULT_SIZE;
    const identity = `${device} ${inode} ${this.size}`;
    const { end } = this.records;
    if (identity !== this.identity || size < end || end === 0) this.records = readTail(fd, size, this.size);
    else if (size > end) this.records.extend(readAt(fd, end, size));
    this.identity = identity;
  }
}
