// A place in source text that can grow at its end (more lines) and in its middle (aliases).

import { type Position, ScriptSyntaxError, type Source } from '../../../vm/bytecode/compiler.ts';
import { lookalikeInCode } from '../../../vm/text/lookalikes.ts';

interface AliasSpan {
  name: string;
  start: number;
  end: number;
}

export class Cursor {
  text: string;
  at = 0;
  /** Whether a command has begun, so that a request for more text is for its continuation. */
  continued = false;
  private ended = false;
  private aliases: AliasSpan[] = [];
  private counted = { offset: 0, line: 1, lineStart: 0 };

  constructor(private readonly source: Source) {
    this.text = source.text;
    this.counted.line = source.firstLine ?? 1;
  }

  /** The character `ahead` places on, or '' at the end of the source. */
  peek(ahead = 0): string {
    while (this.at + ahead >= this.text.length) {
      const more = this.ended ? undefined : this.source.more?.(this.continued);
      if (more === undefined) {
        this.ended = true;
        return '';
      }
      this.text += more;
    }
    return this.text[this.at + ahead];
  }

  /** What a sticky expression matches here. Text arrives in whole lines, so it must not span one. */
  look(expression: RegExp): RegExpExecArray | null {
    this.peek();
    expression.lastIndex = this.at;
    return expression.exec(this.text);
  }

  take(expression: RegExp): string | undefined {
    const text = this.look(expression)?.[0];
    if (text !== undefined) this.at += text.length;
    return text;
  }

  skip(text: string): boolean {
    const found = this.peek() !== '' && this.text.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  /**
   * How far ahead the bracket that closes the one `ahead` places on is, or -1. This is a quick look that knows only
   * quotes, for choosing between two readings before either is parsed.
   */
  distanceToCloser(ahead: number, closer: string, withinLine = false): number {
    const opener = this.peek(ahead);
    let quote = '';
    for (let depth = 0; ; ahead++) {
      const character = this.peek(ahead);
      if (character === '' || (withinLine && character === '\n' && quote === '')) return -1;
      if (character === '\\' && quote !== "'") ahead++;
      else if (quote !== '') quote = character === quote.at(-1) ? '' : quote;
      else if (character === "'" && this.peek(ahead + 2) === "'" && closer === ')') ahead += 2;
      else if (character === "'") quote = this.peek(ahead - 1) === '$' ? "$'" : "'";
      else if (character === '"') quote = character;
      else if (character === opener) depth++;
      else if (character === closer && --depth === 0) return ahead;
    }
  }

  /** Drops the text if all of it has been read, or adding each line to it would cost as much as all before. */
  forgetRead(): void {
    if (this.at < this.text.length || this.source.more === undefined || !this.text.endsWith('\n')) return;
    this.counted = { offset: 0, line: this.position().line, lineStart: 0 };
    this.aliases = [];
    this.text = '';
    this.at = 0;
  }

  isExpanding(alias: string, offset: number): boolean {
    return this.aliases.some((span) => span.name === alias && span.start <= offset && offset < span.end);
  }

  /** Puts an alias's value in place of the word from `start` to here, and goes back to read it. */
  substitute(name: string, value: string, start: number): void {
    const growth = value.length - (this.at - start);
    this.aliases = this.aliases.filter((span) => span.end > start);
    for (const span of this.aliases) span.end += growth;
    this.aliases.push({ name, start, end: start + value.length });
    this.text = this.text.slice(0, start) + value + this.text.slice(this.at);
    this.at = start;
  }

  /** Positions are asked for in order, so lines are counted once. Those inside an alias do not count. */
  position(): Position {
    const counted = this.counted;
    for (; counted.offset < this.at; counted.offset++) {
      if (this.text.charCodeAt(counted.offset) !== 10) continue;
      if (this.aliases.some((span) => span.start <= counted.offset && counted.offset < span.end)) continue;
      counted.line++;
      counted.lineStart = counted.offset + 1;
    }
    return { line: counted.line, column: Math.max(this.at - counted.lineStart, 0) + 1 };
  }

  fail(message: string, offset = this.at): never {
    const before = this.text.slice(0, offset);
    const lineStart = before.lastIndexOf('\n') + 1;
    const newlinesSince = this.text.slice(offset, this.at).split('\n').length - 1;
    const position = { line: this.position().line - newlinesSince, column: offset - lineStart + 1 };
    const [sourceLine] = this.text.slice(lineStart).split('\n', 1);
    // The parser may stumble some lines after the character that misled it.
    const lines = [...before.slice(0, lineStart).split('\n').slice(0, -1), sourceLine].reverse();
    const distance = lines.findIndex(lookalikeInCode);
    const remark = distance < 0 ? '' : ` (line ${position.line - distance} has ${lookalikeInCode(lines[distance])})`;
    throw new ScriptSyntaxError(message + remark, position, sourceLine);
  }

  unmatched(opener: string, offset: number): never {
    this.fail(`\`${opener}' unmatched`, offset);
  }
}
