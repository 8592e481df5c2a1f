// The keys of the emacs and gmacs modes.
import { isSteps, type Steps } from '../../vm/tasks/frame.ts';
import { type Editor, isErase, isText, LARGEST_COUNT } from './editor.ts';
import { ESCAPE } from './keyboard.ts';
import { isWordCharacter, type Line, repeatMotion } from './line.ts';

/** Gives false if it cannot be done. */
type Command = (emacs: Emacs, line: Line, editor: Editor) => unknown;

const outsideWord = (cell: string): boolean => !isWordCharacter(cell);

/** `^x` is a control character, and `M-x` is ESC followed by x. Blanks separate the keys that share a command. */
const BINDINGS: Record<string, Command> = {
  Enter: (_, __, editor) => editor.accept(),
  '^F Right': ({ count }, line) => line.moveTo(line.cursor + count),
  '^B Left': ({ count }, line) => line.moveTo(line.cursor - count),
  'M-f WordRight': (emacs, line) => line.moveTo(emacs.wordEnd()),
  'M-b WordLeft': (emacs, line) => line.moveTo(emacs.wordStart()),
  '^A Home': (_, line) => line.moveTo(0),
  '^E End': (_, line) => line.moveTo(line.length),
  '^]': (emacs) => emacs.findCharacter(1),
  'M-^]': (emacs) => emacs.findCharacter(-1),

  'Erase ^H ^?': (emacs, line) => emacs.kill(line.cursor - emacs.count),
  '^D Delete': (emacs, line) => emacs.kill(line.cursor + emacs.count),
  'M-d DeleteWord': (emacs) => emacs.kill(emacs.wordEnd()),
  'M-h M-^H M-^?': (emacs) => emacs.kill(emacs.wordStart()),
  '^K': (emacs, line) => emacs.kill(emacs.argument ?? line.length),
  '^W': (emacs) => emacs.kill(emacs.mark),
  Kill(emacs, line) {
    line.moveTo(0);
    emacs.kill(line.length);
  },
  'M-p'(emacs, line, { memory }) {
    const [from, to] = [emacs.mark, line.cursor].sort((left, right) => left - right);
    memory.clipboard = line.slice(from, to) || memory.clipboard;
    emacs.mark = from;
    line.moveTo(to);
  },
  '^Y': (emacs, _, { memory }) => emacs.yank(memory.clipboard),
  'M-. M-_': (emacs, _, { recall }) => emacs.yank(recall.previousWord(emacs.argument)),
  '^@ M-Space'(emacs, line) {
    emacs.mark = line.cursor;
  },

  '^T'(_, line, { task }) {
    const end = task.options.gmacs ? line.cursor : Math.min(line.cursor + 1, line.length);
    return end >= 2 && line.replace(end - 2, end, line.cells[end - 1] + line.cells[end - 2]);
  },
  '^C': (emacs, line) => emacs.changeCase(line.cursor + emacs.count, 'toUpperCase'),
  'M-c': (emacs) => emacs.changeCase(emacs.wordEnd(), 'toUpperCase'),
  'M-l': (emacs) => emacs.changeCase(emacs.wordEnd(), 'toLowerCase'),
  'Literal Insert': (_, __, editor) => editor.insertLiteral(),
  Paste: (_, line, { keyboard }) => line.insert(keyboard.pasted),
  'M-#': (_, __, editor) => [editor.toggleComment(), editor.accept()],

  '^P': ({ count }, _, { recall }) => recall.step(-count),
  '^N Down': ({ count }, _, { recall }) => recall.step(count),
  Up: ({ count }, line, { recall }) => recall.up(count, line.cursor === line.length),
  'M-<': (_, __, { recall }) => recall.fetch(recall.history.first),
  'M->': (_, __, { recall }) => recall.fetch(recall.history.next - 1),
  '^R': ({ argument }, _, editor) => editor.search('^R', argument === 0 ? 1 : -1),
  '^O'(_, __, editor) {
    editor.memory.nextCommand = editor.recall.number && editor.recall.number + 1;
    editor.accept();
  },

  '^I': ({ argument }, _, { completer }) => (argument ? completer.choose(argument) : completer.tab()),
  'M-^[': (_, __, { completer }) => completer.complete(),
  'M-=': ({ argument }, _, { completer }) => (argument ? completer.choose(argument) : completer.list()),
  'M-*': (_, __, { completer }) => completer.expand(),

  '^L': (_, __, editor) => editor.printBelow(''),
  'M-^L': (_, __, { terminal }) => terminal.screen.clear(),
  '^V M-^V': (_, __, editor) => editor.showVersion(),
  '^X': (emacs) => emacs.extended(),
  '^G ^Q ^S': () => {},
};

