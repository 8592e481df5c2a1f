// What read does when its input is a terminal: prompts, single keys and passwords.
import { ECHO, ECHONL, ICANON, VEOF, VERASE, VKILL, VMIN, VTIME } from '../../../native/posix/constants.ts';
import { posix, type TerminalModes } from '../../../native/posix/index.ts';
import { isTerminal } from '../../../vm/expansion/tests.ts';
import { hasEditingMode, type LineRequest } from '../../../vm/io/editing.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { decode } from '../../../vm/text/bytes.ts';
import { displayWidth } from '../../../vm/text/width.ts';
import { setting } from '../../../vm/variables/access.ts';
import type { Extent, Input, InputRecord } from './input.ts';
import type { ReadOptions } from './options.ts';

const BACKSPACE = 8;

type Prompts = Pick<LineRequest, 'prompt' | 'rightPrompt'>;

export class Terminal {
  private changed = false;

  private constructor(
    private readonly task: Task,
    private readonly fd: number,
    private readonly modes: TerminalModes,
  ) {}

  static of(task: Task, fd: number): Terminal | undefined {
    if (task.machine.io.display && posix().isTerminal(fd)) task.machine.io.display.beforeProgram(task);
    const modes = posix().getTerminalModes(fd);
    return typeof modes === 'number' ? undefined : new Terminal(task, fd, modes);
  }

  get echoes(): boolean {
    return (this.modes.local & ECHO) !== 0;
  }

  /** `byKey`: hand over each key as it is pressed, and not whole lines. */
  configure(hidden: boolean, byKey: boolean): void {
    if (!hidden && !byKey) return;
    const { local, characters } = this.modes;
    this.changed = true;
    posix().setTerminalModes(this.fd, {
      ...this.modes,
      local: local & ~(hidden ? ECHO | ECHONL : 0) & ~(byKey ? ICANON : 0),
      characters: byKey ? characters.with(VMIN, 1).with(VTIME, 0) : characters,
    });
  }

  restore(): void {
    if (this.changed) posix().setTerminalModes(this.fd, this.modes);
  }

  /** Whether a line goes through the editor. As in ksh93, every one does in an editing mode. */
  edits({ lineEditing, initial, silent, mask }: ReadOptions): boolean {
    const { task } = this;
    const wanted = lineEditing || initial !== undefined || hasEditingMode(task);
    return wanted && !silent && !mask && this.echoes && task.machine.editor !== undefined && isTerminal(task, 2);
  }

  /** Those of the first line of a record, or of a further one. */
  prompts({ prompt, ps1, rightPrompt }: ReadOptions, first: boolean): Prompts {
    const { task } = this;
    const expand = (name: string): string => task.machine.expand(task, setting(task, name) ?? '');
    if (first) return { prompt: prompt ?? (ps1 ? expand('PS1') : ''), rightPrompt };
    return { prompt: task.options.interactive ? expand('PS2') : '' };
  }

  show({ prompt, rightPrompt }: Prompts): void {
    const { task } = this;
    const size = posix().windowSize(this.fd);
    const room =
      rightPrompt === undefined || typeof size === 'number' ? 0 : size.columns - 1 - displayWidth(rightPrompt);
    if (room > 0) task.write(2, `${' '.repeat(room)}${rightPrompt}\r`);
    task.write(2, prompt);
  }

  /** Reads key by key, showing asterisks. The terminal no longer handles its editing keys, so this does. */
  *takeMasked(input: Input, { delimiter, count = Infinity }: Extent): Steps<InputRecord> {
    const { characters } = this.modes;
    const typed: string[] = [];
    while (typed.length < count) {
      const { text: key, ending } = yield* input.take({ count: 1, multibyte: true });
      const code = key.charCodeAt(0);
      if (ending !== 'count') return { text: typed.join(''), ending };
      if (delimiter && key === decode(delimiter)) return { text: typed.join(''), ending: 'delimiter' };
      if (code === characters[VEOF]) return { text: typed.join(''), ending: 'end' };
      if (code === characters[VERASE] || code === BACKSPACE || code === characters[VKILL]) {
        this.task.write(2, '\b \b'.repeat(typed.splice(code === characters[VKILL] ? 0 : -1).length));
      } else {
        typed.push(key);
        this.task.write(2, '*');
      }
    }
    return { text: typed.join(''), ending: 'count' };
  }
}
