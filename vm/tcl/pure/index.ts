// Runs a procedure that has no effects as a plain JavaScript function, many times faster than a frame can be made.
//
// Such a function cannot raise a Tcl error or be suspended. It need not: as it has changed nothing, it just gives up,
// and the call is made again in the ordinary way.
import type { Chunk } from '../../bytecode/chunk.ts';
import { INSTRUCTION_WIDTH, Op } from '../../bytecode/opcodes.ts';
import { isWork } from '../../tasks/frame.ts';
import type { Scalar } from '../../value.ts';
import { withEntry, withEntryIncreased } from '../dict.ts';
import { EDITS } from '../edits.ts';
import { TclFrame } from '../frame.ts';
import type { Interp } from '../interp.ts';
import { withItem, withItemSet } from '../list.ts';
import type { Namespace, Outcome } from '../namespace.ts';
import { Double } from '../numbers.ts';
import type { Procedure } from '../procedure.ts';
import { increased } from '../variables.ts';
import { type Body, pureBodies, stillHolds } from './analysis.ts';
import { translatePure } from './translate.ts';

const GIVE_UP = Symbol('give up');

/** Calls and backward jumps between two looks at whether something else needs a turn. */
const FUEL = 4096;
/** Deeper recursion is left to frames, which do not use JavaScript's stack. */
const DEEPEST = 1000;
/** Each failure wastes work, so a procedure is tried only while few of its attempts fail. */
const [FAILURES_FORGIVEN, SUCCESSES_FOR_A_FAILURE] = [4, 64];

type PureFunction = (depth: number, ...args: Scalar[]) => Scalar;

const hasLoop = ({ code }: Chunk): boolean => code.some((op, at) => op === Op.Loop && at % INSTRUCTION_WIDTH === 0);

function resultOf(outcome: Outcome): Scalar {
  if (typeof outcome === 'object' && isWork(outcome)) throw GIVE_UP;
  return outcome;
}

function link(interp: Interp, bodies: readonly Body[]): PureFunction {
  const { machine } = interp;
  const meter = { fuel: FUEL };
  const refuel = (): void => {
    meter.fuel = FUEL;
    if (!machine.scheduler.mayCarryOn()) throw GIVE_UP;
  };
  const tick = (): void => {
    if (--meter.fuel < 0) refuel();
  };
  const frame = { real: (value: number) => new Double(value) };
  const updates = { increased, withItem, withItemSet, withEntry, withEntryIncreased, EDITS };
  const names = { ...updates, bodies, interp, task: undefined, frame, tick, resultOf, GIVE_UP };
  return machine.tier.link(translatePure(bodies), names) as PureFunction;
}

export class Shortcut {
  private calls = 0;
  private credit = FAILURES_FORGIVEN * SUCCESSES_FOR_A_FAILURE;
  private linked: { bodies: readonly Body[]; run: PureFunction; epoch: number } | undefined = undefined;

  constructor(private readonly procedure: Procedure) {}

  /** The result of the call, or nothing if it must be made in the ordinary way. */
  attempt(interp: Interp, space: Namespace, args: readonly Scalar[]): Scalar | undefined {
    const run = this.credit > 0 && interp.stepper === undefined ? this.current(interp, space) : undefined;
    const { procedure } = this;
    if (run === undefined || !procedure.accepts(args.length)) return undefined;
    const { code } = interp.task;
    const depth = Math.min(interp.recursionLimit - (code instanceof TclFrame ? code.nesting : 0) - 1, DEEPEST);
    const { parameters } = procedure;
    const all = args.length === parameters.length ? args : parameters.map(({ fallback }, at) => args[at] ?? fallback);
    try {
      const result = run(depth, ...(all as Scalar[]));
      this.credit = Math.min(this.credit + 1, FAILURES_FORGIVEN * SUCCESSES_FOR_A_FAILURE);
      return result;
    } catch {
      this.credit -= SUCCESSES_FOR_A_FAILURE;
      return undefined;
    }
  }

  private current(interp: Interp, space: Namespace): PureFunction | undefined {
    const { linked } = this;
    if (linked === undefined) return this.isHot(interp) ? this.translate(interp, space) : undefined;
    const { commandEpoch } = interp.runtime;
    if (linked.epoch === commandEpoch || (linked.bodies[0].space === space && stillHolds(interp, linked.bodies))) {
      linked.epoch = commandEpoch;
      return linked.run;
    }
    this.linked = undefined;
    this.credit -= SUCCESSES_FOR_A_FAILURE;
    return undefined;
  }

  /** There is no way in at the middle of a loop, so a body with one does not wait for a second call. */
  private isHot(interp: Interp): boolean {
    const { threshold, profiler } = interp.machine.tier;
    if (profiler !== undefined || !Number.isFinite(threshold)) return false;
    if (this.calls++ > 0) return this.calls > threshold;
    return threshold === 0 || hasLoop(this.procedure.compiled(interp).chunk);
  }

  private translate(interp: Interp, space: Namespace): PureFunction | undefined {
    const bodies = pureBodies(interp, this.procedure, space);
    if (bodies === undefined) this.credit = 0;
    else this.linked = { bodies, run: link(interp, bodies), epoch: interp.runtime.commandEpoch };
    return this.linked?.run;
  }
}
