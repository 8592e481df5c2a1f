// The keys of vi mode.
import { isSteps, type Steps } from '../../vm/tasks/frame.ts';
import { type Editor, isErase, isText, LARGEST_COUNT } from './editor.ts';
import { ESCAPE } from './keyboard.ts';
import { isBlank, type Line } from './line.ts';
import { findCharacter, MOTIONS } from './vi-motions.ts';

/** Gives false if it cannot be done. */
type Command = (vi: Vi, line: Line, editor: Editor) => unknown;

/** Keys that stand for others in control mode. */
const SYNONYMS: Record<string, string | undefined> = {
  ' ': 'l',
  Right: 'l',
  Left: 'h',
  Erase: 'h',
  '\b': 'h',
  '\x7f': 'h',
  WordRight: 'w',
  WordLeft: 'b',
  Home: '0',
  End: '$',
  Insert: 'i',
  Delete: 'x',
  Down: 'j',
  '+': 'j',
  '-': 'k',
};

const swapCase = (text: string): string =>
  text.replace(/./gsu, (one) => (one === one.toLowerCase() ? one.toUpperCase() : one.toLowerCase()));

/** The commands that `u` undoes and `.` repeats. */
const CHANGES: Record<string, Command | undefined> = {
  i: (vi, line) => vi.insertAt(line.cursor),
  a: (vi, line) => vi.insertAt(line.cursor + 1),
  I: (vi, line) => vi.insertAt(line.skipForward(0, isBlank)),
  A: (vi, line) => vi.insertAt(line.length),
  R: (vi, line) => vi.input(line.cursor, true),
  c: (vi) => vi.operate('c'),
  C: (vi) => vi.operate('c', '$'),
  S: (vi) => vi.operate('c', 'c'),
  s: (vi) => vi.operate('c', 'l'),
  d: (vi) => vi.operate('d'),
  D: (vi) => vi.operate('d', '$'),
  x: (vi) => vi.operate('d', 'l'),
  X: (vi) => vi.operate('d', 'h'),
  DeleteWord: (vi) => vi.operate('d', 'w'),
  p: (vi, line, { memory }) => vi.put(line.cursor + 1, memory.clipboard.repeat(vi.count)),
  P: (vi, line, { memory }) => vi.put(line.cursor, memory.clipboard.repeat(vi.count)),
  Paste: (vi, line, { keyboard }) => vi.put(line.cursor, keyboard.pasted),
  *r(vi, line) {
    const character = yield* vi.next();
    const count = Math.min(vi.count, line.length - line.cursor);
    if (!isText(character) || count === 0) return false;
    line.replace(line.cursor, line.cursor + count, character.repeat(count));
    return line.moveTo(line.cursor - 1);
  },
  '~': ({ count }, line) =>
    line.replace(line.cursor, line.cursor + count, swapCase(line.slice(line.cursor, line.cursor + count))),
  _(vi, line, { recall }) {
    const word = recall.previousWord(vi.argument);
    line.moveTo(line.cursor + 1);
    if (word !== undefined) line.insert(line.length > 0 ? ` ${word}` : word);
    return word !== undefined && vi.input();
  },
  '*': (vi, _, { completer }) => vi.completing(() => completer.expand()),
  '\\': (vi, _, { completer }) => vi.completing(() => completer.complete()),
  '\t': (vi, _, { completer }) => vi.completing(() => (vi.argument ? completer.choose(vi.argument) : completer.tab())),
};

