// The loop of an interactive shell: prompt, read a command, run it, and survive whatever goes wrong.
import type { OptionWords } from '../../builtins/ksh/option-words.ts';
import { SIGABRT, SIGCONT, SIGHUP, SIGINT, SIGIO, SIGPROF, SIGPWR, SIGTERM } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import type { Chunk } from '../../vm/bytecode/chunk.ts';
import type { CommandStream } from '../../vm/bytecode/compiler.ts';
import { Exit, ScriptError } from '../../vm/errors.ts';
import { isTerminal } from '../../vm/expansion/tests.ts';
import { JobControl } from '../../vm/process/control.ts';
import { hasEnded, reportJobs, signalJob } from '../../vm/process/jobs.ts';
import { handleSignals } from '../../vm/process/traps.ts';
import { CodeFrame, FrameKind, type Steps } from '../../vm/tasks/frame.ts';
import { Routine } from '../../vm/tasks/routine.ts';
import { normalize } from '../../vm/tasks/stack.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { Abandoned, CommandInput, TimedOut } from './input.ts';
import { Mailboxes } from './mail.ts';
import { applySettings, WindowSize } from './settings.ts';

/** Under `ignoreeof`, this many ends of file in a row mean that the terminal has gone. */
const MOST_ENDS = 20;
/** Caught besides those that any shell catches, so that the terminal's modes are put back first. */
const ALSO_FATAL = [SIGABRT, SIGIO, SIGPROF, SIGPWR];

export class Dialogue {
  private readonly control: JobControl;
  private readonly input: CommandInput;
  private readonly mailboxes = new Mailboxes();
  private readonly size = new WindowSize();
  private interrupted = false;
  private ends = 0;
  /** The processes of the jobs that the user was warned of on trying to leave. */
  private readonly warnedOf = new Set<number>();

  constructor(
    private readonly task: Task,
    given: OptionWords['changes'],
  ) {
    const { machine } = task;
    const terminal = [2, 0].find((fd) => isTerminal(task, fd));
    this.control = new JobControl(machine, terminal === undefined ? undefined : task.files.get(terminal)?.real().fd);
    this.input = new CommandInput(task);
    machine.control = this.control;
    for (const signal of ALSO_FATAL) if (!task.traps.ignores(signal)) posix().handleSignal(signal, 'catch');
    machine.atExit.unshift(() => machine.control && this.endJobs());
    applySettings(task, given);
    this.size.update(task);
  }

  *run(): Steps {
    for (;;) {
      try {
        yield* this.surviving(this.turn());
      } catch (ending) {
        const mayWait = ending instanceof Exit && !(ending instanceof TimedOut) && ending.signal === undefined;
        if (!mayWait || !this.warnOfJobs()) throw ending;
      }
    }
  }

  /** Runs work that an error or an interrupt ends without ending the shell. */
  *surviving(work: Steps<void>): Steps<void> {
    const { task, input } = this;
    try {
      yield* work;
    } catch (thrown) {
      const ending = normalize(task, thrown);
      this.interrupted = ending instanceof Exit && ending.signal === SIGINT;
      if (ending instanceof ScriptError || this.interrupted) task.status = (ending as ScriptError | Exit).status;
      else if (!(ending instanceof Abandoned)) throw ending;
      if (this.interrupted && !input.editing) task.write(2, '\n');
      input.abandon();
    }
  }

  private *turn(): Steps<void> {
    const { task, control, input, interrupted } = this;
    this.interrupted = false;
    yield* control.recover(task, interrupted);
    task.machine.collectSignals();
    // One key can interrupt both a program and the shell.
    if (interrupted) task.pendingSignals = task.pendingSignals.filter((signal) => signal !== SIGINT);
    yield* handleSignals(task);
    if (!input.hasWaiting) {
      reportJobs(task);
      this.size.update(task);
      this.mailboxes.check(task);
    }
    const text = yield* input.line();
    if (text === undefined) return this.endOfInput();
    this.ends = 0;
    // The parser asks for any further lines, and cannot be suspended.
    const more = (continued: boolean): string | undefined =>
      continued ? (task.runNested(input.line()) as string | undefined) : undefined;
    const commands = task.machine.host.compiler.commands({ text, more }, task.machine.parseContext);
    // An alias can make several commands of one line.
    for (let chunk = this.compile(commands); chunk; chunk = this.compile(commands)) {
      this.size.update(task);
      yield CodeFrame.within(task, FrameKind.Script, new Routine(chunk, task.machine));
    }
  }

  /** What was typed goes into the history even if it does not compile. */
  private compile(commands: CommandStream): Chunk | undefined {
    try {
      return commands.next();
    } finally {
      const typed = this.input.finish();
      if (this.task.options.verbose) this.task.write(2, typed);
      if (typed !== '') this.control.commandLine = typed.trim().replaceAll('\n', ';');
    }
  }

  private endOfInput(): void {
    const { task } = this;
    const atTerminal = isTerminal(task, 0);
    if (atTerminal) task.write(2, '\n');
    if (!task.options.ignoreeof || !atTerminal || ++this.ends >= MOST_ENDS) throw new Exit(task.status);
    task.write(2, "Use 'exit' to terminate this shell\n");
  }

  /** Tells whether there was a job that the user had not been warned of. A login shell minds running ones too. */
  private warnOfJobs(): boolean {
    const { task, warnedOf } = this;
    task.machine.collectSignals();
    const live = task.jobs.filter((job) => !hasEnded(job) && !job.disowned);
    const stopped = live.filter(({ process }) => process.stoppedBy !== undefined);
    const minded = (task.options.login_shell ? live : stopped).map(({ process }) => process.pid);
    if (!task.isMain || !isTerminal(task, 0) || minded.every((pid) => warnedOf.has(pid))) return false;
    for (const pid of minded) warnedOf.add(pid);
    task.write(2, `You have ${stopped.length > 0 ? 'stopped' : 'running'} jobs\n`);
    return true;
  }

  /** Nothing could resume a stopped job once the shell has gone. The others end only with the session. */
  private endJobs(): void {
    const { task } = this;
    const hangsUp = task.signal === SIGHUP || this.control.hasLostTerminal;
    if (hangsUp) this.control.hangUp();
    for (const job of task.jobs.filter((one) => !hasEnded(one))) {
      const stopped = job.process.stoppedBy !== undefined;
      if (!job.disowned && (hangsUp || stopped)) signalJob(task, job, hangsUp ? SIGHUP : SIGTERM);
      if (stopped) signalJob(task, job, SIGCONT);
    }
  }
}