function keyNamed(name: string): string {
  if (name.startsWith('M-')) return ESCAPE + keyNamed(name.slice(2));
  if (name === 'Space') return ' ';
  return name.length === 2 && name[0] === '^' ? String.fromCharCode(name.charCodeAt(1) ^ 0x40) : name;
}

const COMMANDS = new Map(
  Object.entries(BINDINGS).flatMap(([names, command]) => names.split(' ').map((name) => [keyNamed(name), command])),
);

export class Emacs {
  mark = 0;
  /** The number that was typed before the command. */
  argument: number | undefined = undefined;
  /** Whether the last command deleted text, and whether this one has. Deletions in a row are yanked as one. */
  private wasKilling = false;
  private isKilling = false;
  private readonly line: Line;

  constructor(private readonly editor: Editor) {
    this.line = editor.line;
  }

  get count(): number {
    return this.argument ?? 1;
  }

  *run(): Steps<never> {
    const { editor, line } = this;
    for (let escaped = false; ; ) {
      const key = yield* this.keyAfterArgument();
      const isEditingKey = isErase(key) || key === 'Kill' || (key.length === 1 && key < ' ' && key !== '\0');
      [this.wasKilling, this.isKilling] = [this.isKilling, false];
      if (escaped && isEditingKey) line.replace(line.cursor - 1, line.cursor, editor.typed);
      else if (isText(key)) line.insert(key);
      else {
        const outcome = COMMANDS.has(key) ? COMMANDS.get(key)?.(this, line, editor) : this.runMacro(key);
        if ((isSteps(outcome) ? yield* outcome : outcome) === false) editor.refuse();
      }
      escaped = key === '\\' && editor.task.options.backslashctrl;
    }
  }

  /** Digits make a number after ESC, and after a list of completions. */
  private *keyAfterArgument(): Steps<string> {
    const { editor } = this;
    this.argument = undefined;
    for (let counting = editor.completer.isListing; ; ) {
      const key = yield* editor.key(true);
      const digit = key[0] === ESCAPE ? key.slice(1) : counting ? key : '';
      counting = /^\d$/.test(digit);
      if (!counting && key !== keyNamed('^U')) return key;
      const argument = counting ? (this.argument ?? 0) * 10 + Number(digit) : this.count * 4;
      this.argument = Math.min(argument, LARGEST_COUNT);
    }
  }

  /** ESC x stands for the alias _x, and ESC [ x for __x. */
  private runMacro(key: string): boolean {
    return key[0] === ESCAPE && this.editor.runMacro(`_${key.slice(1).replace(/^[[O]/, '_')}`);
  }

  wordEnd(): number {
    const { line } = this;
    return repeatMotion(line.cursor, this.count, (at) =>
      line.skipForward(line.skipForward(at, outsideWord), isWordCharacter),
    );
  }

  wordStart(): number {
    const { line } = this;
    return repeatMotion(line.cursor, this.count, (at) =>
      line.skipBack(line.skipBack(at, outsideWord), isWordCharacter),
    );
  }

  /** Deletes from the cursor to a position on either side. */
  kill(to: number): void {
    const { line } = this;
    const { memory } = this.editor;
    const backward = to < line.cursor;
    const text = backward ? line.replace(Math.max(to, 0), line.cursor, '') : line.replace(line.cursor, to, '');
    const earlier = this.wasKilling ? memory.clipboard : '';
    if (text !== '') memory.clipboard = backward ? text + earlier : earlier + text;
    this.mark = line.cursor;
    this.isKilling = true;
  }

  yank(text: string | undefined): boolean {
    this.mark = this.line.cursor;
    this.line.insert(text ?? '');
    return text !== undefined;
  }

  changeCase(to: number, change: 'toUpperCase' | 'toLowerCase'): void {
    const { line } = this;
    line.replace(line.cursor, to, line.slice(line.cursor, to)[change]());
  }

  /** The search goes on round the end of the line. */
  *findCharacter(step: 1 | -1): Steps<boolean> {
    const { line } = this;
    const character = yield* this.editor.keyboard.character();
    const wrapped = step > 0 ? line.cells.indexOf(character) : line.cells.lastIndexOf(character);
    const found = line.find(character, step, this.count) ?? wrapped;
    if (found >= 0) line.moveTo(found);
    return found >= 0;
  }

  *extended(): Steps<boolean> {
    const { editor, line, mark } = this;
    const key = yield* editor.key(true);
    if (key === keyNamed('^E')) return editor.editElsewhere(undefined);
    if (key !== keyNamed('^X')) return false;
    this.mark = line.cursor;
    line.moveTo(mark);
    return true;
  }
}
