// Completes, lists and expands the word before the cursor. Each operation tells whether there was anything to do.
import { menu } from '../../../vm/commands/select.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { cellsOf, type Line } from '../line.ts';
import { type Candidates, candidatesFor } from './candidates.ts';
import { contextOf } from './words.ts';

function commonPrefix([first, ...others]: readonly string[]): string {
  const cells = cellsOf(first);
  for (const other of others) while (!other.startsWith(cells.join(''))) cells.pop();
  return cells.join('');
}

export class Completer {
  /** The line as it was after a completion that left a choice, and as it was when that was last listed. */
  private undecided: Line['cells'] | undefined = undefined;
  private listed: Line['cells'] | undefined = undefined;

  constructor(
    private readonly task: Task,
    private readonly line: Line,
    private readonly isCommand: boolean,
    private readonly print: (text: string) => void,
  ) {}

  /** A list is on the screen, and the line has not changed since. */
  get isListing(): boolean {
    return this.listed === this.line.cells;
  }

  /** Completes, or lists if that has gone as far as it can. */
  tab(): boolean {
    return this.undecided === this.line.cells ? this.list() : this.complete();
  }

  complete(): boolean {
    const found = this.find();
    if (found === undefined) return false;
    if (found.names.length === 1) return this.choose(1, found);
    if (!found.isPattern) this.put(found, found.spell(commonPrefix(found.names)));
    this.undecided = this.line.cells;
    return true;
  }

  list(): boolean {
    const names = this.find()?.names.map((name) => name.replace(/^.*\/(?=.)/s, '').replace(/\p{Cc}/gu, '?'));
    if (names === undefined) return false;
    this.print(menu(this.task, names));
    this.listed = this.line.cells;
    return true;
  }

  /** Takes the item of the list that has this number. */
  choose(number: number, found = this.find()): boolean {
    const name = found?.names[number - 1];
    if (found && name !== undefined) this.put(found, found.spell(name) + found.ending(name));
    return name !== undefined;
  }

  /** Puts every candidate on the line. */
  expand(): boolean {
    const found = this.find();
    if (found) this.put(found, found.names.map((name) => `${found.spell(name.replace(/(?<=.)\/$/, ''))} `).join(''));
    return found !== undefined;
  }

  private find(): Candidates | undefined {
    const text = this.line.slice(0, this.line.cursor);
    const found = text.trim() === '' ? undefined : candidatesFor(this.task, contextOf(text), this.isCommand);
    return found?.names.length ? found : undefined;
  }

  private put({ replaced }: Candidates, text: string): void {
    const { line } = this;
    const hasBlank = text.endsWith(' ') && line.cells[line.cursor] === ' ';
    line.replace(line.cursor - cellsOf(replaced).length, line.cursor + Number(hasBlank), text);
  }
}
