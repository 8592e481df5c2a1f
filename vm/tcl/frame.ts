// A frame of Tcl code: how it finds commands, and what each kind of completion does to it.
import { INSTRUCTION_WIDTH } from '../bytecode/opcodes.ts';
import type { CommandRegion, TclInfo } from '../bytecode/tcl.ts';
import { Exit, type ScriptError } from '../errors.ts';
import { type CodeFrame, ForeignFrame, FrameKind } from '../tasks/frame.ts';
import type { Routine } from '../tasks/routine.ts';
import type { Scalar } from '../value.ts';
import type { Variable } from '../variables/variable.ts';
import { Code, Completion, raise, tclError, unexpected } from './completion.ts';
import type { Level, ProcedureLevel } from './level.ts';
import { list } from './list.ts';
import type { Command, Namespace, Outcome } from './namespace.ts';
import { Double } from './numbers.ts';
import { readVariable, writeVariable } from './variables.ts';

/** Remembers what the name of a command meant when code last used it. */
export class Site {
  word: Scalar | undefined = undefined;
  space: Namespace | undefined = undefined;
  epoch = -1;
  command: Command | undefined = undefined;

  constructor(readonly name: string) {}

  resolve({ interp, space }: Level, word: Scalar): Command | undefined {
    const { runtime } = interp;
    const isSame = this.epoch === runtime.commandEpoch && this.space === space && this.word === word;
    if (!isSame || this.command === undefined || this.command.deleted) {
      this.command = interp.findCommand(`${word}`, space);
      this.epoch = runtime.commandEpoch;
      this.space = space;
      this.word = word;
    }
    return this.command;
  }
}

export enum Role {
  Script,
  /** That of a procedure. */
  Body,
  /** It stands for one statement of the frame below, whose inline code no longer holds. */
  Substitute,
  /** It runs one command, whose words native code has given. */
  Call,
  /** Likewise, but it adds the command to `errorInfo`. */
  LoggedCall,
  /** Likewise, in the place of a procedure. */
  TailCall,
}

/** The register in which the routine of a call has its words. */
export const WORDS = 1;

export class TclFrame extends ForeignFrame {
  readonly nesting: number;
  /** What `errorInfo` says of this script if it fails. */
  note: string | undefined = undefined;
  /** For a call: the command, if it is not to be looked up by its name. */
  command: Command | undefined = undefined;
  /** For a substitute: where its guard is in the frame below. */
  guardOffset: number | undefined = undefined;

  constructor(
    routine: Routine,
    readonly level: Level,
    readonly role: Role,
  ) {
    const { task, recursionLimit } = level.interp;
    super(FrameKind.Tcl, routine, level, task.invocation, true);
    const outer = task.code;
    this.nesting =
      (outer instanceof TclFrame ? outer.nesting : 0) + (role === Role.Call || role === Role.Substitute ? 0 : 1);
    if (this.nesting > recursionLimit) raise('too many nested evaluations (infinite loop?)', 'TCL', 'LIMIT', 'STACK');
  }

  get info(): TclInfo {
    return this.routine.chunk.tcl as TclInfo;
  }

  read(variable: Variable): Scalar {
    return readVariable(this.level, variable);
  }

  real(value: number): Scalar {
    return new Double(value);
  }

  write(variable: Variable, value: Scalar): Scalar {
    return writeVariable(this.level, variable, undefined, value);
  }

  private site(index: number): Site {
    return this.routine.commands[index] as unknown as Site;
  }

  invoke(site: Site, name: Scalar, args: Scalar[]): Outcome {
    return this.level.interp.dispatch(this.command ?? site.resolve(this.level, name), name, args);
  }

  substitute(index: number): CodeFrame | undefined {
    const { level, routine } = this;
    const { interp } = level;
    const { runtime, machine } = interp;
    const { commands, text } = this.info.guards[index];
    if (runtime.steppers === 0 && !runtime.mayBeStale(routine)) routine.verified = machine.tclEpoch;
    const holds = (command: number): boolean => {
      const site = this.site(command);
      const found = site.resolve(level, site.name);
      return found?.builtin === site.name.replace('::', '') && found.watches.length === 0;
    };
    if (commands.length === 0 || (interp.stepper === undefined && commands.every(holds))) return undefined;
    const frame = new TclFrame(runtime.compile(text, 'statement'), level, Role.Substitute);
    frame.guardOffset = this.pc - INSTRUCTION_WIDTH;
    return frame;
  }

  adopt({ message }: ScriptError): unknown {
    if (!message.endsWith('recursion too deep')) return tclError(message);
    return tclError('too many nested evaluations (infinite loop?)', 'TCL', 'LIMIT', 'STACK');
  }

