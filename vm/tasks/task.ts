// A task is one thread of shell execution: the main shell, a subshell, a pipeline stage.
import { SIGKILL } from '../../native/posix/constants.ts';
import type { Limit } from '../../native/posix/index.ts';
import { deathBy, type Place } from '../errors.ts';
import type { Match } from '../expansion/matching.ts';
import type { OpenFile, RealFile } from '../io/files.ts';
import type { FileTable } from '../io/table.ts';
import type { Machine } from '../machine.ts';
import type { Options } from '../options.ts';
import type { Job, Process } from '../process/children.ts';
import type { Coprocess } from '../process/coprocess.ts';
import type { Group } from '../process/group.ts';
import type { Traps } from '../process/signals.ts';
import type { Scalar } from '../value.ts';
import type { DisciplineCall } from '../variables/disciplines.ts';
import type { Globals, Scope } from '../variables/scope.ts';
import type { Layer, Versions } from '../versions.ts';
import { type CodeFrame, type Frame, Invocation, type Steps, type Wait } from './frame.ts';

export interface Directory {
  /** The logical path, as `pwd` prints it. */
  readonly path: string;
  readonly file: RealFile;
}

/** What a subshell gets a copy of, apart from variables and commands. */
export interface Environment {
  options: Options;
  traps: Traps;
  readonly files: FileTable;
  directory: Directory;
  umask: number;
  /** The resource limits that differ from the process's own. Replaced, never changed in place. */
  limits: ReadonlyMap<number, Limit>;
  readonly layer: Layer;
  readonly scope: Scope;
  readonly invocation: Invocation;
}

/** Something that Leave undoes. */
export interface Undo {
  undo(task: Task): void;
  /** Makes a redirection last, as `exec` does. */
  keep?(task: Task): void;
  /** Undoes it only until the task's innermost level is left, for a callback that interrupts the command. */
  lift?(task: Task): void;
}

const NO_JOBS: readonly Job[] = [];

export class Task implements Process {
  readonly versions: Versions;
  readonly globals: Globals;
  readonly files: FileTable;
  readonly layer: Layer;
  /** Change these two through `configure`. */
  options: Options;
  traps: Traps;
  /** Change it through `changeDirectory`. */
  directory: Directory;
  umask: number;
  limits: ReadonlyMap<number, Limit>;

  /** `$?` */
  status = 0;
  /** That of the last command substitution, for a command that only assigns. */
  substitutionStatus = 0;
  /** Where a command last failed untested. Only an embedded shell keeps it. */
  lastFailure: Place | undefined = undefined;
  /** The run of an embedding host that it works for. Its subshells and children inherit that. */
  owner: object | undefined = undefined;
  /** `$_` */
  lastArgument: Scalar = '';
  lastMatch: Match | undefined = undefined;
  /** `$!` */
  lastJob: number | undefined = undefined;
  jobs: readonly Job[] = [];
  /** Those whose end an interactive shell has reported. */
  reportedJobs: readonly Job[] = NO_JOBS;
  /** Those of `<( )` and `>( )`. They have no number, and `jobs` does not show them. */
  substitutionJobs: readonly Job[] = NO_JOBS;
  /** The job that its programs and subshells belong to, under job control. */
  group: Group | undefined = undefined;
  /** Those that the CHLD trap has yet to hear of. */
  changedJobs: Process[] = [];
  coprocess: Coprocess | undefined = undefined;
  /** What `getopts` knows in each scope besides OPTIND: its place in a word like `-abc`, and whether it met an error. */
  optionScans: WeakMap<Scope, { index: number; offset: number; failed: boolean }> | undefined = undefined;
  /** `.sh.subshell` */
  level = 0;
  /** It works on its parent's variables, as a command substitution does once Tcl is initialised. */
  sharesVariables = false;
  /** A command substitution is taking the output, so Tcl commands print their results. */
  substituting = false;
  /** How many `${ ...; }` it is inside. It collects their output itself, so it cannot move to another process. */
  sharedSubstitutions = 0;
  parent: Task | undefined = undefined;

  frame: Frame | undefined = undefined;
  /** The innermost code frame. */
  code: CodeFrame | undefined = undefined;
  /** The result of the last frame that had none below it to take it. */
  result: unknown = undefined;
  /** A list for each open Enter level. */
  readonly undos: Undo[][] = [];
  discipline: DisciplineCall | undefined = undefined;
  /** How many nested runs are on the JavaScript stack. The scheduler leaves such a task to the innermost. */
  nesting = 0;
  /** Where the trace goes, if not to standard error as it is now. */
  traceFile: OpenFile | undefined = undefined;
  /** How many values of variables are being evaluated as expressions. */
  indirection = 0;
  wait: Wait | undefined = undefined;

