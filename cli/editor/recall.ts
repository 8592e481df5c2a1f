// The editor's place in the history.
import { History } from '../../vm/history/index.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { wordsOf } from '../../vm/text/words.ts';
import type { Line } from './line.ts';

export class Recall {
  /** The number of the command on the line, unless that is the one being written. */
  number: number | undefined = undefined;
  private draft = '';
  private loaded: History | undefined = undefined;
  /** What the up arrow is looking for, and the line as it left it. */
  private prefix = '';
  private fetched: Line['cells'] | undefined = undefined;

  constructor(
    private readonly task: Task,
    private readonly line: Line,
  ) {}

  /** The file is read only if a key needs it. */
  get history(): History {
    this.loaded ??= History.of(this.task).refresh(this.task);
    return this.loaded;
  }

  private get place(): number {
    return this.number ?? this.history.next;
  }

  /** These tell whether there was such a command. Beyond the latest is the line that was being written. */
  fetch(number: number | undefined): boolean {
    const { history, line } = this;
    if (number === undefined || number === this.place) return number === this.number && number !== undefined;
    const text = number === history.next ? this.draft : history.command(number);
    if (text === undefined) return false;
    if (this.number === undefined) this.draft = line.text;
    this.number = number === history.next ? undefined : number;
    line.set(text);
    this.fetched = line.cells;
    this.prefix = '';
    return true;
  }

  step(count: number): boolean {
    const { first, next } = this.history;
    const number = Math.min(Math.max(this.place + count, first), next);
    return number !== this.place && this.fetch(number);
  }

  /** A leading `^` holds the text to the start of a line. */
  search(text: string, step: 1 | -1): boolean {
    const wanted = text.replace(/^\^/, '\n');
    return (
      text !== '' && this.fetch(this.history.search(this.place, step, (command) => `\n${command}`.includes(wanted)))
    );
  }

  /** The up arrow: after text that was typed, it fetches only the commands that begin with that. */
  up(count: number, atEnd: boolean): boolean {
    const prefix = this.line.cells === this.fetched ? this.prefix : atEnd ? this.line.text : '';
    const found = prefix === '' ? this.step(-count) : this.search(`^${prefix}`, -1);
    if (found) this.prefix = prefix;
    return found;
  }

  /** A word of the previous command, counted from 1; or its last. */
  previousWord(index: number | undefined): string | undefined {
    const { history } = this;
    const words = wordsOf(history.command(history.next - 1) ?? '');
    return words[(index || Infinity) - 1] ?? words.at(-1);
  }
}
