// History expansion, as `set -H` turns it on: `!event:words:modifiers` and `^old^new`.
import { fail } from '../errors.ts';
import type { Task } from '../tasks/task.ts';
import { wordsOf } from '../text/words.ts';
import { setting } from '../variables/access.ts';
import { History } from './index.ts';

export interface Expanded {
  readonly text: string;
  /** There was something to expand. */
  readonly changed: boolean;
  /** `:p` */
  readonly printOnly: boolean;
}

const singleQuoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

const MODIFIERS: Record<string, (text: string) => string> = {
  h: (text) => text.replace(/\/[^/]*$/, ''),
  t: (text) => text.replace(/^.*\//s, ''),
  r: (text) => text.replace(/\.[^./]*$/, ''),
  e: (text) => /\.[^./]*$/.exec(text)?.[0] ?? '',
  q: singleQuoted,
  x: (text) => text.split(/\s+/).map(singleQuoted).join(' '),
};

/** What one expansion leaves for later ones. */
interface Memory {
  old: string;
  replacement: string;
  /** The word that `!?text?` found. */
  found: string;
}

const memories = new WeakMap<History, Memory>();

class Expansion {
  private at = 0;
  private output = '';
  private changed = false;
  private printOnly = false;
  /** Where the reference that is being read began. */
  private start = 0;

  constructor(
    private readonly history: History,
    private readonly memory: Memory,
    private readonly line: string,
    private readonly next: number,
  ) {}

  run([mark = '!', quick = '^', comment = '#']: string): Expanded {
    const { line } = this;
    if (line[0] === quick) this.emit(this.modify(this.substitute(this.command(this.next - 1), false)));
    for (let inDouble = false; this.at < line.length; ) {
      const character = line[this.at];
      const before = line.slice(Math.max(this.at - 2, 0), this.at);
      if (character === mark && !/^[\s=("]?$/.test(line[this.at + 1] ?? '') && !/(\$\{?|\[)$/.test(before)) {
        this.start = this.at++;
        this.emit(this.modify(this.select(this.event(mark))));
      } else if (character === comment && !inDouble && /(^|\s)$/.test(before)) {
        this.output += this.take(/.*/sy);
      } else {
        if (character === '"') inDouble = !inDouble;
        this.output += this.take(inDouble ? /\\?./sy : /'[^']*'?|\\?./sy);
      }
    }
    return { text: this.output, changed: this.changed, printOnly: this.printOnly };
  }

  private emit(text: string): void {
    this.output += text;
    this.changed = true;
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.line)?.[0];
    this.at += text?.length ?? 0;
    return text;
  }

  private fail(cause: string): never {
    return fail(`${this.line.slice(this.start, this.at).trimEnd()}: ${cause}`);
  }

  private command(number: number | undefined): string {
    return (number === undefined ? undefined : this.history.command(number)) ?? this.fail('event not found');
  }

  private event(mark: string): string {
    const { history, next, memory } = this;
    if (this.line[this.at] === mark) this.at++;
    else if (this.take(/#/y)) return this.output;
    else if (!/[:^$*%]/.test(this.line[this.at])) {
      const number = this.take(/-?\d+/y);
      if (number) return this.command(number[0] === '-' ? next + Number(number) : Number(number));
      const inside = this.take(/\?[^?\n]*\??/y)?.replaceAll('?', '');
      const prefix = inside === undefined ? (this.take(/[^\s:^$*%;&|<>()'"`]+/y) ?? this.fail('event not found')) : '';
      memory.old = inside || memory.old;
      const part = inside === undefined ? '' : memory.old;
      const command = this.command(history.search(next, -1, (text) => text.startsWith(prefix) && text.includes(part)));
      if (part) memory.found = wordsOf(command).find((word) => word.includes(part)) ?? '';
      return command;
    }
    return this.command(next - 1);
  }

  private select(command: string): string {
    const designator = this.take(/:?[%*]|(:\d+|:?[$^])(\*|-(\d+|\$)?)?|:?-(\d+|\$)?/y)?.replace(':', '');
    if (designator === undefined) return command;
    if (designator === '%') return this.memory.found;
    const words = wordsOf(command);
    if (designator === '*') return words.slice(1).join(' ');
    const last = words.length - 1;
    const [low, high = low] = designator.replace('*', '-$').replace('^', '1').replaceAll('$', `${last}`).split('-');
    const [from, to] = [Number(low), high === '' ? last - 1 : Number(high)];
    return from > last || to > last ? this.fail('bad word specifier') : words.slice(from, to + 1).join(' ');
  }

  private modify(words: string): string {
    let text = words;
    for (let modifier = this.take(/:[ga]?[a-z&]/y); modifier; modifier = this.take(/:[ga]?[a-z&]/y)) {
      const [letter, everywhere] = [modifier.at(-1) as string, modifier.length > 2];
      if (letter === 'p') this.printOnly = true;
      else if (letter === 's') text = this.substitute(text, everywhere);
      else if (letter === '&') text = this.repeatSubstitution(text, everywhere);
      else text = (MODIFIERS[letter] ?? this.fail('unrecognized history modifier'))(text);
    }
    return text;
  }

  private substitute(text: string, everywhere: boolean): string {
    const { line, memory } = this;
    const delimiter = line[this.at++];
    const part = (ampersand: string): string => {
      let value = '';
      while (this.at < line.length && line[this.at] !== '\n') {
        const character = line[this.at++];
        if (character === delimiter) break;
        if (character === '\\' && [delimiter, '&'].includes(line[this.at])) value += line[this.at++];
        else value += character === '&' ? ampersand : character;
      }
      return value;
    };
    memory.old = part('&') || memory.old;
    memory.replacement = part(memory.old);
    return this.repeatSubstitution(text, everywhere);
  }

  private repeatSubstitution(text: string, everywhere: boolean): string {
    const { old, replacement } = this.memory;
    if (old === '' || !text.includes(old)) this.fail('substitution failed');
    return everywhere ? text.replaceAll(old, () => replacement) : text.replace(old, () => replacement);
  }
}

/** `back` is how many of the latest commands to leave out of account. Raises an error if a reference fails. */
export function expandHistory(task: Task, line: string, back = 0): Expanded {
  const history = History.of(task).refresh(task);
  const memory = memories.get(history) ?? { old: '', replacement: '', found: '' };
  memories.set(history, memory);
  return new Expansion(history, memory, line, history.next - back).run(setting(task, 'histchars') ?? '');
}
