// One shell's use of the Tk addon: calls into it, the calls that come back out, and its part in the event loop.
import type { Ending, Tk, Word } from '../../native/tk/index.ts';
import { Exit } from '../../vm/errors.ts';
import { LIMITS } from '../../vm/limits.ts';
import type { Machine } from '../../vm/machine.ts';
import { warn } from '../../vm/messages.ts';
import { followDirectory } from '../../vm/process/directory.ts';
import { SmallSet } from '../../vm/small-set.ts';
import type { EventSource } from '../../vm/tasks/events.ts';
import type { CodeFrame, Steps, Wait } from '../../vm/tasks/frame.ts';
import { TIME_SLICE } from '../../vm/tasks/scheduler.ts';
import { push } from '../../vm/tasks/stack.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { Code, Completion, raise } from '../../vm/tcl/completion.ts';
import { toDict } from '../../vm/tcl/dict.ts';
import { fromOptions, optionsOf } from '../../vm/tcl/options.ts';
import type { Scalar } from '../../vm/value.ts';
import { attempt } from '../tcl/control.ts';
import { pairs } from '../tcl/rows.ts';
import { Tape } from './words.ts';

export type Responder = (words: Word[]) => Scalar | undefined;

/** Why Tk's code is running. */
enum Occasion {
  Command,
  /** The shell's event loop has given it a turn. */
  Event,
  /** It is running an event loop of its own. */
  Dialog,
}

function completionOf([result, options]: Ending): Completion {
  const completion = fromOptions(toDict(options).flat(), result);
  if (completion.errorInfo === `${result}`) completion.errorInfo = undefined;
  completion.logged = false;
  completion.options = completion.stack = undefined;
  return completion;
}

export class Toolkit implements EventSource {
  /** What must be done before Tk next looks at anything. */
  readonly chores = new SmallSet<() => void>();
  private readonly tape: Tape;
  private occasion = Occasion.Command;
  private depth = 0;
  /** What a callback threw, such as an Exit. It waits here while the C frames return, and no other callback runs. */
  private held: unknown = undefined;
  private heldAt = 0;
  private closed = false;
  /** Callbacks that go on after Tk's call of them has returned. The first has begun. */
  private readonly detached: Steps<unknown>[] = [];
  /** Grows with every call, so that a waiting loop can tell that it must look again. */
  private activity = 0;
  private rest = { activity: -1, deadline: 0 };
  /** This process is a fork of the one that has the display. */
  private forked = false;

  constructor(
    readonly addon: Tk,
    private readonly machine: Machine,
  ) {
    if (!addon.attach(() => this.block())) raise('another shell in this process is using Tk');
    this.tape = new Tape(addon);
    machine.afterFork.push(() => {
      this.forked = true;
      addon.abandon('a background job cannot use the windows');
      this.withdraw();
    });
    machine.atClose.push(() => {
      this.closed = true;
      addon.detach();
    });
  }

  get isUsable(): boolean {
    return this.addon.ruin() === undefined;
  }

  join(): void {
    this.machine.mustOutlivePrograms = this.machine.events.pervasive = true;
    this.machine.events.add(this);
  }

  private withdraw(): void {
    this.machine.events.pervasive = false;
    this.machine.events.remove(this);
    this.chores.take();
  }

  // Calls into Tk.

  private prepare(): void {
    if (this.chores.size > 0) for (const chore of this.chores.take()) chore();
    this.activity++;
    followDirectory(this.machine.scheduler.current);
  }

  private rethrow(): void {
    const { held } = this;
    if (held === undefined || this.depth > this.heldAt) return;
    this.held = undefined;
    throw held;
  }

  /** The first that finds the display gone ends the script. */
  private failIfRuined(): void {
    const cause = this.addon.ruin();
    if (cause === undefined) return;
    if (this.forked || !this.machine.events.pervasive) raise(cause, 'TK', 'UNUSABLE');
    this.withdraw();
    warn(this.machine.scheduler.current, cause);
    throw new Exit(1);
  }

  /** Runs a command in an inner interpreter, at its global level. */
  evaluate(interp: number, words: readonly Scalar[]): Scalar {
    this.prepare();
    this.tape.write(words);
    const { occasion } = this;
    this.occasion = Occasion.Command;
    const result = this.addon.evaluate(interp);
    this.occasion = occasion;
    this.rethrow();
    if (result === true) return this.tape.read();
    if (typeof result !== 'object') return result ?? '';
    this.failIfRuined();
    throw completionOf(result as Ending);
  }

  // Calls out of Tk.

