// The one event loop of a shell. Tcl, Tk and Xt are its sources: whichever command runs the loop serves them all, and
// once Tk is there the scheduler does so too, whenever shell code blocks. An interactive shell with windows also serves
// them between commands.
import type { Machine } from '../machine.ts';
import { waitFor } from '../process/traps.ts';
import { ForeignFrame, FrameKind, type Steps, type Wait } from './frame.ts';
import { pushSteps } from './stack.ts';
import type { Task } from './task.ts';

export interface EventSource {
  /** Runs the next thing that is ready, without waiting. Tells whether anything was. */
  serve(task: Task): Steps<boolean>;
  /** Likewise, for the work that is done only while no source has an event. */
  serveIdle?(task: Task): Steps<boolean>;
  /** The last step before a sleep. Tells whether it found something to do after all. */
  settle?(task: Task): Steps<boolean>;
  /** What to sleep on, after a pass in which nothing was ready. Its `until` tells that it is out of date. */
  wait(task: Task): Wait;
}

/** Gives other tasks and signals their turn, and goes straight on. */
const NO_WAIT: Wait = { deadline: 0, events: 'hold' };
/** A timer that renews itself and then blocks would otherwise nest without end. */
const DEEPEST_INTERRUPTION = 16;
/** Idle work never runs out, and must leave a busy command its share. */
const EVENTS_IN_A_SLICE = 32;

// biome-ignore lint/correctness/useYield: it is a frame that only throws.
function* throwing(thrown: unknown): Steps<void> {
  throw thrown;
}

export class EventLoop {
  /** Events are served wherever shell code blocks, and always in the outermost shell, as tksh has it. */
  pervasive = false;
  /** The main task is to call `catchUp` after its current command. */
  overdue = false;
  private sources: readonly EventSource[] = [];
  /** The source that is asked first, so that a flood from one does not keep the others waiting. */
  private first = 0;
  /** What the sources asked for when blocked code last found them with nothing to do. */
  private rest: Wait | undefined = undefined;
  private interruptions = 0;

  constructor(private readonly machine: Machine) {}

  add(source: EventSource): void {
    this.sources = [...new Set([source, ...this.sources])];
    this.rouse();
  }

  remove(source: EventSource): void {
    this.sources = this.sources.filter((one) => one !== source);
    this.rouse();
  }

  /** Runs one event, or else idle work, without waiting. Tells whether there was any. */
  *serve(task: Task, idleOnly = false): Steps<boolean> {
    if (!this.pervasive || (task.isMain && !task.substituting)) return yield* this.pass(task, idleOnly);
    const work = this.pass(this.machine.main, idleOnly);
    return task.isMain ? yield* this.aside(work) : this.runOutermost(task, work);
  }

  private *pass(task: Task, idleOnly: boolean): Steps<boolean> {
    const { sources, first } = this;
    for (let count = 0; count < sources.length && !idleOnly; count++) {
      const index = (first + count) % sources.length;
      this.first = index + 1;
      if (yield* sources[index].serve(task)) return true;
    }
    this.first = 0;
    let busy = false;
    for (const source of sources) if (source.serveIdle && (yield* source.serveIdle(task))) busy = true;
    for (const source of busy || idleOnly ? [] : sources)
      if (source.settle && (yield* source.settle(task))) return true;
    return busy;
  }

  private wait(task: Task, done?: () => boolean): Wait {
    const waits = this.sources.map((source) => source.wait(task));
    return {
      descriptors: waits.flatMap(({ descriptors }) => descriptors ?? []),
      deadline: Math.min(...waits.map(({ deadline }) => deadline ?? Infinity)),
      until: () => done?.() === true || waits.some(({ until }) => until?.()),
      events: 'hold',
    };
  }

  /** Runs one event, or else sleeps until there may be one or it is `done`. False if nothing could ever happen. */
  *turn(task: Task, done?: () => boolean): Steps<boolean> {
    const { machine } = this;
    const { embedder, scheduler } = machine;
    if (embedder?.hasRequests(task)) yield* embedder.serve(task);
    else if (yield* this.serve(task)) {
      machine.collectSignals();
      if (task.pendingSignals.length > 0 || scheduler.tasks.length > 1 || embedder) yield* waitFor(task, NO_WAIT);
    } else {
      const wait = this.wait(task, done);
      const mayBeWoken = task.traps.armed || embedder !== undefined || scheduler.watchers.size > 0;
      if (wait.deadline === Infinity && wait.descriptors?.length === 0 && !mayBeWoken) return false;
      yield* waitFor(task, wait);
    }
    return true;
  }

  /** Serves events until it is `done`. False if that could never be. */
  *run(task: Task, done: () => boolean): Steps<boolean> {
    while (!done()) if (!(yield* this.turn(task, done))) return false;
    return true;
  }

