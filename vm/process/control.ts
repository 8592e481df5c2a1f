// Job control in an interactive shell: who has the terminal, what its signals mean, and jobs that stop.
import { getPriority, setPriority } from 'node:os';
import * as C from '../../native/posix/constants.ts';
import { posix, type SpawnRequest, type TerminalModes } from '../../native/posix/index.ts';
import { SIGNAL_STATUS } from '../errors.ts';
import type { Machine } from '../machine.ts';
import type { Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { Child, type Job, type Process } from './children.ts';
import { Group } from './group.ts';
import { addJob, FIRST_VIRTUAL_PID, forgetJobs, reportJobs } from './jobs.ts';
import { outcomeOf } from './life.ts';
import { waitForProgram, waitUntil } from './traps.ts';

const TERMINAL_STOPS = [C.SIGTSTP, C.SIGTTIN, C.SIGTTOU];
/** Nothing stops an orphaned process group, so its wait for the terminal must have an end. */
const MOST_STOPS = 64;
const NICENESS = 4;
const LOWEST_PRIORITY = 19;

/** Waits to be in the foreground of the terminal on `fd`, and gives a descriptor of our own for it, or -1. */
function acquireTerminal(fd: number): number {
  posix().handleSignal(C.SIGTTIN, 'default');
  for (let stops = 0; stops < MOST_STOPS; stops++) {
    const foreground = posix().getForegroundGroup(fd);
    if (foreground <= 0) break;
    if (foreground === posix().getGroup(0)) return posix().dup(fd);
    posix().kill(0, C.SIGTTIN);
  }
  return -1;
}

export class JobControl {
  /** What was typed, which names a job that stops. */
  commandLine = '';
  private readonly terminal: number;
  private readonly originalGroup = posix().getGroup(0);
  private foreground: Group | undefined = undefined;
  /** The last foreground job, if the shell stopped waiting for it while it was still running. */
  private abandoned: Group | undefined = undefined;
  /** The shell's, from before the foreground job. */
  private modes: TerminalModes | undefined = undefined;
  /** How many waits there are that a stop would end. Otherwise the shell itself is at work for the job. */
  private followers = 0;
  /** How many tasks are reading the terminal, which the shell can do only from the foreground. */
  private readers = 0;

  constructor(
    private readonly machine: Machine,
    descriptor: number | undefined,
  ) {
    this.terminal = descriptor === undefined ? -1 : acquireTerminal(descriptor);
    for (const signal of [C.SIGTTIN, C.SIGTTOU]) posix().handleSignal(signal, 'ignore');
    posix().handleSignal(C.SIGTSTP, 'catch');
    // Jobs must be able to stop, even if the shell's caller ignored these.
    const { main } = machine;
    for (const signal of TERMINAL_STOPS) main.configure(main.options, main.traps.with(signal, undefined));
    if (this.terminal >= 0) posix().setGroup(0, 0);
    this.assignTerminal();
    machine.afterFork.push(() => this.leave());
    machine.atExit.push(() => {
      if (machine.control && this.terminal >= 0) posix().setForegroundGroup(this.terminal, this.originalGroup);
    });
  }

  private leave(): void {
    this.machine.control = undefined;
    for (const task of this.machine.scheduler.tasks) task.group = undefined;
    posix().close(this.terminal);
    for (const signal of TERMINAL_STOPS) posix().handleSignal(signal, 'default');
    if (this.machine.caughtSignals[C.SIGTSTP]) posix().kill(posix().pid(), C.SIGTSTP);
  }

  get hasLostTerminal(): boolean {
    return this.terminal >= 0 && this.currentModes() === undefined;
  }

  /** Passes a hang-up on to the foreground job, which is in no table. */
  hangUp(): void {
    (this.foreground ?? this.abandoned)?.deliver(C.SIGHUP);
  }

  /** Gives the terminal to the foreground job's programs, or to the shell if there are none. */
  assignTerminal(): void {
    if (this.terminal < 0) return;
    posix().setForegroundGroup(this.terminal, (this.readers === 0 && this.foreground?.id) || posix().getGroup(0));
  }

  /** Where a process of this group starts. */
  placement(group: Group): Pick<SpawnRequest, 'group' | 'terminal'> {
    return { group: group.id, terminal: group === this.foreground && this.readers === 0 ? this.terminal : undefined };
  }

  /** Puts a forked shell in its group. Both processes do, since either may run first. */
  place(group: Group, pid: number): void {
    const { terminal } = this.placement(group);
    posix().setGroup(pid, group.id || pid);
    if (terminal !== undefined) posix().setForegroundGroup(terminal, group.id || pid);
  }

  /** Whether what the task starts next is a new job. */
  startsJob(task: Task): boolean {
    return this.terminal >= 0 && task.isMain && task.options.monitor && task.group === undefined;
  }

  /** Makes whatever the task starts from now on part of a foreground job. */
  open(task: Task, group = new Group(this.machine)): Group {
    task.group = this.foreground = group;
    this.modes = this.currentModes();
    return group;
  }

  /** Takes the terminal back. Only a job that ends by itself, as `stty` does, may leave its modes changed. */
  close(task: Task): void {
    const group = this.foreground;
    task.group = this.foreground = undefined;
    if (group) this.abandoned = group.done || group.stoppedBy ? undefined : group;
    this.assignTerminal();
    if (group && this.modes && (group.stoppedBy ?? group.signal ?? group.killedBy))
      posix().setTerminalModes(this.terminal, this.modes);
  }

  *asJob<Result>(task: Task, work: Steps<Result>, group?: Group): Steps<Result> {
    this.open(task, group);
    try {
      return yield* work;
    } finally {
      this.close(task);
    }
  }

  /** Waits for parts of the task's job, the last of which gives the status. If the job stops, it goes into the table. */
  *follow(task: Task, group: Group, parts: readonly Process[]): Steps {
    const last = parts[parts.length - 1];
    const ended = (): boolean => parts.every((part) => part.done && outcomeOf(part).done);
    const stopped = (): boolean => group.stoppedBy !== undefined && !this.waitsForTerminal(group);
    const stopsOrEnds = {
      get done() {
        return ended() || stopped();
      },
      get signal() {
        return ended() ? outcomeOf(last).signal : undefined;
      },
    };
    this.followers++;
    try {
      yield* waitForProgram(task, stopsOrEnds);
    } finally {
      this.followers--;
      if (last !== group) group.last = last;
    }
    if (ended()) return outcomeOf(last).status;
    this.setAside(task, group);
    return SIGNAL_STATUS + (group.stoppedBy as number);
  }

  /** Waits for what is left of a pipeline once the shell is through with its last stage. Tells whether it ended. */
  *finish(task: Task, group: Group, stages: readonly Process[]): Steps<boolean> {
    if (group !== this.foreground) return group.done;
    const nested = task.group === group;
    task.group = group;
    yield* this.follow(task, group, stages);
    if (group !== this.foreground) return false;
    if (!nested) this.close(task);
    return true;
  }

  /** Before a prompt: a pipeline that was left early may still have the terminal. */
  *recover(task: Task, interrupted: boolean): Steps<void> {
    const { foreground, machine } = this;
    // The programs of process substitutions are in the shell's own group, which a job's interrupt does not reach.
    for (const { pid } of interrupted && task.options.monitor ? machine.children.live : []) {
      if (posix().getGroup(pid) === machine.pid) posix().kill(pid, C.SIGINT);
    }
    try {
      if (!interrupted || !foreground) return;
      // What is left of it may be tidying up. Its status no longer matters, and must not interrupt the shell again.
      foreground.last = undefined;
      yield* this.follow(task, foreground, [foreground]);
    } finally {
      this.close(task);
    }
  }

  /** `set -o bgnice` */
  lowerPriority({ pid }: Child): void {
    try {
      setPriority(pid, Math.min(getPriority() + NICENESS, LOWEST_PRIORITY));
    } catch {
      // The job has ended, or has become another user's.
    }
  }

  /** `fg` */
  *resume(task: Task, job: Job): Steps {
    const group = job.process instanceof Group ? job.process : new Group(this.machine);
    if (job.process instanceof Child) {
      group.add(job.process);
      group.pid = job.process.pid;
      group.last = job.process;
    }
    const resumed = { ...job, process: group, shownState: undefined };
    task.jobs = [...task.jobs.filter((other) => other !== job), resumed];
    try {
      return yield* this.asJob(task, this.continueInForeground(task, group), group);
    } finally {
      if (group.done) forgetJobs(task, [resumed]);
    }
  }

  private *continueInForeground(task: Task, group: Group): Steps {
    if (group.modes) posix().setTerminalModes(this.terminal, group.modes);
    this.assignTerminal();
    group.deliver(C.SIGCONT);
    return yield* this.follow(task, group, [group]);
  }

  private setAside(task: Task, group: Group): void {
    group.followPrograms();
    group.modes = this.currentModes();
    group.pid ||= group.id || FIRST_VIRTUAL_PID + this.machine.virtualPids++;
    if (!task.jobs.some(({ process }) => process === group))
      addJob(task, { text: this.commandLine, process: group, ownGroup: true });
    this.close(task);
  }

  private currentModes(): TerminalModes | undefined {
    const modes = posix().getTerminalModes(this.terminal);
    return typeof modes === 'number' ? undefined : modes;
  }

  /** Its programs touched the terminal while shell code was reading it. */
  private waitsForTerminal(group: Group): boolean {
    return this.readers > 0 && (group.stoppedBy === C.SIGTTIN || group.stoppedBy === C.SIGTTOU);
  }

  /** Runs work that reads the terminal. In a background job it stops first, as a program would. */
  *reading<Result>(task: Task, work: Steps<Result>): Steps<Result> {
    const { group } = task;
    while (group && group !== this.foreground && group.pid !== 0) {
      group.deliver(C.SIGTTIN);
      yield* waitUntil(task, () => group === this.foreground);
    }
    this.readers++;
    this.assignTerminal();
    try {
      return yield* work;
    } finally {
      const waiting = this.foreground && this.waitsForTerminal(this.foreground);
      this.readers--;
      if (this.machine.control) this.assignTerminal();
      if (waiting) this.foreground?.deliver(C.SIGCONT);
    }
  }

  /** Hears that a child has ended, stopped or gone on. */
  changed({ group, signal, done }: Child): void {
    const { main } = this.machine;
    if (group === undefined || group !== this.foreground) {
      group?.followPrograms();
      if (main.options.notify) reportJobs(main, this.foreground);
      return;
    }
    if (done && group.id === 0) this.assignTerminal();
    const repeated = group.killedBy === signal;
    if (signal !== undefined && signal !== C.SIGPIPE) group.killedBy = signal;
    // The terminal's interrupt reached only the programs.
    if (signal === C.SIGINT && !repeated) {
      group.signalTasks(signal);
      this.machine.signal(main, signal);
    }
    // The last stage of a pipeline is the shell itself, which cannot stop.
    if (group.stoppedBy === C.SIGTSTP && this.followers === 0) group.deliver(C.SIGCONT);
  }

  /** Sees to a signal that the process has caught. Tells whether that is the end of it. */
  intercept(signal: number): boolean {
    const { foreground } = this;
    const trapped = this.machine.main.traps.action(signal) !== undefined;
    if (signal === C.SIGINT || signal === C.SIGQUIT) {
      if (this.readers > 0) foreground?.deliver(signal);
      else foreground?.signalTasks(signal);
    }
    if (signal === C.SIGTSTP && this.terminal >= 0) {
      if (this.followers > 0) foreground?.deliver(signal);
      // The programs of a command substitution are in the shell's own group, and nothing could resume them.
      posix().kill(0, C.SIGCONT);
    }
    return !trapped && (signal === C.SIGTERM || signal === C.SIGQUIT);
  }
}
