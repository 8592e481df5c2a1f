// Runs a shell's scheduler from Node's loop, a slice at a time, and sleeps without blocking it.
import { posix } from '../../native/posix/index.ts';
import { type Scheduler, TIME_SLICE } from '../../vm/tasks/scheduler.ts';

export const LONGEST_TIMER = 2 ** 31 - 1;
/** A host must get its turn even where each round of a loop is slow, so the clock is looked at far more often. */
const QUANTUM = 100;

export class Driver {
  /** Ends the present sleep. */
  private rouse: (() => void) | undefined = undefined;
  private due = false;

  constructor(
    private readonly scheduler: Scheduler,
    /** Whether the host is waiting for something, and so must be kept alive. */
    private readonly isAwaited: () => boolean,
  ) {
    scheduler.budget = scheduler.quantum = QUANTUM;
  }

  /** To be called whenever the host has changed something that a task may be waiting for. */
  readonly wake = (): void => {
    if (this.due) return;
    this.endSleep();
    this.due = true;
    setImmediate(this.turn);
  };

  private endSleep(): void {
    this.rouse?.();
    this.rouse = undefined;
  }

  private readonly turn = (): void => {
    const { scheduler } = this;
    this.endSleep();
    this.due = false;
    const end = performance.now() + TIME_SLICE;
    let busy = true;
    scheduler.poll(false);
    while (busy && performance.now() < end) busy = scheduler.runOne() || scheduler.poll(false) || scheduler.runOne();
    if (!this.due) this.sleep(busy);
  };

  private sleep(busy: boolean): void {
    const awaited = this.isAwaited();
    if (busy && awaited) {
      this.wake();
      return;
    }
    const { watchers, deadline } = this.scheduler.interests();
    const pairs = Int32Array.from(watchers.flatMap(({ fd, events }) => [fd, events]));
    const watches = !busy && pairs.length > 0;
    const resume = (): void => {
      if (this.rouse === rouse) this.turn();
    };
    const endWatch = watches ? posix().watch(pairs, awaited, resume) : undefined;
    const delay = busy || (watches && !endWatch) ? 0 : Math.ceil(deadline - performance.now());
    const timer = delay < Infinity ? setTimeout(resume, Math.min(Math.max(delay, 0), LONGEST_TIMER)) : undefined;
    if (!awaited) timer?.unref();
    const rouse = (): void => {
      endWatch?.();
      clearTimeout(timer);
    };
    this.rouse = rouse;
  }
}
