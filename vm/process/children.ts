// The processes that a shell has started. It waits only for these, never for its host's.
import { POLLIN, SIGCHLD } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { SIGNAL_STATUS } from '../errors.ts';
import type { RealFile } from '../io/files.ts';
import type { Machine } from '../machine.ts';
import type { Group } from './group.ts';

/** A program, a forked shell, or a task that stands in for one. */
export interface Process {
  readonly pid: number;
  readonly done: boolean;
  readonly status: number;
  /** The signal that ended it. */
  readonly signal: number | undefined;
  /** The signal that has stopped it. */
  readonly stoppedBy?: number | undefined;
  /** Signals all of it, where it is more than kill(2) can reach. */
  deliver?(signal: number): number;
}

export interface Job {
  readonly number: number;
  readonly text: string;
  readonly process: Process;
  /** It leads a process group of its own. */
  readonly ownGroup: boolean;
  /** It is not waited for by a bare `wait`, nor hung up when the shell ends. */
  disowned?: boolean;
  /** It was started with `&`. */
  readonly detached?: boolean;
  /** The shell's end of the pipe, if it is a process substitution. */
  readonly pipe?: RealFile;
  /** The state that the user last saw, if that is not "running". */
  shownState?: string;
  /** The task that started it, and so may wait for it. */
  readonly owner: object;
}

const CONTINUED = 0xffff;
const STOPPED = 0x7f;

export class Child implements Process {
  done = false;
  status = 0;
  signal: number | undefined = undefined;
  stoppedBy: number | undefined = undefined;
  /** Its end raises the CHLD trap. */
  isJob = false;
  /** That of the task which started it. */
  owner: object | undefined = undefined;
  /** The job that it is part of, if that began in the foreground. */
  group: Group | undefined = undefined;

  constructor(readonly pid: number) {}

  /** Takes in a status of wait(2). */
  update(raw: number): void {
    const stopped = (raw & 0xff) === STOPPED && raw !== CONTINUED;
    this.stoppedBy = stopped ? raw >> 8 : undefined;
    if (stopped || raw === CONTINUED) return;
    this.done = true;
    this.signal = raw & 0x7f || undefined;
    this.status = this.signal === undefined ? (raw >> 8) & 0xff : SIGNAL_STATUS + this.signal;
  }
}

export class Children {
  readonly live = new Set<Child>();

  constructor(private readonly machine: Machine) {}

  add(pid: number): Child {
    const child = new Child(pid);
    child.owner = this.machine.scheduler.running?.owner;
    this.live.add(child);
    if (!this.machine.host.ownsProcess) this.watch(child);
    return child;
  }

  /** Learns of a child's end without SIGCHLD. After a fork it is no longer ours, and its status is lost. */
  watch(child: Child): void {
    const { watchers } = this.machine.scheduler;
    const fd = posix().processDescriptor(child.pid);
    const watcher = {
      fd,
      events: POLLIN,
      ready: (): void => {
        watchers.delete(watcher);
        if (fd >= 0) posix().close(fd);
        this.take(child, Math.max(posix().reap(child.pid) ?? 0, 0));
      },
    };
    if (fd < 0) watcher.ready();
    else watchers.add(watcher);
  }

  reap(): void {
    for (const child of this.live) {
      const raw = posix().reap(child.pid);
      if (raw !== undefined) this.take(child, Math.max(raw, 0));
    }
  }

  /** Raises the CHLD trap for a job. */
  announce(job: Process): void {
    const { main } = this.machine;
    if (main.traps.ignores(SIGCHLD)) return;
    main.changedJobs.push(job);
    this.machine.signal(main, SIGCHLD);
  }

  private take(child: Child, raw: number): void {
    child.update(raw);
    if (child.done) this.live.delete(child);
    if (child.isJob) this.announce(child);
    this.machine.control?.changed(child);
  }
}
