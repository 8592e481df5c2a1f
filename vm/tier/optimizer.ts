// Tells V8 when optimizing is worth while. It compiles on the shell's one thread, and a script that runs once, or that
// mostly waits for programs, never earns that time back.
import { setFlagsFromString } from 'node:v8';

const FLAGS = {
  /** Each child of a fork would optimize the same functions again. */
  off: '--no-turbofan',
  /** Only a function that has run for a long time is optimized. */
  patient: '--turbofan --ticks-before-optimization=100 --max-bytecode-size-for-early-opt=0',
  /** As V8 has it. */
  eager: '--turbofan --ticks-before-optimization=3 --max-bytecode-size-for-early-opt=81',
};

/** A shell that spends the scheduler's budget within this many milliseconds is computing. */
const QUICK_BUDGET = 40;
/** Milliseconds for which a new process goes without the optimizer. */
const CHILD_DELAY = 40;

/** Until `holdBack` is called it does nothing, as befits a shell in someone else's process. */
export class Optimizer {
  private state: keyof typeof FLAGS = 'eager';
  private since = 0;

  holdBack(state: 'off' | 'patient'): void {
    this.become(state);
    this.since = performance.now();
  }

  /** Called each time the scheduler's budget is spent. */
  reconsider(now: number): void {
    if (this.state === 'eager') return;
    const elapsed = now - this.since;
    if (this.state === 'off' ? elapsed >= CHILD_DELAY : elapsed < QUICK_BUDGET) this.become('eager');
    else if (this.state === 'patient') this.since = now;
  }

  private become(state: keyof typeof FLAGS): void {
    this.state = state;
    setFlagsFromString(FLAGS[state]);
  }
}
