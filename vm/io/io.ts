// A shell's buffering. At most one file has text pending, so output to several files still arrives in order.
import { EBADF, EPIPE, SIGPIPE } from '../../native/posix/constants.ts';
import { Exit, SIGNAL_STATUS } from '../errors.ts';
import type { Watcher } from '../tasks/scheduler.ts';
import type { Task } from '../tasks/task.ts';
import { Capture, type OpenFile, type RealFile } from './files.ts';
import type { Reader } from './reader.ts';

const BUFFER_SIZE = 32768;

/** Something on the terminal that must make way for other output: the line that is being edited. */
export interface Display {
  beforeOutput(file: RealFile): void;
  /** A program, or other code that will use the terminal as it likes, is about to start. */
  beforeProgram(task: Task): void;
}

export class Io {
  readonly open = new Set<RealFile>();
  /** Those that have read ahead. */
  readonly readers = new Set<Reader>();
  readonly scratch = Buffer.allocUnsafe(65536);
  display: Display | undefined = undefined;
  /** The negated errno of a write that failed after its command had ended, to a file that has since been closed. */
  lostWrite = 0;
  private dirty: RealFile | undefined = undefined;

  constructor(readonly watchers: Set<Watcher>) {}

  /** Queues text, and gives 0 or a negated errno. If the file is full, the task waits after its command. */
  write(task: Task, target: OpenFile | undefined, text: string): number {
    if (target instanceof Capture && target.pipe === undefined) {
      target.append(text);
      return 0;
    }
    const file = target?.real();
    if (!file?.writable) return -EBADF;
    this.display?.beforeOutput(file);
    if (this.dirty !== file) this.noteCongestion(task, this.flush());
    this.dirty = file;
    file.pending += text;
    if (!file.buffered || file.pending.length >= BUFFER_SIZE || file.congested || file === task.files.get(2)) {
      if (file.buffered === undefined) file.decideBuffering();
      this.noteCongestion(task, this.flush());
    }
    return file.error === 0 ? 0 : this.failure(task, file);
  }

  private noteCongestion(task: Task, file: RealFile | undefined): void {
    if (!file?.congested || !task.files.holds(file)) return;
    task.congested = file;
    task.attention = true;
  }

  /** SIGPIPE is ignored by the process, since it must end only the task that wrote. */
  private failure(task: Task, file: RealFile): number {
    const error = file.takeError();
    file.buffered = false;
    if (error !== -EPIPE) return error;
    const action = task.traps.action(SIGPIPE);
    if (action === undefined) throw new Exit(SIGNAL_STATUS + SIGPIPE, SIGPIPE);
    if (action !== '') task.machine.signal(task, SIGPIPE);
    return error;
  }

  /** Sends pending output on its way, and gives the file that it was for. */
  flush(): RealFile | undefined {
    const file = this.dirty;
    this.dirty = undefined;
    file?.flush();
    return file;
  }

  /** Brings the files up to date, before anything else can look at them. */
  settle(): void {
    this.flush();
    if (this.readers.size > 0) for (const reader of this.readers) reader.sync();
  }

  get congested(): boolean {
    for (const file of this.open) if (file.congested) return true;
    return false;
  }
}
