// Procedures, lambdas, tail calls and coroutines.
import { CodeFrame, type Frame, type Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { ellipsis, noting, quietly, raise, returning } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { ProcedureLevel } from '../../vm/tcl/level.ts';
import { itemsOf, list } from '../../vm/tcl/list.ts';
import { type Command, type Namespace, tailOf } from '../../vm/tcl/namespace.ts';
import { Procedure } from '../../vm/tcl/procedure.ts';
import { Shortcut } from '../../vm/tcl/pure/index.ts';
import { wrongArguments } from '../../vm/tcl/usage.ts';
import { boundedCache } from '../../vm/text/cache.ts';
import type { Scalar } from '../../vm/value.ts';
import { originOf } from './frames.ts';
import type { Rows } from './rows.ts';

function holderFor(interp: Interp, name: string, kind: string): Namespace {
  const holder = interp.holderOf(name, interp.level.space);
  return holder ?? raise(`can't create ${kind} "${name}": unknown namespace`, 'TCL', 'VALUE', 'COMMAND');
}

export function defineProcedure(interp: Interp, space: Namespace, name: string, procedure: Procedure): void {
  const shortcut = new Shortcut(procedure);
  const command: Command = interp.defineIn(
    space,
    name,
    (_, args, called) =>
      shortcut.attempt(interp, command.space, args) ?? procedure.frame(interp, command.space, called, args),
  );
  command.procedure = procedure;
}

function proc(interp: Interp, [word, parameters, body]: Scalar[]): Scalar {
  const name = `${word}`;
  const space = holderFor(interp, name, 'procedure');
  const procedure = noting(`creating proc "${tailOf(name)}"`, () => new Procedure(parameters, body));
  procedure.origin = originOf(interp.task.code, body);
  defineProcedure(interp, space, tailOf(name), procedure);
  return '';
}

class Lambdas {
  constructor(private readonly interp: Interp) {}

  readonly parse = boundedCache(512, (text) => {
    const parts = quietly(() => itemsOf(text)) ?? [];
    if (parts.length < 2 || parts.length > 3) {
      raise(`can't interpret "${text}" as a lambda expression`, 'TCL', 'VALUE', 'LAMBDA');
    }
    const [parameters, body, space = ''] = parts;
    const procedure = noting(
      `parsing lambda expression "${ellipsis(text, 60)}"`,
      () => new Procedure(parameters, body),
    );
    procedure.lambda = text;
    procedure.origin = originOf(this.interp.task.code, body);
    return { procedure, spaceName: `${space}`.startsWith('::') ? `${space}` : `::${space}` };
  });
}

function rename(interp: Interp, args: Scalar[]): Scalar {
  const [oldName, newName] = args.map(String);
  const { space } = interp.level;
  const command = interp.findCommand(oldName, space);
  if (command === undefined) {
    const verb = newName === '' ? 'delete' : 'rename';
    raise(`can't ${verb} "${oldName}": command doesn't exist`, 'TCL', 'LOOKUP', 'COMMAND', oldName);
  }
  if (newName === '') {
    interp.deleteCommand(command);
    return '';
  }
  const holder = interp.holderOf(newName, space, true) as Namespace;
  if (holder.commands.has(tailOf(newName))) {
    raise(`can't rename to "${newName}": command already exists`, 'TCL', 'OPERATION', 'RENAME', 'TARGET_EXISTS');
  }
  const { fullName, name, space: home } = command;
  interp.runtime.noteChange(command);
  command.space = holder;
  command.name = tailOf(newName);
  holder.commands.set(command.name, command);
  interp.runtime.noteChange(command);
  // Both names stand while the traces run.
  interp.traceCommand(command, 'rename', fullName, command.fullName);
  if (home.commands.get(name) === command) home.commands.delete(name);
  interp.runtime.noteChange(command);
  command.onRename?.();
  return '';
}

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
    for (const words of this.injected.splice(0).reverse()) yield interp.call(words);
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

export const procedureRows: Rows = {
  proc: ['name args body', proc],
  rename: ['oldName newName', rename],
  apply: [
    'lambdaExpr ?arg ...?',
    (interp, args, _, name) => {
      const { procedure, spaceName } = interp.state(Lambdas).parse(`${args[0]}`);
      const space = interp.findNamespace(spaceName, interp.root);
      if (!space) raise(`namespace "${spaceName}" not found`, 'TCL', 'LOOKUP', 'NAMESPACE', spaceName);
      return procedure.frame(interp, space, name, args, 1);
    },
  ],
  tailcall: [
    '?command? ?arg ...?',
    ({ level }, words) => {
      if (!(level instanceof ProcedureLevel)) {
        raise('tailcall can only be called from a proc, lambda or method', 'TCL', 'TAILCALL', 'ILLEGAL');
      }
      level.tail = words.length === 0 ? undefined : { words, space: level.space };
      throw returning('');
    },
  ],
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
