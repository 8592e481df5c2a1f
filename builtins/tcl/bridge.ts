// Where the two languages meet: each one's commands as the other calls them.
import type { Language } from '../../vm/bytecode/image.ts';
import { callBuiltin, complete, type Outcome as ShellOutcome } from '../../vm/commands/call.ts';
import { functionFrame } from '../../vm/commands/functions.ts';
import type { Builtin, CommandSet } from '../../vm/commands/table.ts';
import { quoteWords } from '../../vm/commands/trace.ts';
import { fail, Return, ScriptError } from '../../vm/errors.ts';
import { Capture } from '../../vm/io/files.ts';
import { readAll } from '../../vm/io/open.ts';
import type { Guest } from '../../vm/machine.ts';
import { NOT_FOUND } from '../../vm/process/programs.ts';
import { waitUntil } from '../../vm/process/traps.ts';
import { CodeFrame, FrameKind, type Steps } from '../../vm/tasks/frame.ts';
import type { Routine } from '../../vm/tasks/routine.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { Code, Completion, tclError } from '../../vm/tcl/completion.ts';
import { Role, TclFrame } from '../../vm/tcl/frame.ts';
import { type Interp, SHELL_MARK, type Surroundings } from '../../vm/tcl/interp.ts';
import { type Level, ProcedureLevel } from '../../vm/tcl/level.ts';
import { Collection, textsOf } from '../../vm/tcl/list.ts';
import type { Command, Outcome, Run } from '../../vm/tcl/namespace.ts';
import { traceForShell } from '../../vm/tcl/variables.ts';
import { decode } from '../../vm/text/bytes.ts';
import type { Scalar } from '../../vm/value.ts';
import type { Traits, Variable } from '../../vm/variables/variable.ts';
import { builtin, outputLines, usageError } from '../builtin.ts';
import { attempt } from './control.ts';
import { after } from './events.ts';
import { prefixed } from './rows.ts';
import { setlist } from './setlist.ts';
import { splitShellList, withShellList } from './shell-lists.ts';
import { scriptText, source } from './source.ts';

const PREFIX = 'tcl_';
/** A command substitution puts these back, though it shares all other variables. */
const RESTORED = ['PWD', 'OLDPWD', 'IFS'];
const SETTINGS = { mode: ['tcl', 'ksh'], sideeffects: ['on', 'off'], listmode: ['tcl', 'ksh'] };

/** Whether the Tcl code that is calling a command wants its value. */
function wantsValue(task: Task): boolean {
  let frame = task.code;
  while (frame instanceof TclFrame && frame.role === Role.TailCall) frame = frame.outer;
  if (!(frame instanceof TclFrame)) return false;
  return frame.role >= Role.Call ? frame.note === undefined : frame.currentCommand?.bracketed === true;
}

export class Bridge implements Guest, Surroundings, CommandSet {
  readonly settings = { mode: 'either', sideeffects: 'on', listmode: 'tcl' };
  /** The error of the Tcl command that the shell ran last, if it failed. */
  private lastError: Completion | undefined = undefined;
  /** Tk's main window, once there is one. */
  windows: { loop(): Steps<void>; finish(): void } | undefined = undefined;
  /** What wants to hear when the shell empties a variable, since the traces of its parts do not. */
  readonly dependents = new WeakMap<Variable, Set<() => void>>();
  /** The frame in which the shell last called a Tcl command. */
  private shellsCall: CodeFrame | undefined = undefined;
  private readonly own: Map<string, Builtin>;

  constructor(readonly interp: Interp) {
    const builtins = [
      this.expose('source', (args) => (args.length === 0 ? this.sourceInput() : source(interp, args[0]))),
      this.expose('after', (args) => {
        const mark = this.settings.mode === 'tcl' ? '' : SHELL_MARK;
        return args.length === 0 ? interp.forward('after', []) : after(interp, args, 'after', mark);
      }),
      setlist((text) => (this.hasShellLists ? splitShellList(text) : textsOf(text))),
      this.settingsBuiltin(),
    ];
    this.own = new Map(builtins.map((one) => [one.name, one]));
  }

