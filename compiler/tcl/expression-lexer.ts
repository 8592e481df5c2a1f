// Cuts an expression into tokens. Tcl words its syntax errors by what came before, so they are found here too.
import { isTclSpace } from '../../vm/text/tcl-list.ts';
import { parseBooleanWord } from '../../vm/text/tcl-number.ts';
import { Lexer } from './lexer.ts';
import { T, type Token, type TokenName } from './tokens.ts';
import { TclSyntaxError } from './tree.ts';

const OPERATOR = /\*\*|<<|>>|[<>=!]=|&&|\|\||(?:eq|ne|in|ni)(?![a-zA-Z])|[-+*/%<>&|^!~(),?:]/y;
const NUMBER =
  /0x[\da-f]+|0b[01]+|0o[0-7]+|(?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+|0[0-7]*|[1-9]\d*|inf(?:inity)?|nan(?:\([\da-f ]+\))?/iy;
const BAREWORD = /[a-zA-Z\d]\w*/y;
const CALL = /(?:[ \t-\r]|\\\n)*\(/y;
/** How much of the expression an error quotes on each side of the fault. */
const CONTEXT = 25;

export function shortened(text: string): string {
  return text.length < CONTEXT ? text : `${text.slice(0, CONTEXT - 3)}...`;
}

export class ExpressionLexer extends Lexer {
  /** The parentheses, calls and question marks that are open. */
  private readonly open: string[] = [];
  private wantsOperand = true;
  /** A `:` had no `?`, which Tcl reports only when its operand is complete. */
  private strayColon = false;

  private match(pattern: RegExp, at = this.at): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.text)?.[0];
  }

  /** A message that ends in `_@_` gets that mark in the quotation. */
  private fail(message: string, code: string, length = 0, advice = '', start = this.at): never {
    const { text } = this;
    const before = start < CONTEXT ? text.slice(0, start) : `...${text.slice(start - CONTEXT + 3, start)}`;
    const mark = message.endsWith('_@_') ? '_@_' : '';
    const quoted = before + shortened(text.substr(start, length)) + mark + shortened(text.slice(start + length));
    throw new TclSyntaxError(`${message}\nin expression "${quoted}"${advice}`, start, false, `TCL PARSE EXPR ${code}`);
  }

  tokenize(): Token[] {
    for (const { text } = this; ; ) {
      while (isTclSpace(text.charCodeAt(this.at)) || text.startsWith('\\\n', this.at)) this.at++;
      if (this.at >= text.length) break;
      const operator = this.match(OPERATOR);
      if (operator === undefined) this.operand();
      else this.operator(operator);
    }
    if (this.tokens.length === 0) this.fail('empty expression', 'EMPTY');
    if (this.follows('(') || this.follows('function')) this.fail('unbalanced open paren', 'UNBALANCED');
    if (this.follows(',')) this.fail('missing function argument at _@_', 'MISSING');
    this.completeOperand();
    if (this.open.length > 0) this.fail('unbalanced open paren', 'UNBALANCED');
    return this.tokens;
  }

  private follows(name: TokenName): boolean {
    return this.wantsOperand && this.tokens.at(-1)?.tokenType === T[name];
  }

  private completeOperand(length = 0): void {
    if (this.wantsOperand) this.fail('missing operand at _@_', 'MISSING');
    if (this.open.at(-1) === '?') this.fail('missing operator ":" at _@_', 'MISSING');
    if (this.strayColon) this.fail('unexpected operator ":" without preceding "?"', 'SURPRISE', length);
  }

  private beginOperand(): void {
    if (!this.wantsOperand) this.fail('missing operator at _@_', 'MISSING');
  }

  private operator(operator: string): void {
    const { open } = this;
    let name = operator as TokenName;
    if (operator === '(') {
      this.beginOperand();
      open.push('(');
    } else if (operator === ')') {
      this.close();
    } else if (operator === ',') {
      if (this.follows('function')) this.fail('missing function argument at _@_', 'UNBALANCED');
      this.completeOperand(1);
      if (open.at(-1) !== 'call') this.fail('unexpected "," outside function argument list', 'SURPRISE', 1);
    } else if (operator === '!' || operator === '~' || (this.wantsOperand && (operator === '-' || operator === '+'))) {
      this.beginOperand();
      name = 'unary';
    } else if (this.wantsOperand) this.fail('missing operand at _@_', 'MISSING');
    else if (operator === '?') open.push('?');
    else if (operator !== ':') name = 'binary';
    else if (open.at(-1) === '?') open.pop();
    else this.strayColon = true;
    this.add(name, operator);
    this.at += operator.length;
    this.wantsOperand = operator !== ')';
  }

  private close(): void {
    if (this.follows('(')) this.fail('empty subexpression at _@_', 'EMPTY');
    if (this.follows(',')) this.fail('missing function argument at _@_', 'MISSING');
    if (!this.follows('function') && this.tokens.length > 0) this.completeOperand(1);
    if (this.open.pop() === undefined) this.fail('unbalanced close paren', 'UNBALANCED', 1);
  }

  /** A number that runs into letters is a bare word, unless the letters are an operator. */
  private number(): string | undefined {
    const number = this.match(NUMBER);
    if (number === undefined) return undefined;
    const end = this.at + number.length;
    const standsAlone = !/\w/.test(this.text[end] ?? '') || /\W/.test(number) || this.match(OPERATOR, end);
    return standsAlone ? number : undefined;
  }

  private operand(): void {
    const character = this.text[this.at];
    if ('$["{'.includes(character)) {
      this.beginOperand();
      this.substituted(character);
      this.wantsOperand = false;
      return;
    }
    const number = this.number();
    const word = number ?? this.match(BAREWORD);
    if (word === undefined && character === '=') this.fail('incomplete operator "="', 'PARTOP', 1);
    if (word === undefined) this.fail(`invalid character "${character}"`, 'BADCHAR', 1);
    const call = number === undefined ? this.match(CALL, this.at + word.length) : undefined;
    if (number === undefined && call === undefined && parseBooleanWord(word) === undefined) this.bareword(word);
    this.beginOperand();
    this.add(call ? 'function' : 'literal', word);
    this.at += word.length + (call?.length ?? 0);
    if (call) this.open.push('call');
    else this.wantsOperand = false;
  }

  private bareword(word: string): never {
    const shown = shortened(word);
    const advice = `;\nshould be "$${shown}" or "{${shown}}" or "${shown}(...)" or ...`;
    const base = /^0b([01]*[2-9]|(?![01]))/.test(word) ? 'binary' : /^0(o(?![0-7])|o?[0-7]*[89])/.test(word) && 'octal';
    const code = base ? `BADNUMBER ${base.toUpperCase()}` : 'BAREWORD';
    this.fail(`invalid bareword "${shown}"`, code, word.length, base ? `${advice} (invalid ${base} number?)` : advice);
  }

  private substituted(opener: string): void {
    const start = this.at;
    this.add('operand');
    try {
      if (opener === '{') this.braced();
      else if (opener === '"') this.quoted();
      else this.substitution();
    } catch (error) {
      if (!(error instanceof TclSyntaxError)) throw error;
      this.fail(error.message, 'UNBALANCED', error.incomplete ? 1 : 0, '', error.offset);
    }
    if (opener === '$' && this.at === start + 1) this.fail('invalid character "$"', 'BADCHAR', 1, '', start);
  }
}
