// Chevrotain expects all tokens in advance. This base class feeds it from our lexer instead, one token on demand.
import { EmbeddedActionsParser, EOF, type IToken, type TokenType } from 'chevrotain';
import type { Lexer, Mode } from './lexer.ts';
import { T, type Token, type TokenName } from './tokens.ts';

/** Thrown from inside Chevrotain, so that it neither recovers nor reads on. */
class UnexpectedToken {
  constructor(readonly token: IToken) {}
}

const unexpected = (token: IToken): never => {
  throw new UnexpectedToken(token);
};

export abstract class StreamParser extends EmbeddedActionsParser {
  protected lexer!: Lexer;
  /** The compound commands that are open, for "`if' unmatched". */
  private openers: Token[] = [];
  private consumed = 0;

  constructor(validate: boolean) {
    super(Object.values(T), {
      maxLookahead: 1,
      skipValidations: !validate,
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ actual }) => unexpected(actual),
        buildNotAllInputParsedMessage: ({ firstRedundant }) => unexpected(firstRedundant),
        buildNoViableAltMessage: ({ actual }) => unexpected(actual[0]),
        buildEarlyExitMessage: ({ actual }) => unexpected(actual[0]),
      },
    });
  }

  /** Runs a rule on `lexer`. A word can hold commands, so this is re-entered in the middle of other rules. */
  protected parse<Result>(lexer: Lexer, rule: () => Result): Result {
    const outer = { lexer: this.lexer, openers: this.openers };
    this.lexer = lexer;
    this.openers = [];
    try {
      return rule();
    } catch (error) {
      if (!(error instanceof UnexpectedToken)) throw error;
      return this.reject(error.token as Token);
    } finally {
      Object.assign(this, outer);
    }
  }

  protected reject(token: Token): never {
    const { cursor } = this.lexer;
    const opener = this.openers.at(-1);
    if (token.tokenType === EOF && opener) cursor.unmatched(opener.image, opener.startOffset);
    const spelling = token.tokenType === EOF ? 'end of file' : token.tokenType === T.newline ? 'newline' : token.image;
    return cursor.fail(`\`${spelling}' unexpected`, token.startOffset);
  }

  /** Consumes a token, then reads on in `mode`. `index` tells apart the uses of one token in one rule. */
  protected take(name: TokenName, mode?: Mode, index = 0): Token {
    const token = this.consume(index, T[name]) as Token;
    if (mode !== undefined && !this.RECORDING_PHASE) this.lexer.mode = mode;
    return token;
  }

  protected open(name: TokenName, mode: Mode): Token {
    const token = this.take(name, mode);
    this.ACTION(() => this.openers.push(token));
    return token;
  }

  protected close(name: TokenName, mode: Mode, index = 0): void {
    this.take(name, mode, index);
    this.ACTION(() => this.openers.pop());
  }

  protected peek(): Token {
    this.lexer.lookahead ??= this.lexer.next();
    return this.lexer.lookahead;
  }

  protected sees(type: TokenType): boolean {
    return this.peek().tokenType === type;
  }

  // What follows replaces Chevrotain's token vector.

  protected override LA(): IToken {
    return this.peek();
  }

  protected override LA_FAST(): IToken {
    return this.peek();
  }

  protected consumeToken(): void {
    this.lexer.consumedEnd = this.peek().end;
    this.lexer.lookahead = undefined;
    this.consumed++;
  }

  protected exportLexerState(): number {
    return this.consumed;
  }

  /** Its own hooks pad the vector and insist on the end of input. */
  protected onBeforeParse(): void {}

  protected onAfterParse(): void {}
}