  override get source(): CodeFrame['source'] {
    if (this.role !== Role.Body) return super.source;
    const { procedure, name, method } = this.level as ProcedureLevel;
    const { file, line = 1 } = procedure.origin ?? {};
    return { file, line: line + this.position.line - 1, owner: method?.describe() ?? `${name}` };
  }

  /** The innermost command that is running. */
  get currentCommand(): CommandRegion | undefined {
    const at = this.pc - INSTRUCTION_WIDTH;
    return this.info.regions.find(
      (one): one is CommandRegion => one.kind === 'command' && one.start <= at && at < one.end,
    );
  }

  recover(thrown: unknown): unknown {
    if (thrown instanceof Exit && this.role === Role.Body) (this.level as ProcedureLevel).exiting = true;
    if (!(thrown instanceof Completion)) return thrown;
    if (this.role >= Role.Call) return this.leaveCall(thrown);
    // After a substitute the frame is at the end of the statement, whose own regions must not take the exception.
    const at = this.pc - INSTRUCTION_WIDTH;
    const outside = thrown.passedGuard;
    thrown.passedGuard = undefined;
    const { seen } = thrown;
    let located = false;
    for (const region of this.info.regions) {
      if (at < region.start || at >= region.end || (outside !== undefined && region.start > outside)) continue;
      if (region.kind === 'catch') {
        this.registers[region.register] = thrown;
        this.pc = region.target;
        return undefined;
      }
      if (region.kind === 'loop') {
        const target = seen === Code.Break ? region.breakTarget : seen === Code.Continue ? region.continueTarget : -1;
        if (target < 0) continue;
        this.pc = target;
        return undefined;
      }
      if (region.kind === 'script') {
        thrown.noteLine(region.note, thrown.line - region.line + 1);
        located = false;
        continue;
      }
      if (!located || region.direct) this.locate(thrown, region, located);
      located = true;
    }
    if (this.role === Role.Body) return this.leaveBody(thrown);
    thrown.logged = this.role === Role.Substitute;
    thrown.passedGuard = this.guardOffset;
    const { outer, level } = this;
    const skipped = outer instanceof TclFrame ? outer.level.number - level.number : 0;
    if (skipped > 0) thrown.stack?.push('UP', skipped);
    return this.note === undefined ? thrown : thrown.noteLine(this.note);
  }

  private locate(completion: Completion, { text, line }: CommandRegion, again: boolean): void {
    if (completion.seen === Code.Return) return;
    if (!completion.logged || again || !completion.options?.has('-errorline')) completion.line = line;
    if (!completion.isError || (completion.logged && !again)) return;
    completion.logCommand(text);
    completion.stack ??= ['INNER', text];
  }

  private leaveCall(completion: Completion): unknown {
    if (completion instanceof TailCall) {
      this.registers[WORDS] = completion.words;
      this.command = completion.command;
      this.pc = 0;
      return undefined;
    }
    if (completion.isError && this.role !== Role.Call) {
      completion.line = 1;
      if (!completion.logged) completion.logCommand(`${list(this.registers[WORDS] as Scalar[])}`);
      completion.logged = false;
    }
    return this.note === undefined ? completion : completion.noteLine(this.note);
  }

  private leaveBody(thrown: Completion): unknown {
    const level = this.level as ProcedureLevel;
    let completion = thrown;
    if (thrown.level === 0) {
      if (thrown.code === Code.Break || thrown.code === Code.Continue) completion = unexpected(thrown);
      if (completion.isError) {
        completion.noteLine(`${level.method?.describe() ?? level.procedure.describe(level)} line %d`);
        completion.stack?.push('CALL', list([level.name, ...level.args]));
      }
      return completion;
    }
    thrown.logged = false;
    if (--thrown.level > 0 || thrown.code !== Code.Ok) return thrown;
    if (level.tail) return this.tailCall(level.tail.words, level.tail.space);
    this.registers[0] = thrown.value;
    this.pc = this.routine.chunk.code.length - INSTRUCTION_WIDTH;
    return undefined;
  }

  /** A chain of tail calls uses one frame for all of them. */
  private tailCall(words: Scalar[], space: Namespace): unknown {
    const { caller } = this;
    const { interp, parent } = this.level;
    const command = interp.findCommand(`${words[0]}`, space);
    if (caller instanceof TclFrame && caller.role === Role.TailCall) return new TailCall(words, command);
    const frame = interp.call(words, parent, Role.TailCall);
    frame.command = command;
    return frame;
  }
}

class TailCall extends Completion {
  constructor(
    readonly words: Scalar[],
    readonly command: Command | undefined,
  ) {
    super(Code.Return);
  }
}