  // What the shell sees of Tcl.

  find(name: string): Builtin | undefined {
    if (!name.startsWith(PREFIX)) return this.own.get(name);
    const word = name === 'tcl_dot' ? '.' : name.slice(PREFIX.length);
    return this.expose(name, (args) =>
      this.interp.forward(word, this.hasShellLists ? withShellList(word, args) : args),
    );
  }

  names(): string[] {
    const commands = [...this.interp.root.commands.values()].filter((command) => command.builtin);
    return [...this.own.keys(), ...commands.map(({ name }) => PREFIX + name)];
  }

  command(name: string): Builtin | undefined {
    const { interp } = this;
    const command = interp.findCommand(name, interp.level.space);
    const isOffered = command ? !isCore(command, name) : interp.annex?.canLoad(name);
    return isOffered ? this.expose(name, (args) => interp.dispatch(command, name, args)) : undefined;
  }

  /** The language of the unmarked scripts that the running command has been given. */
  get callersLanguage(): Language {
    return this.interp.task.code === this.shellsCall && this.settings.mode !== 'tcl' ? 'ksh' : 'tcl';
  }

  commandNames(): string[] {
    return [...this.interp.root.commands.keys()].filter((name) => this.command(name));
  }

  /** A builtin that runs Tcl. Its status is the completion code. */
  expose(name: string, run: (args: string[]) => Outcome): Builtin {
    return { name, run: (task, args) => this.runForShell(task, () => run(args.slice())) };
  }

  private *runForShell(task: Task, run: () => Outcome): Steps {
    const { interp } = this;
    const ending = yield* attempt(() => {
      this.shellsCall = interp.within(interp.level, run);
      return this.shellsCall;
    });
    this.lastError = ending.isError ? ending : undefined;
    interp.record(ending);
    const atPrompt = task.options.interactive && task.code?.kind === FrameKind.Script;
    if (ending.isError) task.write(2, `${ending.value}\n`);
    else if (ending.seen === Code.Ok && (task.substituting || atPrompt) && `${ending.value}` !== '')
      task.write(1, `${this.shown(task, ending.value)}\n`);
    return ending.seen & 0xff;
  }

  private get hasShellLists(): boolean {
    return this.settings.listmode === 'ksh';
  }

  private shown(task: Task, value: Scalar): Scalar {
    return this.hasShellLists && value instanceof Collection ? quoteWords(task, textsOf(value)) : value;
  }

  private *sourceInput(): Steps<Scalar> {
    const { interp } = this;
    const input = interp.task.files.get(0) ?? fail('standard input is closed');
    try {
      return (yield interp.evaluate(scriptText(decode(yield* readAll(interp.task, input))))) as Scalar;
    } catch (thrown) {
      if (thrown instanceof Completion && thrown.level === 1 && thrown.code === Code.Ok) return thrown.value;
      throw thrown;
    }
  }

  private settingsBuiltin(): Builtin {
    const { settings } = this;
    const declared = {
      name: 'tksh_info',
      summary: 'show or change how the shell and Tcl meet',
      operands: 'mode|sideeffects|listmode [value]',
    };
    return builtin({
      ...declared,
      run({ task, operands: [word = '', value, extra] }) {
        const [name, other] = prefixed(word, Object.keys(SETTINGS) as (keyof typeof SETTINGS)[]);
        if (name === undefined || (other ?? extra) !== undefined) usageError(task, declared);
        if (value === undefined) return outputLines(task, [settings[name]]);
        settings[name] = SETTINGS[name].includes(value)
          ? value
          : fail(`${value}: ${name} must be ${SETTINGS[name].join(' or ')}`);
        return 0;
      },
    });
  }

  trace(variable: Variable, operation: string, traits?: Traits): void {
    let task: Task | undefined = this.interp.task;
    while (task?.sharesVariables) task = task.parent;
    // A subshell's variables are its own, so what watches the shell's does not hear of them.
    if (task?.parent === undefined) traceForShell(this.interp, variable, operation, traits);
  }

