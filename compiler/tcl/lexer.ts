// Cuts Tcl into tokens, one complete command at a time: those before a syntax error must still run.
import { Substitution } from '../../vm/bytecode/tcl.ts';
import { backslash, closingBrace, isTclSpace } from '../../vm/text/tcl-list.ts';
import { T, type Token, type TokenName } from './tokens.ts';
import { TclSyntaxError } from './tree.ts';

const VARIABLE_NAME = /(?:\w|::+)*/y;

/** For each place where substitutions occur, the runs of characters that mean nothing there. */
const PLAIN = {
  bare: /[^\\$[ \t-\r;]*/y,
  nested: /[^\\$[ \t-\r;\]]*/y,
  quoted: /[^\\$["]*/y,
  index: /[^\\$[)]*/y,
  whole: /[^\\$[]*/y,
};

export class Lexer {
  at = 0;
  tokens: Token[] = [];
  /** Where the outermost command that is being read starts. */
  commandStart = 0;
  private counted = 0;

  constructor(
    readonly text: string,
    private line: number,
  ) {}

  /** Offsets must be asked for in order. */
  lineAt(offset: number): number {
    for (const { text } = this; this.counted < offset; this.counted++) {
      if (text.charCodeAt(this.counted) === 10) this.line++;
    }
    return this.line;
  }

  commandLine = 0;

  protected add(name: TokenName, image = '', startLine = 0): void {
    const tokenType = T[name];
    this.tokens.push({ image, startOffset: this.at, startLine, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx ?? 0 });
  }

  /** The tokens of the next command, or nothing at the end. */
  nextCommand(): Token[] | undefined {
    this.tokens = [];
    this.skipToCommand();
    if (this.at >= this.text.length) return undefined;
    this.commandStart = this.at;
    this.commandLine = this.lineAt(this.at);
    this.command(false);
    return this.tokens;
  }

  /** The tokens of the next substitution or stretch of text, as `subst` reads them. */
  nextPart(kinds: Substitution): Token[] | undefined {
    this.tokens = [];
    if (this.at >= this.text.length) return undefined;
    if (!this.plain(PLAIN.whole)) this.substitution(kinds);
    return this.tokens;
  }

  private skipBlanks(): void {
    for (const { text } = this; ; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === 92 && text[this.at + 1] === '\n') this.at++;
      else if (code === 10 || !isTclSpace(code)) return;
    }
  }

  private skipToCommand(): void {
    for (const { text } = this; ; this.at++) {
      this.skipBlanks();
      if (text[this.at] === '#') {
        while (this.at < text.length && text[this.at] !== '\n') this.at += text[this.at] === '\\' ? 2 : 1;
      } else if (text[this.at] !== '\n' && text[this.at] !== ';') return;
    }
  }

  private endsCommand(nested: boolean, at = this.at): boolean {
    const character = this.text[at];
    return character === undefined || character === '\n' || character === ';' || (nested && character === ']');
  }

  private endsWord(nested: boolean, at = this.at): boolean {
    return this.endsCommand(nested, at) || isTclSpace(this.text.charCodeAt(at)) || this.text.startsWith('\\\n', at);
  }

  private command(nested: boolean): void {
    const start = this.at;
    const line = this.lineAt(start);
    for (; !this.endsCommand(nested); this.skipBlanks()) this.word(nested);
    this.add('endOfCommand', this.text.slice(start, this.at), line);
  }

  private word(nested: boolean): void {
    const { text } = this;
    const expands = text.startsWith('{*}', this.at) && !this.endsWord(nested, this.at + 3);
    this.add(expands ? 'expansion' : 'word', '', this.lineAt(this.at));
    if (expands) this.at += 3;
    const opener = text[this.at];
    if (opener === '{') this.braced();
    else if (opener === '"') this.quoted();
    else while (!this.endsWord(nested)) if (!this.plain(nested ? PLAIN.nested : PLAIN.bare)) this.substitution();
    if (this.endsWord(nested)) return;
    throw new TclSyntaxError(`extra characters after close-${opener === '{' ? 'brace' : 'quote'}`, this.at);
  }

  protected braced(): void {
    const { text, at } = this;
    const end = closingBrace(text, at);
    if (end < 0) {
      const hint = /\s#[^\n]*\{/.test(text.slice(at)) ? ': possible unbalanced brace in comment' : '';
      throw new TclSyntaxError(`missing close-brace${hint}`, at, true);
    }
    const body = text.slice(at + 1, end);
    const joined = (sequence: string): string => (sequence[1] === '\n' ? ' ' : sequence);
    this.add('text', body.includes('\\\n') ? body.replace(/\\\n[ \t]*|\\./gs, joined) : body);
    this.at = end + 1;
  }

  protected quoted(): void {
    this.until('"', PLAIN.quoted, 'missing "');
  }

  /** Reads from the opening character that is next, to just after `closer`. */
  private until(closer: string, plain: RegExp, missing: string): void {
    const start = this.at++;
    while (this.text[this.at] !== closer) {
      if (this.at >= this.text.length) throw new TclSyntaxError(missing, start, true);
      if (!this.plain(plain)) this.substitution();
    }
    this.at++;
  }

  private plain(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    pattern.test(this.text);
    if (pattern.lastIndex === this.at) return false;
    this.add('text', this.text.slice(this.at, pattern.lastIndex));
    this.at = pattern.lastIndex;
    return true;
  }

  protected substitution(kinds = Substitution.All): void {
    const character = this.text[this.at];
    if (character === '$' && kinds & Substitution.Variables) this.variable();
    else if (character === '[' && kinds & Substitution.Commands) this.bracketed();
    else {
      const escapes = character === '\\' && kinds & Substitution.Backslashes;
      const [value, end] = escapes ? backslash(this.text, this.at) : [character, this.at + 1];
      this.add('text', value);
      this.at = end;
    }
  }

  private variable(): void {
    const { text } = this;
    const start = ++this.at;
    if (text[start] === '{') {
      const end = text.indexOf('}', start);
      if (end < 0) throw new TclSyntaxError('missing close-brace for variable name', start, true);
      this.add('variable', text.slice(start + 1, end));
      this.at = end + 1;
      return;
    }
    VARIABLE_NAME.lastIndex = start;
    VARIABLE_NAME.test(text);
    this.at = VARIABLE_NAME.lastIndex;
    const name = text.slice(start, this.at);
    if (text[this.at] !== '(') {
      this.add(name === '' ? 'text' : 'variable', name || '$');
      return;
    }
    this.add('array', name);
    this.until(')', PLAIN.index, 'missing )');
    this.add('endOfArray');
  }

  private bracketed(): void {
    const start = this.at++;
    this.add('[');
    for (this.skipToCommand(); this.text[this.at] !== ']'; this.skipToCommand()) {
      if (this.at >= this.text.length) throw new TclSyntaxError('missing close-bracket', start, true);
      this.command(true);
    }
    this.at++;
    this.add(']');
  }
}
