// One shell: its variables, commands, files, tasks and children. Nothing is global, so a process can hold many.
import { NSIG, SIGCHLD } from '../native/posix/constants.ts';
import { posix } from '../native/posix/index.ts';
import type { Compiler, ParseContext } from './bytecode/compiler.ts';
import { enterFunction, leaveFunction } from './commands/functions.ts';
import { type Builtin, CommandTable } from './commands/table.ts';
import type { History } from './history/index.ts';
import type { LineEditor } from './io/editing.ts';
import type { OpenFile } from './io/files.ts';
import { Io } from './io/io.ts';
import { Children } from './process/children.ts';
import type { JobControl } from './process/control.ts';
import { EventLoop } from './tasks/events.ts';
import { CodeFrame, FrameKind, type Steps } from './tasks/frame.ts';
import { Routine } from './tasks/routine.ts';
import { Scheduler } from './tasks/scheduler.ts';
import type { Task } from './tasks/task.ts';
import type { Interp } from './tcl/interp.ts';
import { boundedCache } from './text/cache.ts';
import { Tier } from './tier/index.ts';
import { type Scalar, toText } from './value.ts';
import { describeCompound } from './variables/describe.ts';
import { assignCompound } from './variables/initialize.ts';
import { bindReference } from './variables/names.ts';
import { Globals, Scope } from './variables/scope.ts';
import { type Traits, Variable } from './variables/variable.ts';
import { Versions } from './versions.ts';

/** What differs between a program and a shell inside someone else's. */
export interface Host {
  readonly compiler: Compiler;
  /** The shell may handle signals, set the umask, exec and exit. */
  readonly ownsProcess: boolean;
  readonly canFork: boolean;
  /** The program that runs a script which has no `#!` line. */
  readonly shellPath: string;
  /** Signals that were ignored at start-up, and so stay ignored. */
  readonly ignoredSignals: readonly number[];
  /** Entries of the environment whose names no variable can have. They are passed on as they are. */
  readonly foreignEnvironment: readonly string[];
  /** A builtin that is off until `builtin name` asks for it. */
  optionalBuiltin(name: string): Builtin | undefined;
  /** `builtin -f` */
  loadLibrary(task: Task, name: string): void;
  /** What gives an interpreter a Tcl package that is built in. */
  extension(name: string): ((interp: Interp) => void) | undefined;
}

/** What the shell asks of a Node program that it is embedded in. */
export interface Embedder {
  /** Does the runs that the host has queued. An event loop calls it on each pass, as it would a callback. */
  serve(task: Task): Steps<void>;
  /** Whether `serve` would have anything to do. */
  hasRequests(task: Task): boolean;
  /** Called before each wait, since the host's own timers may be held up. Gives the latest time for the next call. */
  attend(): number;
}

/** What the shell asks of Tcl, once that is initialised. */
export interface Guest {
  /** Runs the traces of a variable that shell code has used. */
  trace(variable: Variable, operation: 'read' | 'write' | 'unset', traits?: Traits): void;
  /** Hears that an array or a compound variable is about to lose all its parts. */
  emptied(variable: Variable): void;
  /** Makes the task of a command substitution, and the function to call when that has ended. */
  substitution(task: Task): [child: Task, finish: () => void];
  /** The procedure, object or widget that a name stands for. */
  command(name: string): Builtin | undefined;
  /** The global names that `command` knows. */
  commandNames(): string[];
}

/** How many texts compiled at run time are kept, of each kind. */
const CACHE_SIZE = 1024;