  emptied(variable: Variable): void {
    for (const notify of this.dependents.get(variable) ?? []) notify();
  }

  substitution(task: Task): [Task, () => void] {
    if (this.settings.sideeffects === 'off') return [task.fork(), () => {}];
    const variables = RESTORED.map((name) => task.scope.lookup(name));
    const saved = variables.map((variable) => variable.snapshot());
    const restore = (): void =>
      variables.forEach((variable, index) => {
        if (variable.value === saved[index].value) return;
        task.versions.touch(variable);
        variable.become(saved[index]);
      });
    return [task.fork(true), restore];
  }

  // What Tcl sees of the shell.

  function(name: string): Run | undefined {
    const callee = this.interp.machine.commands.find(name)?.function;
    if (callee === undefined) return undefined;
    return (_, args) =>
      this.runForTcl(name, callee.info.scoped, (task) => functionFrame(task, callee, args.map(String), true));
  }

  builtin(name: string): Run | undefined {
    const found = name.startsWith(PREFIX) ? undefined : this.interp.machine.commands.get(name).builtin;
    return found && ((_, args) => this.runForTcl(name, false, (task) => callBuiltin(task, found, args.map(String), 0)));
  }

  evaluate(text: string, level: Level): Outcome {
    const start = (task: Task): CodeFrame =>
      new CodeFrame(FrameKind.Handler, task.machine.compile(text), level.shellScope, task.invocation, true);
    return this.runForTcl('ksh', true, start, true);
  }

  /** Runs shell code at global level. If it is `valued`, its output is the result. */
  runCallback(routine: Routine, valued: boolean): Steps<Scalar> {
    const start = ({ code, invocation }: Task): CodeFrame => {
      let outermost = code;
      while (outermost?.outer) outermost = outermost.outer;
      return new CodeFrame(
        FrameKind.Handler,
        routine,
        this.interp.machine.globalScope,
        outermost?.invocation ?? invocation,
        true,
      );
    };
    return this.runForTcl('ksh', true, start, true, valued);
  }

  /** `seesLevel`: the shell code may run at the level of a procedure. In a `script`, a plain failure is no error. */
  private *runForTcl(
    name: string,
    seesLevel: boolean,
    start: (task: Task) => ShellOutcome,
    script = false,
    captures = !script && wantsValue(this.interp.task),
  ): Steps<Scalar> {
    const { interp } = this;
    const { task } = interp;
    const { substituting, undos } = task;
    const depth = undos.length;
    const capture = captures ? new Capture(task.machine.io) : undefined;
    let status: number;
    undos.push([]);
    if (capture) task.files.setUntilLeave(task, 1, { file: capture, closeOnExec: false });
    task.substituting = capture !== undefined;
    this.lastError = undefined;
    try {
      const hidden = !seesLevel && interp.level instanceof ProcedureLevel;
      status = yield* complete(hidden ? interp.within(interp.globalLevel, () => start(task)) : start(task));
    } catch (thrown) {
      if (!(script && thrown instanceof Return))
        throw thrown instanceof ScriptError ? tclError(thrown.message) : thrown;
      status = task.status = thrown.status;
    } finally {
      task.substituting = substituting;
      task.leaveTo(depth);
    }
    if (capture) yield* waitUntil(task, () => capture.complete);
    const result = capture?.text.replace(/\n$/, '') ?? '';
    if (status >= Code.Return && status <= Code.Continue && !(script && status === Code.Return)) {
      throw status === Code.Return
        ? Object.assign(new Completion(Code.Ok, result), { level: 1 })
        : new Completion(status, result);
    }
    if (status === 0 || (script && this.lastError === undefined && status !== NOT_FOUND)) return result;
    throw this.lastError ?? tclError(`${name}: exit status ${status}`, 'KSH', 'STATUS', status);
  }
}

/** Tcl's own commands need the prefix, so that `set` and `split` keep their Unix meaning. */
function isCore(command: Command, name: string): boolean {
  return !name.includes('::') && (command.builtin !== undefined || LIBRARY.test(name));
}

const LIBRARY = /^(unknown|auto_\w+|tclLog)$/;
