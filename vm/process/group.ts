// A foreground command under job control: its programs, which share a process group, and its shell code. That stays
// in this process as tasks, so that it can still reach the windows; to stop it is to take it off the scheduler.
import { ESRCH, SIGCONT, SIGKILL, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU } from '../../native/posix/constants.ts';
import { posix, type TerminalModes } from '../../native/posix/index.ts';
import type { Machine } from '../machine.ts';
import type { Task } from '../tasks/task.ts';
import type { Child, Process } from './children.ts';
import { outcomeOf } from './life.ts';

const STOPPING = [SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU];

export class Group implements Process {
  /** Names it once it is in the table of jobs. */
  pid = 0;
  /** What gives the job its status. */
  last: Process | undefined = undefined;
  /** The terminal's, from when it was stopped. */
  modes: TerminalModes | undefined = undefined;
  /** The signal that last killed one of its programs. */
  killedBy: number | undefined = undefined;
  private leader = 0;
  private members: Child[] = [];
  private frozen: Task[] = [];
  /** The signal that stopped it while it had no program to stop. */
  private haltedBy: number | undefined = undefined;

  constructor(private readonly machine: Machine) {}

  /** The process group, or 0 while there is none: a group ends with its last program. */
  get id(): number {
    return this.members.some(({ done }) => !done) ? this.leader : 0;
  }

  get tasks(): Task[] {
    return [...this.frozen, ...this.machine.scheduler.tasks.filter((task) => task.group === this && !task.isMain)];
  }

  get done(): boolean {
    return this.id === 0 && this.tasks.every(({ done }) => done);
  }

  get status(): number {
    return this.last ? outcomeOf(this.last).status : 0;
  }

  get signal(): number | undefined {
    return this.last && outcomeOf(this.last).signal;
  }

  get stoppedBy(): number | undefined {
    return this.haltedBy ?? this.members.findLast(({ done }) => !done)?.stoppedBy;
  }

  add(child: Child): void {
    this.leader = this.id || child.pid;
    this.members = [...this.members.filter(({ done }) => !done), child];
    child.group = this;
  }

  /** Makes the shell code stop and go with the programs. */
  followPrograms(): void {
    const { scheduler } = this.machine;
    if (this.stoppedBy === undefined) {
      scheduler.tasks.push(...this.frozen.splice(0));
      return;
    }
    this.frozen = this.tasks.filter(({ nesting }) => nesting === 0);
    for (const task of this.frozen) scheduler.remove(task);
  }

  signalTasks(signal: number): void {
    for (const task of this.tasks) this.machine.signal(task, signal);
  }

  /** Like kill(2) for the whole group. */
  deliver(signal: number): number {
    const { id, done } = this;
    if (signal === SIGCONT || signal === SIGKILL) {
      this.haltedBy = undefined;
      for (const member of this.members) member.stoppedBy = undefined;
    }
    if (STOPPING.includes(signal)) this.haltedBy ??= id === 0 && !done ? signal : undefined;
    else if (signal !== 0) this.signalTasks(signal);
    this.followPrograms();
    return id !== 0 ? posix().kill(-id, signal) : done ? -ESRCH : 0;
  }
}
