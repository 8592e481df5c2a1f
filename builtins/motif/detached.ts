// A handler has C frames beneath it, so it cannot give way to the loop of an embedding host. One that must wait, or
// outlasts its time slice, is therefore detached: its context is copied, the C frames return, and it goes on from
// there.
import { HandlerKind, type Motif } from '../../native/motif/index.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { TIME_SLICE } from '../../vm/tasks/scheduler.ts';
import { push } from '../../vm/tasks/stack.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { runHandlerSteps } from './handler.ts';

interface CopiedContext {
  readonly kind: HandlerKind;
  readonly widget: string;
  readonly read: (path: string) => string;
}

export class DetachedHandlers {
  /** The first has begun, and its frames are on the task's stack. The rest were called while it was unfinished. */
  private readonly pending: { text: string; context: CopiedContext }[] = [];
  private current: CopiedContext | undefined = undefined;

  constructor(private readonly addon: Motif) {}

  get waiting(): boolean {
    return this.pending.length > 0;
  }

  /** That of the detached handler which is running, if it is of this kind. */
  context(kind: HandlerKind): CopiedContext | undefined {
    return this.current?.kind === kind ? this.current : undefined;
  }

  /** For a handler that the main loop's dispatch calls. False if it cannot be detached, and so has not been run. */
  start(task: Task, text: string): boolean {
    const { addon } = this;
    const kind = Object.values(HandlerKind).find((one) => addon.contextWidget(one) !== undefined);
    const read = kind === undefined ? undefined : addon.copyContext(kind);
    if (kind === undefined || read === undefined) return false;
    const handler = { text, context: { kind, read, widget: addon.contextWidget(kind) as string } };
    if (!this.waiting) {
      const { scheduler } = task.machine;
      const floor = task.frame;
      push(task, runHandlerSteps(task, text));
      const end = performance.now() + TIME_SLICE;
      do {
        scheduler.budget = scheduler.quantum;
        if (scheduler.advance(task, floor)) return true;
      } while (task.wait === undefined && performance.now() < end);
    }
    this.pending.push(handler);
    return true;
  }

  /** To be run as soon as the dispatch has returned. */
  *finish(task: Task): Steps<void> {
    const outer = this.current;
    try {
      for (const [index, { text, context }] of this.pending.splice(0).entries()) {
        this.current = context;
        // The frames of the first lie above ours, so any wait resumes them.
        if (index === 0) yield { until: () => true };
        else yield* runHandlerSteps(task, text);
      }
    } finally {
      this.current = outer;
    }
  }
}
