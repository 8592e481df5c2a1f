// One editing of a line: what the emacs and vi modes work on, and the commands that they share.
import { VEOF, VERASE, VKILL, VLNEXT } from '../../native/posix/constants.ts';
import type { LineRequest } from '../../vm/io/editing.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { KSH_VERSION } from '../../vm/variables/special.ts';
import { Completer } from './completion/index.ts';
import { ESCAPE, Keyboard } from './keyboard.ts';
import type { View } from './layout.ts';
import { cellsOf, Line } from './line.ts';
import { Recall } from './recall.ts';
import { EditingEnded, Terminal } from './terminal.ts';
import type { CharacterSearch } from './vi-motions.ts';

/** The keys that `stty` chooses, by the names that the modes know them by. */
const CONTROLS = { Erase: VERASE, Kill: VKILL, Literal: VLNEXT };
/** Aliases that type each other's keys would never end. */
const MOST_MACROS = 100;
export const LARGEST_COUNT = 9999;

/** What lasts from one line to the next. */
export class Memory {
  /** What was last deleted or copied. */
  clipboard = '';
  search = '';
  searchStep: 1 | -1 = -1;
  /** What `;` and `.` repeat in vi mode. */
  characterSearch: CharacterSearch | undefined = undefined;
  change: { argument: number | undefined; keys: string[] } | undefined = undefined;
  /** The command that the next line starts as. */
  nextCommand: number | undefined = undefined;
}

export const isText = (key: string): boolean => key >= ' ' && key !== '\x7f' && !/^[A-Z]\w/.test(key);
export const isErase = (key: string): boolean => key === 'Erase' || key === '\b' || key === '\x7f';

export class Editor {
  readonly line = new Line();
  readonly terminal: Terminal;
  readonly keyboard: Keyboard;
  readonly recall: Recall;
  readonly completer: Completer;
  /** The last key as the terminal sent it. */
  typed = '';
  /** Is shown in place of the line, as a search is while it is typed. */
  private overlay: Line | undefined = undefined;
  private macros = 0;

  constructor(
    readonly task: Task,
    readonly request: LineRequest,
    readonly memory: Memory,
  ) {
    this.terminal = new Terminal(task, request, () => this.terminal.screen.show(this.view));
    this.keyboard = new Keyboard(task, this.terminal, this.line);
    this.recall = new Recall(task, this.line);
    this.completer = new Completer(task, this.line, request.isCommand === true, (menu) => this.printBelow(menu));
    this.line.set(request.initial ?? '');
  }

  get view(): View {
    const { cells, cursor } = this.overlay ?? this.line;
    return { prompt: this.request.prompt, rightPrompt: this.request.rightPrompt, cells, cursor };
  }

  /** The next key, with Enter and the terminal's own editing keys by name. */
  *key(escapeIsPrefix: boolean, trapMode = ''): Steps<string> {
    const { terminal, keyboard } = this;
    if (!keyboard.hasQueued) this.macros = 0;
    const key = yield* keyboard.key(escapeIsPrefix, trapMode);
    this.typed = key;
    // A terminal turns an end of file into NUL if it was typed before the modes changed.
    const endsFile = key === terminal.control(VEOF) || (key === '\0' && terminal.typedAhead);
    if (endsFile && this.line.length === 0 && !this.overlay) throw new EditingEnded('end');
    if (key === '\n' || key === '\r') return 'Enter';
    return Object.entries(CONTROLS).find(([, index]) => terminal.control(index) === key)?.[0] ?? key;
  }

  accept(): never {
    throw new EditingEnded('delimiter');
  }

  /** Rings the bell, and gives up whatever a macro had left to do. */
  refuse(): void {
    this.keyboard.discardQueued();
    this.terminal.write('\x07');
  }

  *insertLiteral(line = this.line): Steps<void> {
    line.insert((yield* this.terminal.literally(this.keyboard.character())).replace('\0', ''));
  }

  /** Types the value of an alias. */
  runMacro(name: string): boolean {
    const text = this.task.machine.commands.find(name)?.alias;
    if (text === undefined || ++this.macros > MOST_MACROS) return false;
    this.keyboard.push(text);
    return true;
  }

  printBelow(text: string): void {
    this.terminal.screen.leave(this.view);
    this.terminal.write(text);
  }

  /** Reads a text, in place of the line and after `label`. Gives nothing if that is given up. */
  *ask(label: string): Steps<string | undefined> {
    const answer = new Line();
    answer.set(label);
    this.overlay = answer;
    try {
      for (;;) {
        const key = yield* this.key(false);
        if (key === 'Enter' || key === ESCAPE) return answer.text.slice(label.length);
        if (key === '\x07' || key === 'Kill' || (isErase(key) && answer.text === label)) return undefined;
        if (isErase(key)) answer.replace(answer.length - 1, answer.length, '');
        else if (key === 'Literal') yield* this.insertLiteral(answer);
        else if (key === 'Paste') answer.insert(this.keyboard.pasted);
        else if (isText(key) || key === '\t') answer.insert(key);
      }
    } finally {
      this.overlay = undefined;
    }
  }

  /** Asks for a text and fetches a command that holds it. No text means the last one again. */
  *search(label: string, step: 1 | -1): Steps<boolean> {
    const { memory } = this;
    const text = yield* this.ask(label);
    if (text === undefined) return true;
    memory.search = text || memory.search;
    memory.searchStep = step;
    return this.recall.search(memory.search, step);
  }

  /** It stays until the next key, which then counts as usual unless it is a space. */
  *showVersion(): Steps<void> {
    this.overlay = Object.assign(new Line(), { cells: cellsOf(KSH_VERSION) });
    const next = yield* this.keyboard.character();
    this.overlay = undefined;
    if (next !== ' ') this.keyboard.push(next);
  }

  /** Makes a comment of each line, or undoes that. Tells whether it is now one. */
  toggleComment(): boolean {
    const { text } = this.line;
    this.line.set(text[0] === '#' ? text.replace(/^#/gm, '') : text.replace(/^/gm, '#'));
    return text[0] !== '#';
  }

  /** Hands the line, or a command from the history, to the user's own editor. */
  editElsewhere(number: number | undefined): boolean {
    const { task, line } = this;
    const { history } = this.recall;
    if (!this.request.isCommand || (number === undefined ? line.text.trim() === '' : !history.command(number)))
      return false;
    if (number === undefined) history.add(task, line.text);
    line.set(`\\hist -e "\${VISUAL:-\${EDITOR:-vi}}" ${number ?? history.next - 1}`);
    return this.accept();
  }
}
