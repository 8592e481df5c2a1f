// Decides which task runs, and waits in the native loop when none can.

import { posix } from '../../native/posix/index.ts';
import type { Machine } from '../machine.ts';
import { CodeFrame, type Frame, type NativeFrame, type Steps, type Wait } from './frame.ts';
import { MemoryWatch } from './memory.ts';
import { deliver, push, pushCode, unwind } from './stack.ts';
import type { Task } from './task.ts';

/** A descriptor that is served whenever the shell waits, whichever task it waits for. */
export interface Watcher {
  readonly fd: number;
  readonly events: number;
  ready(): void;
}

/** The shell looks at its descriptors, and flushes output, at least this often in milliseconds. */
export const TIME_SLICE = 10;
/** Backward jumps and calls between two looks at the clock. */
const BUDGET = 2000;

/** Nested runs deeper than this might be near the end of JavaScript's stack. */
const DEEP_NESTING = 32;
/** In words. */
const STACK_RESERVE = 8192;

/** Overflows now if the stack is nearly full. Later might be while polling or unwinding, and a signal would be lost. */
function reserveStack(): void {
  Reflect.apply(Function.prototype, undefined, new Array(STACK_RESERVE));
}

export class Scheduler {
  /** In the order in which they get their turns. */
  tasks: Task[] = [];
  readonly watchers = new Set<Watcher>();
  /** The task that last had a turn. */
  running: Task | undefined = undefined;
  budget = BUDGET;
  /** What the budget is filled up to. */
  quantum = BUDGET;
  /** The task that is running. */
  current!: Task;
  private readonly memory = new MemoryWatch();
  private lastPoll = Number.NEGATIVE_INFINITY;
  private watches = new Int32Array(48);

  constructor(private readonly machine: Machine) {}

  start(task: Task, life: Steps<void>): void {
    push(task, life);
    this.tasks.unshift(task);
  }

  remove(task: Task): void {
    const index = this.tasks.indexOf(task);
    if (index >= 0) this.tasks.splice(index, 1);
  }

  /** Runs a task until its stack is down to `floor` (true), or it waits or uses up its budget (false). */
  advance(task: Task, floor: Frame | undefined): boolean {
    this.current = task;
    this.machine.versions.activate(task.layer);
    this.running = task;
    task.wait = undefined;
    for (let { frame } = task; frame !== floor && frame !== undefined; { frame } = task) {
      try {
        if (frame instanceof CodeFrame) this.machine.tier.run(task, frame, floor);
        else this.step(task, frame, floor);
      } catch (exception) {
        unwind(task, floor, exception);
      }
      if (task.frame === floor) break;
      if (task.wait !== undefined || --this.budget < 0) return false;
    }
    return true;
  }

  private step(task: Task, frame: NativeFrame, floor: Frame | undefined): void {
    const { steps, input, throws } = frame;
    frame.input = undefined;
    frame.throws = false;
    let next: IteratorResult<CodeFrame | Wait, unknown>;
    try {
      next = throws ? steps.throw(input) : steps.next(input);
    } catch (exception) {
      task.frame = frame.caller;
      throw exception;
    }
    if (next.done) {
      task.frame = frame.caller;
      deliver(task, floor, next.value);
    } else if (next.value instanceof CodeFrame) {
      pushCode(task, next.value);
    } else {
      task.wait = next.value;
    }
  }

  runNested(task: Task, work: CodeFrame | Steps<unknown>): unknown {
    if (task.nesting > DEEP_NESTING) reserveStack();
    const floor = task.frame;
    push(task, work);
    task.nesting++;
    try {
      while (!this.advance(task, floor)) {
        this.refresh();
        this.runUntil(() => this.isReady(task));
      }
    } finally {
      task.nesting--;
    }
    return task.result;
  }

  private isReady({ wait }: Task): boolean {
    return wait === undefined || wait.until?.() === true;
  }

  runUntil(finished: () => boolean): void {
    while (!finished()) {
      if (!this.runOne()) this.poll(true);
    }
  }

  /** Gives the first ready task a turn, and tells whether there was one. */
  runOne(): boolean {
    const task = this.tasks.find((candidate) => candidate.nesting === 0 && this.isReady(candidate));
    if (task === undefined) return false;
    if (this.advance(task, undefined)) {
      this.remove(task);
      if (!task.sharesVariables) this.machine.versions.discard(task.layer);
    } else if (task.wait === undefined) {
      this.remove(task);
      this.tasks.push(task);
    }
    this.refresh();
    return true;
  }

  /** For a computation that cannot be suspended: whether nothing else needs a turn, so that it may go on. */
  mayCarryOn(): boolean {
    if (this.machine.embedder !== undefined) return false;
    const { current } = this;
    this.budget = -1;
    this.refresh();
    return (
      !current.attention && !this.tasks.some((task) => task !== current && task.nesting === 0 && this.isReady(task))
    );
  }

  /** Busy tasks must not keep the others from their descriptors and timers. */
  private refresh(): void {
    if (this.budget >= 0) return;
    this.budget = this.quantum;
    this.machine.tier.optimizer.reconsider(performance.now());
    if (performance.now() - this.lastPoll < TIME_SLICE) return;
    this.poll(false);
    this.machine.events.preempt();
    // A host's heap is not the shell's to judge.
    if (this.machine.host.ownsProcess && this.memory.isExhausted(this.lastPoll))
      this.current.outOfMemory = this.current.attention = true;
  }

  /** The descriptors that anything waits for, and the time by which some task wants a turn. */
  interests(): { watchers: Watcher[]; deadline: number } {
    const { machine } = this;
    machine.io.settle();
    let deadline = machine.embedder?.attend() ?? Number.POSITIVE_INFINITY;
    const watchers = [...this.watchers];
    for (const task of this.tasks) {
      const { wait } = task;
      if (wait === undefined && (task.nesting === 0 || task.attention) && machine.embedder) deadline = 0;
      if (wait === undefined) continue;
      const ready = (): void => {
        task.wait = undefined;
      };
      for (const { fd, events } of wait.descriptors ?? []) watchers.push({ fd, events, ready });
      deadline = wait.until?.() && task.nesting === 0 ? 0 : Math.min(deadline, wait.deadline ?? deadline);
    }
    const { interest, rouse } = machine.events;
    for (const { fd, events } of interest?.descriptors ?? []) watchers.push({ fd, events, ready: rouse });
    return { watchers, deadline: Math.min(deadline, interest?.deadline ?? deadline) };
  }

  /** Wakes the tasks whose descriptors or deadlines have come, first waiting if `block`. True if a descriptor had. */
  poll(block: boolean): boolean {
    const { machine } = this;
    const { watchers, deadline: earliest } = this.interests();
    const deadline = block && !machine.collectSignals() ? earliest : 0;
    if (this.watches.length < watchers.length * 3) this.watches = new Int32Array(watchers.length * 6);
    const { watches } = this;
    watchers.forEach(({ fd, events }, index) => {
      watches[index * 3] = fd;
      watches[index * 3 + 1] = events;
    });
    const timeout = Number.isFinite(deadline) ? Math.max(deadline - performance.now(), 0) : -1;
    const count = posix().poll(watches, watchers.length, timeout);
    this.lastPoll = performance.now();
    if (count > 0) for (const watcher of watchers.filter((_, index) => watches[index * 3 + 2] !== 0)) watcher.ready();
    machine.collectSignals();
    for (const task of this.tasks) {
      if ((task.wait?.deadline ?? Number.POSITIVE_INFINITY) <= this.lastPoll) task.wait = undefined;
    }
    machine.events.interrupt(this.lastPoll);
    return count > 0;
  }
}