const OTHERS: Record<string, Command | undefined> = {
  Enter: (_, __, editor) => editor.accept(),
  y: (vi) => vi.operate('y'),
  Y: (vi) => vi.operate('y', '$'),
  u: (vi) => vi.undo(),
  U: (vi) => vi.undo({ cells: vi.original, cursor: 0 }),
  '.': (vi) => vi.repeat(),
  k: (vi, _, { recall }) => vi.fetched(recall.step(-vi.count)),
  j: (vi, _, { recall }) => vi.fetched(recall.step(vi.count)),
  Up: (vi, line, { recall }) => vi.fetched(recall.up(vi.count, line.cursor >= line.length - 1)),
  G: (vi, _, { recall }) => vi.fetched(recall.fetch(vi.argument ?? recall.history.first)),
  '/': (vi) => vi.search('/', -1),
  '?': (vi) => vi.search('?', 1),
  n: (vi, _, { recall, memory }) => vi.fetched(recall.search(memory.search, memory.searchStep)),
  N: (vi, _, { recall, memory }) => vi.fetched(recall.search(memory.search, memory.searchStep > 0 ? -1 : 1)),
  v: ({ argument }, _, editor) => editor.editElsewhere(argument),
  '#': (_, line, editor) => (editor.toggleComment() ? editor.accept() : line.moveTo(0)),
  '='(vi, line, { completer }) {
    const { argument } = vi;
    if (argument) return vi.completing(() => completer.choose(argument));
    const { cursor } = line;
    vi.leaveWord();
    const listed = completer.list();
    line.moveTo(cursor);
    return listed;
  },
  *'@'(vi, _, editor) {
    return editor.runMacro(`_${yield* vi.next()}`);
  },
  '\f': (_, __, editor) => editor.printBelow(''),
  Literal: (_, __, editor) => editor.showVersion(),
};

type Snapshot = Pick<Line, 'cells' | 'cursor'>;

export class Vi {
  /** The number that was typed before the command. */
  argument: number | undefined = undefined;
  /** For `U`. */
  original: Line['cells'] = [];
  private beforeChange: Snapshot;
  /** The keys of the command that is being read. */
  private keys: string[] = [];
  /** Keys to take before any others. */
  private replay: string[] = [];
  private readonly line: Line;

  constructor(private readonly editor: Editor) {
    this.line = editor.line;
    this.beforeChange = this.snapshot();
  }

  get count(): number {
    return this.argument ?? 1;
  }

  *run(): Steps<never> {
    const { editor, line } = this;
    yield* this.input(0);
    this.startAfresh();
    for (;;) {
      line.moveTo(Math.min(line.cursor, line.length - 1));
      this.argument = undefined;
      const key = yield* this.keyAfterCount();
      const [before, argument] = [this.snapshot(), this.argument];
      this.keys = [key];
      const command = CHANGES[key] ?? OTHERS[key];
      const outcome = command ? command(this, line, editor) : this.move(key);
      if ((isSteps(outcome) ? yield* outcome : outcome) === false) {
        this.replay = [];
        editor.refuse();
      } else if (CHANGES[key]) {
        this.beforeChange = before;
        editor.memory.change = { argument, keys: [...this.keys] };
      }
    }
  }

  *next(inserting = false): Steps<string> {
    const key = this.replay.shift() ?? (yield* this.editor.key(false, inserting ? ESCAPE : ''));
    this.keys.push(key);
    return key;
  }

  /** The counts before an operator and before its motion multiply. */
  private *keyAfterCount(): Steps<string> {
    for (let digits = ''; ; ) {
      const key = yield* this.next();
      if (/^\d$/.test(key) && digits + key !== '0') digits += key;
      else {
        if (digits !== '') this.argument = Math.min(this.count * Number(digits), LARGEST_COUNT);
        return SYNONYMS[key] ?? key;
      }
    }
  }

  /** Input mode, until a key ends it. As in vi, erasing goes back no further than `start`. */
  *input(start = this.line.cursor, overwrites = false): Steps<void> {
    const { editor, line } = this;
    const covered = overwrites ? line.cells : [];
    const eraseTo = (position: number): void => {
      const from = Math.min(Math.max(position, start), line.cursor);
      line.replace(from, line.cursor, covered.slice(from, line.cursor).join(''));
      line.moveTo(from);
    };
    for (let escaped = false; ; ) {
      const key = yield* this.next(true);
      const { cursor } = line;
      if (key === 'Enter') editor.accept();
      if (escaped && (isErase(key) || key === 'Kill')) line.replace(cursor - 1, cursor, editor.typed);
      else if (isErase(key)) eraseTo(cursor - 1);
      else if (key === 'Kill' && start === 0) line.set('');
      else if (key === 'Kill') eraseTo(start);
      else if (key === '\x17') eraseTo(MOTIONS.B?.(line, 1) ?? 0);
      else if (key === 'Literal') yield* editor.insertLiteral();
      else if (key === 'Paste') line.insert(editor.keyboard.pasted);
      else if (key === '\t') {
        if (!editor.completer.tab()) editor.refuse();
        if (editor.completer.isListing) return this.endInput(ESCAPE);
      } else if (isText(key)) line.replace(cursor, cursor + Number(overwrites), key);
      else if (key === ESCAPE || /^[A-Z]/.test(key)) return this.endInput(key);
      else editor.refuse();
      escaped = key === '\\' && editor.task.options.backslashctrl;
    }
  }

