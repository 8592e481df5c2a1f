// A task's descriptors. They are virtual, since Node holds the real low ones, and become real only in a new program.
import { reason } from '../errors.ts';
import { warn } from '../messages.ts';
import { SmallSet } from '../small-set.ts';
import type { Task, Undo } from '../tasks/task.ts';
import { Capture, type OpenFile, type RealFile } from './files.ts';

export interface Descriptor {
  readonly file: OpenFile;
  /** Programs do not inherit it, as is so for what `exec` opens above 2. */
  readonly closeOnExec: boolean;
}

/** Output is buffered, so a full disk may show only when a file is closed. That fails whatever closed it. */
export function reportLostWrite(task: Task): void {
  const { io } = task.machine;
  if (io.lostWrite === 0) return;
  warn(task, `write failed ${reason(io.lostWrite)}`);
  io.lostWrite = 0;
  task.status ||= 1;
}

export class FileTable {
  /** What redirections have replaced for now. */
  readonly saved = new SmallSet<SavedDescriptor>();

  constructor(readonly descriptors: (Descriptor | undefined)[] = []) {}

  get(number: number): OpenFile | undefined {
    return this.descriptors[number]?.file;
  }

  holds(real: RealFile): boolean {
    return this.descriptors.some(
      (entry) => entry?.file === real || (entry?.file instanceof Capture && entry.file.pipe === real),
    );
  }

  /** Takes over the caller's reference to the file. */
  set(number: number, descriptor: Descriptor | undefined): void {
    const old = this.descriptors[number];
    // Closing what is not open must not stretch the table, which every subshell copies.
    if (descriptor ?? old) this.descriptors[number] = descriptor;
    old?.file.release();
  }

  /** Like `set`, until the task's innermost Enter level is left. */
  setUntilLeave(task: Task, number: number, descriptor: Descriptor | undefined): void {
    const saved = new SavedDescriptor(number, this.descriptors[number]);
    this.saved.add(saved);
    task.onLeave(saved);
    this.descriptors[number] = descriptor;
  }

  /** Closes what those of `undos` would have put back. */
  forgetReplaced(undos: readonly Undo[]): void {
    for (const undo of undos) {
      if (undo instanceof SavedDescriptor && this.saved.delete(undo)) undo.descriptor?.file.release();
    }
  }

  firstFree(from: number): number {
    let number = from;
    while (this.descriptors[number] !== undefined) number++;
    return number;
  }

  copy(): FileTable {
    const descriptors = this.descriptors.slice();
    for (let number = 0; number < descriptors.length; number++) descriptors[number]?.file.retain();
    return new FileTable(descriptors);
  }

  closeAll(except = -1): void {
    const { descriptors } = this;
    for (let number = 0; number < descriptors.length; number++) {
      if (descriptors[number] !== undefined && number !== except) this.set(number, undefined);
    }
    if (except < 0) descriptors.length = 0;
  }
}

class SavedDescriptor implements Undo {
  constructor(
    readonly number: number,
    public descriptor: Descriptor | undefined,
  ) {}

  undo(task: Task): void {
    if (task.files.saved.delete(this)) task.files.set(this.number, this.descriptor);
    reportLostWrite(task);
  }

  lift(task: Task): void {
    if (!task.files.saved.has(this)) return;
    this.descriptor?.file.retain();
    task.files.setUntilLeave(task, this.number, this.descriptor);
  }

  /** Lets the redirection stand. */
  keep({ files, options }: Task): void {
    files.forgetReplaced([this]);
    const current = files.descriptors[this.number];
    if (current && this.number > 2 && !options.posix)
      files.descriptors[this.number] = { ...current, closeOnExec: true };
  }
}