  /** Does what Tk has asked for. A Tcl error goes back to Tk, and anything else is held. */
  answer(respond: Responder, words: Word[]): Word | Ending | undefined {
    if (this.closed) return undefined;
    this.depth++;
    try {
      if (this.depth > LIMITS.callbacks) raise('too many nested evaluations (infinite loop?)', 'TCL', 'LIMIT', 'STACK');
      const result = respond(words);
      if (this.chores.size > 0) this.prepare();
      return typeof result === 'number' || result === undefined ? result : `${result}`;
    } catch (thrown) {
      if (thrown instanceof Completion) return [`${thrown.value}`, `${optionsOf(thrown)}`];
      this.held = thrown;
      this.heldAt = this.depth - 1;
      return undefined;
    } finally {
      this.depth--;
    }
  }

  /** Only in an embedded shell: a callback that must wait, or outlasts its time slice, would hold up the host. */
  get mayDetach(): boolean {
    const { embedder, scheduler } = this.machine;
    return embedder !== undefined && this.occasion === Occasion.Event && scheduler.current.nesting === 0;
  }

  /** Runs a script for Tk. If there is an `orphan` to take its outcome in Tk's place, it may be detached. */
  run(frame: CodeFrame, orphan?: (ending: Completion) => void): Scalar | undefined {
    if (this.held !== undefined) return undefined;
    const { machine } = this;
    const task = machine.scheduler.current;
    const { status } = task;
    try {
      let ending: Completion | undefined;
      if (orphan && this.mayDetach)
        ending = this.runDetachable(
          task,
          attempt(() => frame),
          orphan,
        );
      else if (this.occasion !== Occasion.Command && (!task.isMain || task.substituting))
        ending = machine.events.runOutermost(
          task,
          attempt(() => frame),
        );
      else return task.runNested(frame) as Scalar;
      if (ending !== undefined && ending.seen !== Code.Ok) throw ending;
      return ending?.value;
    } finally {
      task.status = status;
    }
  }

  private runDetachable(
    task: Task,
    work: Steps<Completion>,
    orphan: (ending: Completion) => void,
  ): Completion | undefined {
    const { scheduler } = this.machine;
    const { detached } = this;
    let attached = detached.length === 0;
    const steps = (function* () {
      const ending = yield* work;
      return attached ? ending : orphan(ending);
    })();
    if (attached) {
      const floor = task.frame;
      push(task, steps);
      const end = performance.now() + TIME_SLICE;
      do {
        scheduler.budget = scheduler.quantum;
        if (scheduler.advance(task, floor)) return task.result as Completion;
      } while (task.wait === undefined && performance.now() < end);
    }
    attached = false;
    detached.push(steps);
    return undefined;
  }

  private *finishDetached(): Steps<void> {
    const [, ...later] = this.detached.splice(0);
    // The frames of the first lie above ours, so any wait resumes them.
    yield { until: () => true };
    for (const steps of later) yield* steps;
  }

  /** Where Tk's own code waits, the shell's loop takes a turn in its place. */
  private block(): boolean {
    const { events, scheduler } = this.machine;
    const task = scheduler.current;
    if (this.held !== undefined) return false;
    const earlier = this.detached.splice(0);
    this.occasion = Occasion.Dialog;
    this.activity++;
    this.answer(() => void task.runNested(events.turn(task)), []);
    this.detached.unshift(...earlier);
    return this.held === undefined;
  }

  // The event source.

  private *dispatch(serve: () => boolean): Steps<boolean> {
    this.prepare();
    const { occasion } = this;
    this.occasion = Occasion.Event;
    const busy = serve();
    this.occasion = occasion;
    if (this.detached.length > 0) yield* this.finishDetached();
    this.rethrow();
    if (!busy) this.failIfRuined();
    return busy;
  }

  serve(): Steps<boolean> {
    return this.dispatch(this.addon.serveEvent);
  }

  serveIdle(): Steps<boolean> {
    return this.dispatch(this.addon.serveIdle);
  }

  /** Tcl tells how long it would sleep only as it is about to, and may find an event instead. */
  settle(): Steps<boolean> {
    return this.dispatch(() => {
      const milliseconds = this.addon.serveOrRest();
      if (milliseconds === 0) return this.isUsable;
      this.rest = { activity: this.activity, deadline: milliseconds < 0 ? Infinity : performance.now() + milliseconds };
      return false;
    });
  }

  wait(): Wait {
    const { activity, deadline } = this.rest;
    return {
      descriptors: pairs(this.addon.descriptors()).map(([fd, events]) => ({ fd, events })),
      deadline,
      until: () => this.activity !== activity || this.chores.size > 0,
    };
  }
}