  /** Something must be seen to before the next command: a signal, or output that would not go. */
  attention = false;
  outOfMemory = false;
  pendingSignals: number[] = [];
  congested: RealFile | undefined = undefined;
  /** The traps that are running, innermost last, each with the status from before it. */
  runningTraps: { name: string; status: number }[] = [];
  /** xtrace or a DEBUG trap is on. */
  tracing = false;
  /** `.sh.command` */
  tracedCommand = '';
  /** Even the assignment of a plain variable must take the slow path. */
  watchesWrites = false;
  /** Whether a leading zero means octal, where a builtin overrules the `posix` option. */
  readsOctal: boolean | undefined = undefined;

  /** It stands for a process: its own, or a background job's where the shell cannot fork. */
  pid = 0;
  /** The program that it becomes starts a process group. */
  leadsGroup = false;
  done = false;
  /** The signal that ended it. */
  signal: number | undefined = undefined;
  /** The program that took this task's place. */
  successor: Process | undefined = undefined;

  private readonly baseScope: Scope;
  private readonly baseInvocation: Invocation;

  constructor(
    readonly machine: Machine,
    environment: Environment,
  ) {
    this.versions = machine.versions;
    this.globals = machine.globals;
    this.files = environment.files;
    this.layer = environment.layer;
    this.options = environment.options;
    this.traps = environment.traps;
    this.directory = environment.directory;
    this.umask = environment.umask;
    this.limits = environment.limits;
    this.baseScope = environment.scope;
    this.baseInvocation = environment.invocation;
    this.configure(this.options, this.traps);
  }

  get scope(): Scope {
    return this.code === undefined || this.code === this.origin ? this.baseScope : this.code.scope;
  }

  get invocation(): Invocation {
    return this.code === undefined || this.code === this.origin ? this.baseInvocation : this.code.invocation;
  }

  /** The frame of the parent task that started this one. */
  origin: CodeFrame | undefined = undefined;

  /** Whether this is the shell itself, and not a subshell that shares its process. */
  get isMain(): boolean {
    return this.machine.main === this;
  }

  configure(options: Options, traps: Traps): void {
    this.options = options;
    this.traps = traps;
    this.tracing = options.xtrace || traps.debug !== undefined;
    this.watchesWrites = this.tracing || options.allexport;
  }

  changeDirectory(directory: Directory): void {
    directory.file.retain();
    this.directory.file.release();
    this.directory = directory;
  }

  /** The descriptor that relative paths start from. */
  get cwd(): number {
    return this.directory.file.fd;
  }

  /** A subshell of this task, with no frames yet. */
  fork(sharesVariables = false): Task {
    const { options, directory, umask, limits, invocation } = this;
    directory.file.retain();
    const child = new Task(this.machine, {
      options,
      traps: this.traps.forSubshell(options.functrace),
      files: this.files.copy(),
      directory,
      umask,
      limits,
      layer: sharesVariables ? this.layer : this.versions.branch(),
      scope: sharesVariables ? this.scope : this.scope.copy(),
      invocation: new Invocation(invocation.name, invocation.args),
    });
    child.code = child.origin = this.code;
    child.parent = this;
    child.sharesVariables = sharesVariables;
    child.substituting = this.substituting;
    child.status = this.status;
    child.owner = this.owner;
    child.lastArgument = this.lastArgument;
    child.lastMatch = this.lastMatch;
    child.lastJob = this.lastJob;
    // Or a script that multiplies could outrun what is killing it.
    if (this.attention && this.pendingSignals.includes(SIGKILL)) this.machine.signal(child, SIGKILL);
    child.jobs = this.jobs;
    child.group = this.group;
    child.coprocess = this.coprocess;
    child.discipline = this.discipline;
    child.level = this.level + 1;
    return child;
  }

  /** Ends the task if a signal has arrived that it neither traps nor ignores. */
  dieOfFatalSignal(): void {
    const { traps } = this;
    const fatal = this.pendingSignals.find((signal) => traps.action(signal) === undefined && !traps.ignores(signal));
    if (fatal === undefined) return;
    this.pendingSignals = [];
    throw deathBy(fatal);
  }

  /** Queues text for a descriptor, and never waits. Gives 0 or a negated errno. */
  write(descriptor: number, text: string): number {
    return this.machine.io.write(this, this.files.get(descriptor), text);
  }

  /**
   * Runs a frame to its end and gives its result, for callers that cannot be suspended: disciplines, expressions in
   * variables, toolkit callbacks. If it has to wait, the other tasks run meanwhile.
   */
  runNested(work: CodeFrame | Steps<unknown>): unknown {
    return this.machine.scheduler.runNested(this, work);
  }

  onLeave(undo: Undo): void {
    this.undos.at(-1)?.push(undo);
  }

  /** Closes Enter levels until `depth` are left. */
  leaveTo(depth: number): void {
    const { undos } = this;
    while (undos.length > depth) {
      const level = undos.pop() as Undo[];
      while (level.length > 0) (level.pop() as Undo).undo(this);
    }
  }
}