  /** Does work in the main task, on behalf of a subshell that cannot be suspended. What ends it ends the script. */
  runOutermost<Result>(task: Task, work: Steps<Result>): Result {
    const { main, scheduler, versions } = this.machine;
    try {
      return main.runNested(this.aside(work)) as Result;
    } catch (thrown) {
      if (task !== main) pushSteps(main, throwing(thrown));
      throw thrown;
    } finally {
      scheduler.current = scheduler.running = task;
      versions.activate(task.layer);
    }
  }

  /** Acts on the main task's variables, from whichever task is running. */
  visitMain<Result>(act: () => Result): Result {
    const { main, scheduler, versions } = this.machine;
    const task = scheduler.current;
    if (task.layer === main.layer) return act();
    scheduler.current = scheduler.running = main;
    versions.activate(main.layer);
    try {
      return act();
    } finally {
      scheduler.current = scheduler.running = task;
      versions.activate(task.layer);
    }
  }

  /** Does work in the middle of a command of the main task, which must not notice it nor lend it its redirections. */
  private *aside<Result>(work: Steps<Result>): Steps<Result> {
    const { main } = this.machine;
    const { status, substitutionStatus, lastArgument, substituting, discipline, undos } = main;
    let outermost = main.code;
    while (outermost?.outer) outermost = outermost.outer;
    const inForce = undos.slice(outermost?.undoBase ?? undos.length).flat();
    const depth = undos.push([]) - 1;
    for (const undo of inForce.reverse()) undo.lift?.(main);
    main.substituting = false;
    main.discipline = undefined;
    try {
      return yield* work;
    } finally {
      main.leaveTo(depth);
      Object.assign(main, { status, substitutionStatus, lastArgument, substituting, discipline });
    }
  }

  // The scheduler's side.

  private get keepsWindowsLive(): boolean {
    return this.machine.control !== undefined && this.machine.mustOutlivePrograms;
  }

  /** Shell code that is computing gives way, unless it is a callback or a trap, or works for Tcl. */
  private get mayPreempt(): boolean {
    return this.machine.scheduler.tasks.every(({ nesting, wait, code }) => {
      let frame = code;
      while (frame && frame.kind !== FrameKind.Handler && !(frame instanceof ForeignFrame)) frame = frame.outer;
      return nesting === 0 && wait?.events !== 'hold' && frame === undefined;
    });
  }

  /** Tcl's own commands block without serving events, as they do in tclsh. An idle embedded shell runs nothing. */
  private get mayInterrupt(): boolean {
    const { main, scheduler, embedder } = this.machine;
    if (this.sources.length === 0 || main.wait === undefined || main.done || (embedder && !main.code)) return false;
    if (this.interruptions >= DEEPEST_INTERRUPTION) return false;
    if (!this.pervasive && !this.keepsWindowsLive && main.wait.events !== 'serve') return false;
    return scheduler.tasks.every(
      ({ wait, code }) => wait && wait.events !== 'hold' && !(code instanceof ForeignFrame) && !wait.until?.(),
    );
  }

  /** What the scheduler should also wake for, and then call `rouse` and `interrupt`. */
  get interest(): Wait | undefined {
    if (!this.mayInterrupt) return undefined;
    return this.rest && !this.rest.until?.() ? this.rest : NO_WAIT;
  }

  readonly rouse = (): void => {
    this.rest = undefined;
  };

  /** If the shell is blocked and an event may be due, makes the main task serve it before it goes back to its wait. */
  interrupt(now: number): void {
    if ((this.interest?.deadline ?? Infinity) > now) return;
    const { main } = this.machine;
    main.wait = undefined;
    pushSteps(main, this.aside(this.interruption(main)));
  }

  /** Called when busy tasks have used up a time slice. */
  preempt(): void {
    if (!this.keepsWindowsLive || this.interruptions > 0 || !this.mayPreempt) return;
    const { main } = this.machine;
    if (main.wait === undefined) {
      this.overdue = main.attention = true;
      return;
    }
    main.wait = undefined;
    pushSteps(main, this.catchUp());
  }

  /** Serves the events that have gathered while the shell was busy. */
  *catchUp(): Steps<void> {
    this.overdue = false;
    if (this.interruptions > 0 || !this.mayPreempt) return;
    this.rouse();
    for (let count = 0; count < EVENTS_IN_A_SLICE && this.rest === undefined; count++)
      yield* this.aside(this.interruption(this.machine.main));
  }

  private *interruption(main: Task): Steps<void> {
    this.interruptions++;
    try {
      this.rest = (yield* this.pass(main, false)) ? undefined : this.wait(main);
    } finally {
      this.interruptions--;
    }
  }
}