export class Machine {
  readonly versions = new Versions();
  readonly globals = new Globals(this.versions);
  readonly globalScope = new Scope(this.globals, undefined, undefined);
  readonly commands = new CommandTable(this.versions);
  readonly scheduler = new Scheduler(this);
  readonly tier = new Tier(this);
  readonly events = new EventLoop(this);
  readonly io = new Io(this.scheduler.watchers);
  readonly children = new Children(this);
  /** Element 0 is set when any is. */
  readonly caughtSignals: Int32Array;
  /** `.sh.value` */
  readonly disciplineValue = new Variable('value', this.globals.get('.sh'), 0);
  readonly fieldSeparators = this.globals.get('IFS');
  readonly optionIndex = this.globals.get('OPTIND');
  /** The values of every `enum`, which arithmetic knows by name. */
  readonly enumerators = new Map<string, number>();
  /** Run in the child after a fork, to let go of what only the parent may use, such as a display. */
  readonly afterFork: (() => void)[] = [];
  /** Something, such as a window, lasts only as long as the process, so no final program may take its place. */
  mustOutlivePrograms = false;
  /** It will be restricted once the start-up files have been read. */
  startsRestricted = false;
  /** Run when the shell ends, while its files are still open. */
  readonly atExit: (() => void)[] = [];
  /** Run when an embedded shell closes, to let go of what a program's end would, such as windows. */
  readonly atClose: (() => void)[] = [];
  main!: Task;
  embedder: Embedder | undefined = undefined;
  tcl: Guest | undefined = undefined;
  /** Only an interactive shell has it. */
  control: JobControl | undefined = undefined;
  /** Only the programs have one. */
  editor: LineEditor | undefined = undefined;
  history: History | undefined = undefined;
  /** Changes when Tcl code that was compiled inline may no longer hold. */
  tclEpoch = 0;
  /** The file that the shell was started with as descriptor 0. */
  standardInput: OpenFile | undefined = undefined;
  /** How many jobs have been tasks, with no process to give them a number. */
  virtualPids = 0;
  /** `$$` */
  readonly pid = posix().pid();
  /** The name that messages start with. */
  scriptName = 'kornvm';
  /** The letters of `$-` that say where commands come from: `c` or `s`. */
  sourceLetters = '';

  constructor(readonly host: Host) {
    this.caughtSignals = host.ownsProcess ? posix().caughtSignals() : new Int32Array(NSIG);
  }

  readonly parseContext: ParseContext = {
    alias: (name) => this.commands.find(name)?.alias,
    isType: (name) => this.commands.find(name)?.type !== undefined,
    posix: () => (this.scheduler.running ?? this.main).options.posix,
  };

  private parsing: { generation: number; compile(text: string): Routine } | undefined = undefined;

  /** Shell text given at run time, compiled on first sight and again if aliases or types have changed. */
  compile(text: string): Routine {
    const syntaxGeneration = this.commands.syntaxGeneration * 2 + Number(this.parseContext.posix());
    if (this.parsing?.generation !== syntaxGeneration) {
      const compile = (source: string): Routine =>
        new Routine(this.host.compiler.script({ text: source }, this.parseContext), this);
      this.parsing = { generation: syntaxGeneration, compile: boundedCache(CACHE_SIZE, compile) };
    }
    return this.parsing.compile(text);
  }

  readonly arithmetic = boundedCache(CACHE_SIZE, (text) => new Routine(this.host.compiler.arithmetic(text), this));

  private readonly template = boundedCache(
    CACHE_SIZE,
    (text) => new Routine(this.host.compiler.template(text, this.parseContext), this),
  );

  /** Expands text as a prompt is expanded, leaving the status alone. */
  expand(task: Task, text: string): string {
    if (!/[$`\\]/.test(text)) return text;
    const { status } = task;
    const value = task.runNested(CodeFrame.within(task, FrameKind.Expression, this.template(text)));
    task.status = status;
    return toText(value as Scalar);
  }

  /** Hands the signals that the process has caught to the main task. Tells whether there were any. */
  collectSignals(): boolean {
    const caught = this.caughtSignals;
    if (caught[0] === 0) return false;
    caught[0] = 0;
    for (let signal = 1; signal < NSIG; signal++) {
      if (caught[signal] === 0) continue;
      caught[signal] = 0;
      if (signal === SIGCHLD) this.children.reap();
      else if (!this.control?.intercept(signal)) this.signal(this.main, signal);
    }
    return true;
  }

  /** The task acts on it between two commands, or at once if it is waiting. */
  signal(task: Task, signal: number): void {
    if (task.traps.ignores(signal)) return;
    task.pendingSignals.push(signal);
    task.attention = true;
    task.wait = undefined;
  }

  // Variables and frames lie below these in the order of imports, and reach them through here.
  readonly describeCompound = describeCompound;
  readonly assignCompound = assignCompound;
  readonly bindReference = bindReference;
  readonly enterFunction = enterFunction;
  readonly leaveFunction = leaveFunction;
}