  /** A special key ends input mode, and then acts. */
  private endInput(key: string): void {
    this.keys[this.keys.length - 1] = ESCAPE;
    if (key !== ESCAPE) this.replay.unshift(key);
    this.line.moveTo(this.line.cursor - 1);
  }

  insertAt(position: number): Steps<void> {
    this.line.moveTo(position);
    return this.input();
  }

  put(position: number, text: string): boolean {
    const { line } = this;
    if (text === '') return false;
    line.moveTo(position);
    line.insert(text);
    line.moveTo(line.cursor - 1);
    return true;
  }

  private *target(key: string): Steps<number | undefined> {
    const { line, count } = this;
    if (/^[fFtT]$/.test(key))
      this.editor.memory.characterSearch = {
        character: yield* this.next(),
        step: key > 'Z' ? 1 : -1,
        short: /t/i.test(key),
      };
    const search = this.editor.memory.characterSearch;
    if (key === ',') return search && findCharacter(line, { ...search, step: search.step > 0 ? -1 : 1 }, count);
    return /^[fFtT;]$/.test(key) ? search && findCharacter(line, search, count) : MOTIONS[key]?.(line, count);
  }

  private *move(key: string): Steps<boolean> {
    const target = yield* this.target(key);
    if (target !== undefined) this.line.moveTo(target);
    return target !== undefined;
  }

  /** The stretch of the line that an operator takes with a motion. */
  private *span(operator: string, motion: string): Steps<[from: number, to: number] | undefined> {
    const { line } = this;
    const { cursor } = line;
    if (motion === operator) return [0, line.length];
    const target = yield* this.target(motion);
    if (target === undefined || (target === cursor && /^[bB0^|]$/.test(motion))) return undefined;
    if (target < cursor) return [Math.max(target, 0), cursor + Number(motion === '%')];
    // A change leaves the blanks after a word.
    if (operator === 'c' && /^[wW]$/.test(motion))
      return [cursor, Math.max(line.skipBack(target, isBlank), cursor + 1)];
    return [cursor, target + Number(/^[eEftT;,%]$/.test(motion))];
  }

  *operate(operator: 'c' | 'd' | 'y', motion?: string): Steps<boolean> {
    const { line } = this;
    const span = yield* this.span(operator, motion ?? (yield* this.keyAfterCount()));
    if (span === undefined || (line.length === 0 && operator !== 'c')) return false;
    this.editor.memory.clipboard = operator === 'y' ? line.slice(...span) : line.replace(...span, '');
    if (operator === 'c') yield* this.input();
    return true;
  }

  undo(to = this.beforeChange): void {
    this.beforeChange = this.snapshot();
    Object.assign(this.line, to);
  }

  repeat(): boolean {
    const { change } = this.editor.memory;
    if (change) this.replay = [...`${this.argument ?? change.argument ?? ''}`, ...change.keys];
    return change !== undefined;
  }

  /** Passes on whether a command was fetched, and starts afresh on it if so. */
  fetched(found: boolean): boolean {
    if (!found) return false;
    this.line.moveTo(0);
    this.startAfresh();
    return true;
  }

  private startAfresh(): void {
    this.beforeChange = this.snapshot();
    this.original = this.line.cells;
  }

  *search(label: string, step: 1 | -1): Steps<boolean> {
    const { cells } = this.line;
    const found = yield* this.editor.search(label, step);
    return found && (cells === this.line.cells || this.fetched(found));
  }

  /** Completion works on the text before the cursor, which in control mode is on the word. */
  leaveWord(): void {
    const { line } = this;
    line.moveTo(
      Math.max(
        line.skipForward(line.cursor, (cell) => !isBlank(cell)),
        line.cursor + 1,
      ),
    );
  }

  *completing(complete: () => boolean): Steps<boolean> {
    const { line } = this;
    const { cursor } = line;
    this.leaveWord();
    const done = complete();
    if (done && !this.editor.completer.isListing) yield* this.input(0);
    else line.moveTo(cursor);
    return done;
  }

  private snapshot(): Snapshot {
    return { cells: this.line.cells, cursor: this.line.cursor };
  }
}
