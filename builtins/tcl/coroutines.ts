// Coroutines, and the commands that start and suspend them.
import { CodeFrame, type Frame, type Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { raise } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { list } from '../../vm/tcl/list.ts';
import { type Command, type Namespace, tailOf } from '../../vm/tcl/namespace.ts';
import { wrongArguments } from '../../vm/tcl/usage.ts';
import type { Scalar } from '../../vm/value.ts';
import { holderFor } from './procedures.ts';
import type { Rows } from './rows.ts';

/** A coroutine runs on the task of whoever resumes it. To yield is to unhook its frames from that task's stack. */
class Coroutine {
  command!: Command;
  /** Its lowest frame, and while it is suspended, its highest. */
  private base!: Frame;
  private suspended: { top: Frame | undefined; code: CodeFrame | undefined } | undefined = undefined;
  private bottom!: CodeFrame;
  private nesting = 0;
  private takesList = false;
  /** What `inject` has left to run when it is next resumed. */
  readonly injected: Scalar[][] = [];

  constructor(private readonly interp: Interp) {}

  *start(words: Scalar[], space: Namespace): Steps<Scalar> {
    const { interp } = this;
    const frame = interp.call(words, interp.globalLevel);
    frame.command = interp.findCommand(`${words[0]}`, space);
    this.base = interp.task.frame as Frame;
    this.bottom = frame;
    this.nesting = interp.task.nesting;
    COROUTINES.set(frame, this);
    try {
      return (yield frame) as Scalar;
    } finally {
      interp.deleteCommand(this.command);
    }
  }

  get isSuspended(): boolean {
    return this.suspended !== undefined;
  }

  *resume(args: Scalar[], name: Scalar): Steps<Scalar> {
    const { suspended, interp } = this;
    if (!suspended) raise(`coroutine "${name}" is already running`, 'TCL', 'COROUTINE', 'BUSY');
    if (args.length > 1 && !this.takesList) wrongArguments(name, '?arg?');
    const { task } = interp;
    const own = task.frame as Frame;
    this.suspended = undefined;
    this.nesting = task.nesting;
    this.base.caller = own.caller;
    this.bottom.outer = task.code;
    if (this.bottom.undoBase !== task.undos.length)
      this.rebase(suspended.code, task.undos.length - this.bottom.undoBase);
    own.caller = suspended.top;
    task.code = suspended.code;
    if (this.injected.length > 0) for (const words of this.injected.splice(0).reverse()) yield interp.call(words);
    return this.takesList ? list(args) : (args[0] ?? '');
  }

  /** The redirections in force are now those of the one who resumes it. */
  private rebase(top: CodeFrame | undefined, shift: number): void {
    for (let frame = top; frame && frame !== this.bottom.outer; frame = frame.outer) frame.undoBase += shift;
  }

  /** After this, the native frame that is running returns to the one who resumed the coroutine. */
  suspend(task: Task, takesList: boolean): void {
    const own = task.frame as Frame;
    if (task.nesting !== this.nesting) raise('cannot yield: C stack busy', 'TCL', 'COROUTINE', 'CANT_YIELD');
    this.takesList = takesList;
    this.suspended = { top: own.caller, code: task.code };
    own.caller = this.base.caller;
    task.code = this.bottom.outer;
  }

  /** One that is deleted while suspended still lets go of its locals, which may have traces. */
  abandon(): void {
    const code = this.suspended?.code;
    this.suspended = undefined;
    for (let frame = code; frame; frame = frame === this.bottom ? undefined : frame.outer) frame.scope.unbind();
  }
}

/** By its lowest code frame. */
const COROUTINES = new WeakMap<CodeFrame, Coroutine>();

export function currentCoroutine(interp: Interp): Coroutine | undefined {
  for (let frame = interp.task.code; frame; frame = frame.outer) {
    const coroutine = COROUTINES.get(frame);
    if (coroutine) return coroutine;
    // Shell code keeps state in its task, which a coroutine could not take along.
    if (frame.constructor === CodeFrame) break;
  }
  return undefined;
}

function coroutineFor(interp: Interp, verb: string): Coroutine {
  return (
    currentCoroutine(interp) ?? raise(`${verb} can only be called in a coroutine`, 'TCL', 'COROUTINE', 'ILLEGAL_YIELD')
  );
}

export const coroutineRows: Rows = {
  coroutine: [
    'name cmd ?arg ...?',
    (interp, [word, ...words]) => {
      const coroutine = new Coroutine(interp);
      const space = holderFor(interp, `${word}`, 'procedure');
      coroutine.command = interp.defineIn(space, tailOf(`${word}`), (_, args, name) => coroutine.resume(args, name));
      coroutine.command.owner = coroutine;
      coroutine.command.onDelete = () => coroutine.abandon();
      return coroutine.start(words, interp.level.space);
    },
  ],
  yield: [
    '?returnValue?',
    // biome-ignore lint/correctness/useYield: it needs a frame of its own, to hand to the one who resumed it.
    function* (interp, [value = '']) {
      coroutineFor(interp, 'yield').suspend(interp.task, false);
      return value;
    },
  ],
  yieldto: [
    'command ?arg ...?',
    function* (interp, words) {
      const coroutine = coroutineFor(interp, 'yieldto');
      const { space } = interp.level;
      if (space.state !== 'live')
        raise('yieldto called in deleted namespace', 'TCL', 'COROUTINE', 'YIELDTO_IN_DELETED');
      coroutine.suspend(interp.task, true);
      const frame = interp.call(words);
      frame.command = interp.findCommand(`${words[0]}`, space);
      return (yield frame) as Scalar;
    },
  ],
  'tcl::unsupported::inject': [
    'coroName cmd ?arg1 arg2 ...?',
    (interp, [name, ...words]) => {
      const coroutine = interp.findCommand(`${name}`, interp.level.space)?.owner;
      if (!(coroutine instanceof Coroutine))
        raise('can only inject a command into a coroutine', 'TCL', 'LOOKUP', 'COROUTINE', name);
      if (!coroutine.isSuspended)
        raise('can only inject a command into a suspended coroutine', 'TCL', 'COROUTINE', 'ACTIVE');
      coroutine.injected.push(words);
      return '';
    },
  ],
};
