// Records that may run over several lines: those with backslashes, CSV, compound values and commands.
import { ScriptSyntaxError } from '../../../vm/bytecode/compiler.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { decode } from '../../../vm/text/bytes.ts';
import type { InputRecord } from './input.ts';

/** Is shown each line in turn, and tells whether the record goes on after it. */
export type Continuation = (line: string) => boolean;

/** Joins lines, with the delimiters between them, for as long as `continues` says. */
export function* takeContinued(
  nextLine: (first: boolean) => Steps<InputRecord>,
  delimiter: Buffer,
  continues: Continuation,
): Steps<InputRecord> {
  let text = '';
  for (let first = true; ; first = false) {
    const { text: line, ending } = yield* nextLine(first);
    text += line;
    if (ending !== 'delimiter' || !continues(line)) return { text, ending };
    text += decode(delimiter);
  }
}

export function endsInBackslash(line: string): boolean {
  let start = line.length;
  while (line[start - 1] === '\\') start--;
  return (line.length - start) % 2 === 1;
}

/** A quoted field may hold the delimiter. */
export function csvContinuation(isOpen: (text: string) => boolean): Continuation {
  let open = false;
  return (line) => {
    open = isOpen(open ? `"${line}` : line);
    return open;
  };
}

/** Follows the parentheses of a compound value, outside its quotes and comments. */
export class CompoundScanner {
  private depth = 0;
  private quote = '';
  /** The value has begun and ended. */
  complete = false;
  /** There is something besides the value. */
  stray = false;

  readonly continues: Continuation = (line) => {
    for (let at = 0; at < line.length; at++) {
      const character = line[at];
      if (character === '\\' && this.quote !== "'") at++;
      else if (this.quote !== '') this.quote = character === this.quote.at(-1) ? '' : this.quote;
      else if (character === '#' && /^[\s(;]?$/.test(line[at - 1] ?? '')) break;
      else if (this.depth === 0 && (this.complete || character !== '(')) this.stray ||= !/[\s;]/.test(character);
      else if (character === "'" || character === '"')
        this.quote = character === "'" && line[at - 1] === '$' ? "$'" : character;
      else if (character === '(') this.depth++;
      else if (character === ')' && --this.depth === 0) this.complete = true;
    }
    return !this.complete && !this.stray;
  };
}

export function commandContinuation({ machine }: Task): Continuation {
  let text = '';
  return (line) => {
    text += `${line}\n`;
    let unfinished = false;
    const more = (continued: boolean): undefined => {
      unfinished ||= continued;
    };
    try {
      const commands = machine.host.compiler.commands({ text, more }, machine.parseContext);
      while (commands.next());
    } catch (error) {
      if (!(error instanceof ScriptSyntaxError)) throw error;
    }
    return unfinished;
  };
}
