// Where an interactive shell's lines come from: prompts, the editor, history expansion, and saving what was typed.
import { POLLIN, SIGINT } from '../../native/posix/constants.ts';
import { Exit, ScriptError, SIGNAL_STATUS } from '../../vm/errors.ts';
import { isTerminal } from '../../vm/expansion/tests.ts';
import { expandHistory } from '../../vm/history/expansion.ts';
import { History } from '../../vm/history/index.ts';
import { type EditedLine, hasEditingMode, type LineRequest } from '../../vm/io/editing.ts';
import { readLine } from '../../vm/io/open.ts';
import { warn } from '../../vm/messages.ts';
import { waitFor } from '../../vm/process/traps.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { normalize } from '../../vm/tasks/stack.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { setting } from '../../vm/variables/access.ts';

/** Seconds from the warning that TMOUT has passed to the end of the shell. */
const GRACE = 60;

/** The command so far is given up, with nothing more to say. */
export class Abandoned {}

/** A fault in a prompt is reported, and the prompt is then shown as it stands. */
function expandPrompt(task: Task, name: 'PS1' | 'PS2'): string {
  const { status } = task;
  let text = '';
  try {
    text = setting(task, name) ?? '';
    // As in ksh93, a backslash in PS1 quotes any character.
    const source =
      name === 'PS1'
        ? text.replace(
            /\$\((?:[^()]|\([^()]*\))*\)|\$\{[^}]*\}|`[^`]*`|\\[$`\\]|\\(.)/gs,
            (all, quoted) => quoted ?? all,
          )
        : text;
    text = task.machine.expand(task, source);
  } catch (thrown) {
    const ending = normalize(task, thrown);
    if (!(ending instanceof ScriptError) && !(ending instanceof Exit && ending.signal === SIGINT)) throw ending;
  }
  task.status = status;
  if (name === 'PS2') return text;
  return text.replace(/!!?/g, (marks) => (marks === '!!' ? '!' : `${History.of(task).refresh(task).next}`));
}

/** Reads a line as the terminal's driver edits it, or from something that is no terminal. */
function* readPlainly(task: Task, request: LineRequest): Steps<EditedLine> {
  const { input } = request;
  task.write(2, request.prompt);
  for (let { deadline = Infinity } = request; !input.reader.isReady(); ) {
    if (performance.now() >= deadline) deadline = request.overdue?.() ?? 0;
    if (deadline === 0) return { text: '', ending: 'timeout' };
    const signal = yield* waitFor(task, { descriptors: [{ fd: input.fd, events: POLLIN }], deadline });
    if (signal === SIGINT) return { text: '', ending: 'signal', signal };
  }
  const line = yield* readLine(task, input);
  return { text: line?.replace(/\n$/, '') ?? '', ending: line === undefined ? 'end' : 'delimiter' };
}

export class CommandInput {
  /** The lines of the command that is being read. */
  private typed = '';
  /** The later lines of a text that was pasted or recalled. */
  private waiting: string[] = [];
  /** What the next line starts as. */
  private initial = '';
  /** The editor is at work, and has the screen in hand if it is interrupted. */
  editing = false;

  constructor(private readonly task: Task) {}

  get hasWaiting(): boolean {
    return this.waiting.length > 0;
  }

  /** After an error or an interrupt, the rest of a paste must not run. */
  abandon(): void {
    this.waiting = [];
    this.editing = false;
    this.finish();
  }

  /** The next line with its newline, or nothing at the end of the input. */
  *line(): Steps<string | undefined> {
    const { task, typed } = this;
    if (!this.hasWaiting) {
      if (typed !== '') History.of(task).begin(task, typed);
      const text = yield* this.read(typed === '' ? 'PS1' : 'PS2');
      if (text === undefined) return undefined;
      this.waiting = text.replace(/\n$/, '').split('\n');
    }
    const line = `${this.expand(this.waiting.shift() as string)}\n`;
    this.typed += line;
    return line;
  }

  /** Saves the command that has been read, and gives it. */
  finish(): string {
    const { task, typed } = this;
    this.typed = '';
    History.of(task).add(task, typed);
    return typed;
  }

  private *read(name: 'PS1' | 'PS2'): Steps<string | undefined> {
    const { task, initial } = this;
    const { editor } = task.machine;
    const input = task.files.get(0)?.real();
    if (!input?.readable) return undefined;
    this.initial = '';
    const request = {
      input: input.retain(),
      prompt: expandPrompt(task, name),
      initial,
      isCommand: true,
      ...this.timeLimit(),
    };
    this.editing = hasEditingMode(task) && isTerminal(task, 0) && isTerminal(task, 2);
    let line: EditedLine;
    try {
      line = yield* (this.editing && editor ? editor : readPlainly)(task, request);
    } finally {
      input.release();
    }
    this.editing = false;
    if (line.ending === 'signal') {
      task.status = SIGNAL_STATUS + SIGINT;
      throw new Abandoned();
    }
    if (line.ending !== 'timeout') return line.ending === 'end' ? undefined : line.text;
    warn(task, 'timed out waiting for input');
    throw new TimedOut(task.status);
  }

  private timeLimit(): Pick<LineRequest, 'deadline' | 'overdue'> {
    const { task } = this;
    const seconds = Number(setting(task, 'TMOUT'));
    let warned = false;
    const overdue = (): number | undefined => {
      if (warned) return undefined;
      warned = true;
      task.write(2, `\n\x07shell will timeout in ${GRACE} seconds due to inactivity\n`);
      return performance.now() + GRACE * 1000;
    };
    return seconds > 0 ? { deadline: performance.now() + seconds * 1000, overdue } : {};
  }

  private expand(line: string): string {
    const { task } = this;
    if (!task.options.histexpand) return line;
    const canEdit = hasEditingMode(task) && isTerminal(task, 0);
    try {
      const { text, changed, printOnly } = expandHistory(task, line, Number(this.typed !== ''));
      if (!changed) return line;
      if (task.options.histverify && canEdit) this.initial = text;
      else task.write(2, `${text}\n`);
      if (printOnly || this.initial !== '') throw new Abandoned();
      return text;
    } catch (error) {
      if (error instanceof ScriptError && task.options.histreedit && canEdit) this.initial = line;
      throw error;
    }
  }
}

/** An end of the shell that stopped jobs do not put off. */
export class TimedOut extends Exit {}
