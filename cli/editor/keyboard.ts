// Turns what a terminal sends into keys. A key is a character, ESC and a character, or one of the names below.

import { runTrap } from '../../vm/process/traps.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { assign, readText, unset } from '../../vm/variables/access.ts';
import { lookup } from '../../vm/variables/names.ts';
import type { Line } from './line.ts';
import type { Terminal } from './terminal.ts';

export const ESCAPE = '\x1b';

/** What follows ESC for each special key, on the terminals in common use. */
const SEQUENCES = {
  Up: '[A OA',
  Down: '[B OB',
  Right: '[C OC',
  Left: '[D OD',
  WordRight: '[1;3C [1;5C [1;9C O5C [5C Oc',
  WordLeft: '[1;3D [1;5D [1;9D O5D [5D Od',
  Home: '[H OH [1~ [7~',
  End: '[F OF [4~ [8~ [Y',
  Insert: '[2~',
  Delete: '[3~',
  DeleteWord: '[3;5~',
  Paste: '[200~',
};
const NAMES = new Map(
  Object.entries(SEQUENCES).flatMap(([name, all]) => all.split(' ').map((one) => [ESCAPE + one, name] as const)),
);
const PASTE_END = `${ESCAPE}[201~`;
/** Milliseconds within which the rest of a special key's sequence arrives, where ESC is also a key by itself. */
const SEQUENCE_TIME = 50;

export class Keyboard {
  /** The text of the last Paste key. */
  pasted = '';
  /** Characters to take before any more from the terminal. The KEYBD trap does not see them. */
  private queue: string[] = [];

  constructor(
    private readonly task: Task,
    private readonly terminal: Terminal,
    private readonly line: Line,
  ) {}

  get hasQueued(): boolean {
    return this.queue.length > 0;
  }

  /** Makes text the next input, as if it had been typed. */
  push(text: string): void {
    this.queue = [...text, ...this.queue];
  }

  discardQueued(): void {
    this.queue = [];
  }

  /** One character, with no meaning given to it. */
  *character(): Steps<string> {
    return this.queue.shift() ?? (yield* this.terminal.character());
  }

  /** In emacs ESC is a prefix, and waits for what it modifies. `trapMode` is the value for `.sh.edmode`. */
  *key(escapeIsPrefix: boolean, trapMode = ''): Steps<string> {
    for (;;) {
      const trap = this.hasQueued ? undefined : this.task.traps.action('KEYBD');
      const sequence = yield* this.sequence(escapeIsPrefix);
      const key = NAMES.get(sequence) ?? sequence;
      if (key === 'Paste') this.pasted = yield* this.paste();
      if (!trap || key === 'Paste' || this.task.runningTraps.some(({ name }) => name === 'KEYBD')) return key;
      this.push(yield* this.translate(trap, sequence, trapMode));
    }
  }

  private *sequence(escapeIsPrefix: boolean): Steps<string> {
    const wasQueued = this.hasQueued;
    let text = yield* this.character();
    if (text !== ESCAPE) return text;
    if (!escapeIsPrefix) {
      const next = wasQueued ? this.queue[0] : yield* this.terminal.peek(SEQUENCE_TIME);
      if (next !== '[' && next !== 'O') return text;
    }
    text += yield* this.character();
    if (text[1] !== '[' && text[1] !== 'O') return text;
    do text += yield* this.character();
    while (/[0-?]$/.test(text));
    return text;
  }

  private *paste(): Steps<string> {
    const characters: string[] = [];
    while (characters.at(-1) !== '~' || characters.slice(-PASTE_END.length).join('') !== PASTE_END)
      characters.push(yield* this.character());
    return characters.slice(0, -PASTE_END.length).join('').replace(/\r\n?/g, '\n').replaceAll('\0', '');
  }

  /** Runs the KEYBD trap, and gives what it puts in the key's place. */
  private *translate(trap: string, sequence: string, mode: string): Steps<string> {
    const { task, line } = this;
    const values = { edchar: sequence, edcol: line.cursor, edtext: line.text, edmode: mode };
    for (const [name, value] of Object.entries(values)) assign(task, lookup(task, `.sh.${name}`), value);
    yield* runTrap(task, 'KEYBD', trap);
    unset(task, lookup(task, '.sh.edtext'));
    return readText(task, lookup(task, '.sh.edchar')) ?? '';
  }
}
