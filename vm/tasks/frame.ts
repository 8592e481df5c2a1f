// A task's stack is a list of frames, not the JavaScript stack, so a task can stop anywhere and go on later.
import type { Position } from '../bytecode/compiler.ts';
import { INSTRUCTION_WIDTH } from '../bytecode/opcodes.ts';
import type { ShellFunction } from '../commands/table.ts';
import type { Place, ScriptError } from '../errors.ts';
import type { Options } from '../options.ts';
import type { Traps } from '../process/signals.ts';
import { Form, type Scalar } from '../value.ts';
import type { Scope } from '../variables/scope.ts';
import type { Variable } from '../variables/variable.ts';
import type { Routine } from './routine.ts';
import type { Task } from './task.ts';

/** What a task waits for: any one of these. It may be woken early, so it must look again. */
export interface Wait {
  readonly descriptors?: readonly { readonly fd: number; readonly events: number }[];
  /** On the clock of `performance.now()`. */
  readonly deadline?: number;
  /** Asked whenever another task has run or something has happened. */
  readonly until?: () => boolean;
  /** Whether windows and timers are served meanwhile. If it does not say, they are once Tk is initialised. */
  readonly events?: 'serve' | 'hold';
}

/**
 * Native code that can be suspended. It yields a frame to have it run, and gets its result (for commands, the status),
 * or yields a Wait. Whatever unwinds out of the frame is thrown in at the `yield`.
 */
export type Steps<Result = number> = Generator<CodeFrame | Wait, Result, unknown>;

export function isSteps(value: unknown): value is Steps<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as Steps).throw === 'function';
}

/** Tells a command's result from the work that will give it. */
export function isWork(outcome: unknown): outcome is CodeFrame | Steps<unknown> {
  return outcome instanceof CodeFrame || (!(outcome instanceof Form) && isSteps(outcome));
}

export enum FrameKind {
  /** A top-level command of a script. */
  Script,
  /** The first frame of a subshell, or that of `${ ...; }`: `break` and `return` go no further. */
  Boundary,
  Block,
  Expression,
  Eval,
  /** A trap or a callback. */
  Handler,
  /** Tcl code, in a ForeignFrame. */
  Tcl,
  Dot,
  PosixFunction,
  Function,
}

/** `$0` and the positional parameters. */
export class Invocation {
  /** The arguments before any `shift` or `set`. */
  readonly original: readonly string[];
  /** How many of `words` have been shifted off. A loop that shifts must not copy the rest each time. */
  private shifted = 0;

  constructor(
    public name: string,
    /** Replaced, never changed in place. */
    private words: readonly string[],
  ) {
    this.original = words;
  }

  get args(): readonly string[] {
    if (this.shifted > 0) this.args = this.words.slice(this.shifted);
    return this.words;
  }

  set args(words: readonly string[]) {
    this.words = words;
    this.shifted = 0;
  }

  get count(): number {
    return this.words.length - this.shifted;
  }

  /** `$1` has the number 1. */
  arg(number: number): string | undefined {
    return this.words[this.shifted + number - 1];
  }

  shift(count: number): void {
    this.shifted += count;
  }
}

/** Marks a result that becomes the status, where others go to a register. */
export const TO_STATUS = -1;
export const DISCARD = -2;

export class CodeFrame {
  caller: Frame | undefined = undefined;
  /** The next code frame down, which for a subshell's first frame is in the parent task. */
  outer: CodeFrame | undefined = undefined;
  depth = 0;
  /** How much it adds to the depth. */
  weight = 1;
  /** The offset of the next instruction. */
  pc: number;
  readonly registers: unknown[];
  /** Bound when the frame is pushed. */
  slots!: Variable[];
  /** Where the result of the frame above this one goes. */
  destination = DISCARD;
  /** How many Enter levels of the task belong to the frames below. */
  undoBase = 0;
  /** The compound variable whose body this is. */
  compound: Variable | undefined = undefined;
  function: ShellFunction | undefined = undefined;
  /** What this call has set `.sh.level` to. */
  viewedLevel: number | undefined = undefined;
  /** What a `function` puts back when it returns. */
  savedOptions: Options | undefined = undefined;
  savedTraps: Traps | undefined = undefined;
  savedOptionIndex: Variable['value'] = undefined;

