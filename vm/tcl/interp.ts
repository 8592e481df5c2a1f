// A Tcl interpreter: a tree of namespaces, and the ways to run code in it.
import { LIMITS } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { CodeFrame, FrameKind, isSteps, type Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import type { Scalar } from '../value.ts';
import { Globals, type Scope } from '../variables/scope.ts';
import type { Variable } from '../variables/variable.ts';
import { type Completion, quietly, raise } from './completion.ts';
import { Role, TclFrame, WORDS } from './frame.ts';
import { GlobalLevel, isKnown, Level, type ProcedureLevel, ShellLevel } from './level.ts';
import { isPureList, itemsOf, list } from './list.ts';
import { Command, isAbsolute, Namespace, type Outcome, type Run, splitName } from './namespace.ts';
import { errorCodeOf } from './options.ts';
import type { Procedure } from './procedure.ts';
import type { Runtime } from './runtime.ts';
import { dropVariable, writeVariable } from './variables.ts';

/** What an interpreter asks of the shell around it. Only the first of a shell's interpreters has one. */
export interface Surroundings {
  /** The shell function of this name. */
  function(name: string): Run | undefined;
  builtin(name: string): Run | undefined;
  /** Runs text that is marked as the shell's. */
  evaluate(text: string, level: Level): Outcome;
}

/** Commands that come and go outside the interpreter, as those of Tk's own scripts do. */
export interface Annex {
  /** Defines the command in the interpreter, if there is one. */
  find(name: string): Command | undefined;
  /** Whether auto-loading would find it. */
  canLoad(name: string): boolean;
  /** The text of a command that is a procedure there. */
  procedure(command: Command): Procedure | undefined;
  /** Defines all that belong in a namespace. */
  complete(space: Namespace): void;
}

export const SHELL_MARK = '#!ksh\n';

export function* finish(outcome: Outcome): Steps<Scalar> {
  if (outcome instanceof CodeFrame) return (yield outcome) as Scalar;
  return isSteps(outcome) ? yield* outcome : outcome;
}

export class Interp {
  readonly machine: Machine;
  readonly root: Namespace;
  readonly globalLevel: Level;
  readonly hidden = new Map<string, Command>();
  recursionLimit: number = LIMITS.tclCalls;
  commandCount = 0;
  deleted = false;
  safe = false;
  /** `info script` */
  scriptFile = '';
  /** `info errorstack` */
  errorStack: Scalar[] = [];
  surroundings: Surroundings | undefined = undefined;
  annex: Annex | undefined = undefined;
  /** Runs a command that has execution traces. */
  watcher: ((command: Command, name: Scalar, args: Scalar[]) => Outcome) | undefined = undefined;
  /** Runs every command, while a procedure is traced step by step. */
  stepper: Interp['watcher'] = undefined;
  private readonly states = new Map<unknown, unknown>();
  /** What names that start with `::` have been found to mean. */
  private readonly absoluteVariables = new Map<string, Variable>();
  private readonly absoluteCommands = { byName: new Map<string, Command>(), epoch: -1 };

  constructor(
    readonly runtime: Runtime,
    readonly parent?: Interp,
  ) {
    this.machine = runtime.machine;
    this.root = new Namespace('', undefined, parent ? new Globals(this.machine.versions) : this.machine.globals);
    this.globalLevel = new GlobalLevel(this, this.root, undefined, '', []);
  }

  /** What a family of commands keeps for this interpreter, made on first use. */
  state<State>(kind: new (interp: Interp) => State): State {
    return (this.states.get(kind) ?? this.states.set(kind, new kind(this)).get(kind)) as State;
  }

  get task(): Task {
    return this.machine.scheduler.current;
  }

  /** The level of the code that is running, in either language. */
  get level(): Level {
    for (let frame = this.task.code; frame; frame = frame.outer) {
      if (frame instanceof TclFrame && frame.level.interp === this) return frame.level;
      if (!(frame instanceof TclFrame) && !this.parent) return this.levelOf(this.task.scope, frame);
    }
    return this.globalLevel;
  }

  private levelOf(scope: Scope, frame: CodeFrame | undefined): Level {
    if (scope instanceof Level) return scope.interp === this ? scope : this.globalLevel;
    if (scope.caller === undefined) return this.globalLevel;
    let level = scope.asLevel as Level | undefined;
    if (level === undefined) {
      let call = frame;
      while (call && call.kind !== FrameKind.Function) call = call.outer;
      const { name = '', original = [] } = call?.invocation ?? {};
      level = new ShellLevel(this, scope, this.levelOf(scope.caller, call?.outer), name, original);
      scope.asLevel = level;
    }
    return level;
  }

  /** The work of running a script. `note` is what `errorInfo` will say of it. */
  evaluate(script: Scalar, level = this.level, note?: string): CodeFrame {
    let frame: TclFrame;
    if (isPureList(script)) frame = this.call(script.items.slice(), level, Role.LoggedCall);
    else {
      const text = `${script}`;
      const { surroundings } = this;
      if (surroundings && text.startsWith(SHELL_MARK)) {
        frame = this.within(level, () => surroundings.evaluate(text, level));
      } else frame = new TclFrame(this.runtime.compile(text, 'script'), level, Role.Script);
    }
    frame.note = note;
    return frame;
  }

  expression(text: Scalar, level = this.level): CodeFrame {
    return new TclFrame(this.runtime.compile(`${text}`, 'expression'), level, Role.Script);
  }

  /** The work of running one command. Native code calls through a frame, so that a coroutine can yield across it. */
  call(words: Scalar[], level = this.level, role = Role.Call): TclFrame {
    const frame = new TclFrame(this.runtime.callRoutine, level, role);
    frame.registers[WORDS] = words;
    return frame;
  }

  /** The work of running native code as if it were a command at `level`. */
  within(level: Level, action: () => Outcome): TclFrame {
    const frame = this.call([''], level);
    frame.command = new Command('', this.root, action);
    return frame;
  }

  /** Runs work to its end, for callers that cannot be suspended. No coroutine can yield across this. */
  now(work: Outcome): Scalar {
    return work instanceof CodeFrame || isSteps(work) ? (this.task.runNested(work) as Scalar) : work;
  }

  dispatch(command: Command | undefined, name: Scalar, args: Scalar[]): Outcome {
    this.commandCount++;
    if (command === undefined) return this.unknown(name, args);
    if (this.stepper !== undefined && name !== '') return this.stepper(command, name, args);
    return command.watches.length > 0 && this.watcher
      ? this.watcher(command, name, args)
      : command.run(this, args, name);
  }

  /** Runs a command in the place of the one that is running. */
  forward(name: Scalar, args: Scalar[], space = this.level.space): Outcome {
    return this.dispatch(this.findCommand(`${name}`, space), name, args);
  }

  private unknown(name: Scalar, args: Scalar[]): Outcome {
    if (this.deleted) raise('attempt to call eval in deleted interpreter', 'TCL', 'IDELETE');
    const foreign = this.annex?.find(`${name}`)?.run ?? this.surroundings?.function(`${name}`);
    if (foreign) return foreign(this, args, name);
    const { space } = this.level;
    const [first, ...rest] = itemsOf(space.unknown ?? this.root.unknown ?? '::unknown');
    const handler = this.findCommand(`${first}`, space);
    if (handler === undefined) raise(`invalid command name "${name}"`, 'TCL', 'LOOKUP', 'COMMAND', name);
    return this.dispatch(handler, first, [...rest, `${name}`, ...args]);
  }

  /** Makes an error that has been handled visible in `errorInfo` and `errorCode`. */
  record(completion: Completion): void {
    completion.logged = false;
    if (!completion.isError) return;
    completion.errorInfo ??= `${completion.value}`;
    this.errorStack = completion.stack ?? [];
    quietly(() => this.setGlobal('errorInfo', completion.errorInfo as string));
    quietly(() => this.setGlobal('errorCode', errorCodeOf(completion)));
  }

  setGlobal(name: string, value: Scalar): void {
    writeVariable(this.globalLevel, name, undefined, value);
  }

  findNamespace(name: string, from: Namespace): Namespace | undefined {
    if (name === '') return from.parent ? undefined : from;
    const { absolute, path, tail } = splitName(name);
    const whole = tail === '' ? path : [...path, tail];
    return (absolute ? undefined : from.descend(whole)) ?? this.root.descend(whole);
  }

  /** The namespace that the qualifiers of a new command or variable name. */
  holderOf(name: string, from: Namespace, create = false): Namespace | undefined {
    if (!name.includes('::')) return from;
    const { absolute, path } = splitName(name);
    const start = absolute ? this.root : from;
    return create ? path.reduce((space, child) => this.childOf(space, child), start) : start.descend(path);
  }

  childOf(parent: Namespace, name: string): Namespace {
    let child = parent.children.get(name);
    if (child === undefined) {
      child = new Namespace(name, parent, new Globals(this.machine.versions));
      parent.children.set(name, child);
    }
    return child;
  }

  /** Finds or makes a namespace. */
  namespace(name: string, from = this.root): Namespace {
    return this.holderOf(`${name}::`, from, true) as Namespace;
  }

  namespaceVariable(from: Namespace, name: string): Variable | undefined {
    if (isAbsolute(name)) return this.absoluteVariables.get(name) ?? this.absoluteVariable(name);
    if (!name.includes('::')) return from.variables.get(name);
    return this.holderOf(name, from)?.variables.get(splitName(name).tail);
  }

  private absoluteVariable(name: string): Variable | undefined {
    const variable = this.holderOf(name, this.root)?.variables.get(splitName(name).tail);
    if (variable) this.absoluteVariables.set(name, variable);
    return variable;
  }

  /** A variable of the namespace, or else a global, or else a new one in the namespace. */
  findVariable(from: Namespace, name: string): Variable | undefined {
    if (from === this.root || isAbsolute(name)) return this.namespaceVariable(from, name);
    const own = this.namespaceVariable(from, name);
    if (isKnown(own)) return own;
    const global = this.holderOf(name, this.root)?.variables.byName.get(splitName(name).tail);
    return isKnown(global) ? global : own;
  }

  findCommand(name: string, from: Namespace): Command | undefined {
    if (isAbsolute(name)) return this.absoluteCommand(name);
    const qualified = name.includes('::') ? splitName(name) : undefined;
    let found = from.command(name, qualified);
    if (found) return found;
    for (const space of from.path) if (space.state === 'live') found ??= space.command(name, qualified);
    found ??= this.root.command(name, qualified) ?? this.annex?.find(name);
    if (found) this.runtime.noteFallback(found);
    return found;
  }

  private absoluteCommand(name: string): Command | undefined {
    const { absoluteCommands: known, runtime } = this;
    if (known.epoch !== runtime.commandEpoch) known.byName.clear();
    known.epoch = runtime.commandEpoch;
    let command = known.byName.get(name);
    if (command?.deleted === false) return command;
    command = this.root.command(name, splitName(name)) ?? this.annex?.find(name);
    if (command?.fullName === name) known.byName.set(name, command);
    return command;
  }

  /** Replaces any command of that name. Those that imported the old one get the new. */
  define(name: string, run: Run, from = this.root): Command {
    const space = this.holderOf(name, from, true) as Namespace;
    return this.defineIn(space, name.includes('::') ? splitName(name).tail : name, run);
  }

  defineIn(space: Namespace, name: string, run: Run): Command {
    const command = new Command(name, space, run);
    const old = space.commands.get(name) ?? this.annex?.find(space.qualify(name));
    if (old) {
      command.importers = old.importers;
      old.importers = undefined;
      for (const importer of command.importers ?? []) importer.source = command;
      this.deleteCommand(old);
    }
    space.commands.set(name, command);
    this.runtime.noteDefinition(command);
    return command;
  }

  /** Errors in these traces are ignored. */
  traceCommand(command: Command, operation: string, oldName: string, newName: string): void {
    for (const trace of command.traces) {
      if (trace.active || !trace.operations.includes(operation) || !command.traces.includes(trace) || this.deleted)
        continue;
      trace.active = operation === 'rename';
      quietly(() => this.now(this.evaluate(`${trace.script} ${list([oldName, newName, operation])}`)));
      trace.active = false;
    }
  }

  deleteCommand(command: Command): void {
    if (!command.deleted) {
      command.deleted = true;
      this.traceCommand(command, 'delete', command.fullName, '');
      command.traces = command.watches = [];
      command.onDelete?.();
      for (const importer of [...(command.importers ?? [])]) this.deleteCommand(importer);
      command.source?.importers?.delete(command);
    }
    if (command.space.commands.get(command.name) === command) command.space.commands.delete(command.name);
    if (this.hidden.get(command.name) === command) this.hidden.delete(command.name);
    this.absoluteCommands.byName.delete(command.fullName);
    this.runtime.noteDeletion(command);
  }

  deleteNamespace(space: Namespace): void {
    if (space.state === 'dead') return;
    while (space.onDelete.length > 0) space.onDelete.shift()?.();
    let outermost: Level | undefined;
    for (let frame = this.task.code; frame; frame = frame.outer) {
      if (frame instanceof TclFrame && frame.level.space === space && frame.level.parent) outermost = frame.level;
    }
    const unlink = (): void => {
      if (space.parent?.children.get(space.name) === space) space.parent.children.delete(space.name);
      if (this.absoluteVariables.size > 0) this.absoluteVariables.clear();
    };
    if (outermost) {
      if (space.parent) space.state = 'dying';
      outermost.onExit = [...(outermost.onExit ?? []), () => this.deleteNamespace(space)];
      unlink();
      this.runtime.newEpoch();
      return;
    }
    space.state = 'dead';
    for (const [name, variable] of [...space.variables.byName]) {
      dropVariable(this.level, variable, space.qualify(name), space.parent !== undefined);
    }
    for (const command of [...space.commands.values()]) this.deleteCommand(command);
    unlink();
    for (const child of [...space.children.values()]) this.deleteNamespace(child);
    if (!space.parent) space.state = 'live';
  }

  /** Runs the unset traces of a procedure's locals, at the level of its caller. */
  dropLocals(level: ProcedureLevel): void {
    for (const variable of level.allLocals()) {
      if (!level.isShared(variable)) dropVariable(level.parent as Level, variable, variable.key as string, false);
    }
  }
}
