// The shell's ends of the pipes to a co-process. They belong to the task that started it, and its subshells borrow them.
import { O_WRONLY } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { type OpenFile, openPipe, RealFile } from '../io/files.ts';
import type { Task } from '../tasks/task.ts';
import type { Process } from './children.ts';

type End = 'fromProcess' | 'toProcess';

export class Coprocess {
  constructor(
    private readonly owner: Task,
    readonly process: Process,
    private readonly ends: Partial<Record<End, OpenFile>>,
  ) {}

  /** What it has written can still be read when it has ended. */
  get fromProcess(): OpenFile | undefined {
    return this.ends.fromProcess;
  }

  get toProcess(): OpenFile | undefined {
    return this.process.done ? undefined : this.ends.toProcess;
  }

  /** What a forked shell keeps: it can read, but does not hold the co-process's input open. */
  inheritedBy(task: Task): Coprocess {
    return new Coprocess(task, this.process, { fromProcess: this.fromProcess });
  }

  /** Closes ends, if they are that task's. */
  giveUp(task: Task, ends: readonly End[] = ['fromProcess', 'toProcess']): void {
    if (task !== this.owner) return;
    for (const end of ends) {
      this.ends[end]?.release();
      this.ends[end] = undefined;
    }
  }
}

/**
 * The pipe that a task's next co-process writes to. As in ksh93, `read -p` hears it together with one that still runs.
 * The writing end is opened anew, since keeping it would hide the end of the output.
 */
export function openOutputPipe(task: Task): [read: OpenFile, write: RealFile] {
  const heard = task.coprocess?.process.done ? undefined : task.coprocess?.fromProcess;
  const fd = heard ? posix().open(task.cwd, `/proc/self/fd/${heard.real().fd}`, O_WRONLY, 0) : -1;
  const { io } = task.machine;
  return heard && fd >= 0 ? [heard.retain(), new RealFile(io, fd, O_WRONLY)] : openPipe(io);
}