  constructor(
    readonly kind: FrameKind,
    readonly routine: Routine,
    readonly scope: Scope,
    readonly invocation: Invocation,
    /** A caller is testing the status, so errexit and ERR are off. */
    public tested: boolean,
    readonly entry = 0,
  ) {
    this.pc = entry;
    this.registers = routine.blankRegisters.slice();
  }

  /** A frame that shares the scope and parameters of the code that is running. */
  static within(task: Task, kind: FrameKind, routine: Routine, tested = task.code?.tested === true): CodeFrame {
    return new CodeFrame(kind, routine, task.scope, task.invocation, tested);
  }

  /** Where the instruction that is running came from. */
  get position(): Position {
    const index = Math.max(this.pc / INSTRUCTION_WIDTH - 1, 0);
    return { line: this.routine.chunk.lines[index], column: this.routine.chunk.columns[index] };
  }

  /** Likewise, but in a file: text that was compiled at run time has none, so its caller stands in. */
  get place(): Place {
    let frame: CodeFrame = this;
    while (frame.routine.file === undefined && frame.outer) frame = frame.outer;
    return { ...frame.position, file: frame.routine.file };
  }

  /** The place, and the name of the function that it is in. */
  get source(): { file?: string; line: number; owner?: string } {
    let frame: CodeFrame = this;
    while (frame.routine.file === undefined && frame.outer && !frame.function) frame = frame.outer;
    return { file: frame.routine.file, line: frame.position.line, owner: frame.activation?.function?.info.name };
  }

  /** The call of a function or dot script that this frame is part of. */
  get activation(): CodeFrame | undefined {
    let frame: CodeFrame | undefined = this;
    while (frame && frame.kind < FrameKind.Dot) frame = frame.outer;
    return frame;
  }
}

/** A frame of Tcl, whose rules for variables, commands and exceptions are loaded only with that language. */
export abstract class ForeignFrame extends CodeFrame {
  abstract read(variable: Variable): Scalar;
  /** A float whose text follows this language's rules. */
  abstract real(value: number): Scalar;
  abstract write(variable: Variable, value: Scalar): Scalar;
  /** Gives the command's result, or the work that will. */
  abstract invoke(site: unknown, name: Scalar, args: Scalar[]): Scalar | CodeFrame | Steps<unknown>;
  /** The frame to run instead of the code under a guard, if that code no longer holds. */
  abstract substitute(guard: number): CodeFrame | undefined;
  /** The exception that a fault of the shell is here. */
  abstract adopt(error: ScriptError): unknown;
  /** Gives nothing if the frame goes on, a frame that takes its place, or the exception for the frames below. */
  abstract recover(exception: unknown): unknown;
}

export class NativeFrame {
  caller: Frame | undefined = undefined;
  /** What the steps are resumed with. */
  input: unknown = undefined;
  throws = false;

  constructor(readonly steps: Steps<unknown>) {}
}

export type Frame = CodeFrame | NativeFrame;

/** A stretch of a routine that a service runs in a frame of its own. */
export class Block {
  constructor(
    readonly routine: Routine,
    readonly entry: number,
  ) {}

  frame(task: Task, kind = FrameKind.Block, scope = task.scope, tested = task.code?.tested === true): CodeFrame {
    return new CodeFrame(kind, this.routine, scope, task.invocation, tested, this.entry);
  }
}

/** Raised by a `break` or `continue` whose loop is known only at run time. */
export class LoopJump {
  constructor(
    readonly frame: CodeFrame,
    readonly target: number,
    readonly depth: number,
  ) {}
}
