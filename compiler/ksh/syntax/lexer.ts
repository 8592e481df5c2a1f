// Makes tokens one at a time. What a run of characters means depends on where it stands, so the parser sets the
// mode after each token that it consumes, before it looks at the next.
import { EOF, type TokenType } from 'chevrotain';
import type { ParseContext } from '../../../vm/bytecode/compiler.ts';
import { BINARY_TESTS, UNARY_TESTS } from '../../../vm/bytecode/tests.ts';
import { IDENTIFIER } from '../../../vm/text/names.ts';
import { Cursor } from './cursor.ts';
import { HereDocuments } from './here-documents.ts';
import { scanReference, scanSelectors } from './parameters.ts';
import { markTildes } from './tildes.ts';
import { KEYWORDS, type Payload, T, type Token, type TokenName } from './tokens.ts';
import { bareText, type Command, type Word } from './tree.ts';
import { CONTEXTS, type WordContext, WordScanner } from './words.ts';

interface ModeRules {
  keyword?: (text: string) => boolean;
  aliases?: boolean;
  /** Which `name=` words are assignments: all, or those before a parenthesis. */
  assignments?: 'all' | 'lists';
  /** A newline leaves the mode as it is, where otherwise a command would start. */
  spansLines?: boolean;
  test?: 'operand' | 'operator';
  words?: WordContext;
}

const MODES = {
  command: {
    keyword: (text) => KEYWORDS.has(text) && text !== 'in' && text !== ']]',
    aliases: true,
    assignments: 'all',
  },
  prefix: { aliases: true, assignments: 'all' },
  argument: { assignments: 'lists' },
  declaration: { assignments: 'all' },
  plain: {},
  functionHead: { keyword: (text) => text === '{' },
  loopHead: {},
  keyword: { keyword: (text) => KEYWORDS.has(text), spansLines: true },
  initializer: {},
  element: { spansLines: true },
  casePattern: { keyword: (text) => text === 'esac' || text === '}', spansLines: true },
  testStart: {
    keyword: (text) => text === '!' || text === ']]',
    spansLines: true,
    test: 'operand',
    words: CONTEXTS.tested,
  },
  testOperator: { keyword: (text) => text === ']]', spansLines: true, test: 'operator' },
  testPattern: { words: CONTEXTS.pattern },
  testRegex: { words: CONTEXTS.regex },
} satisfies Record<string, ModeRules>;

export type Mode = keyof typeof MODES;

const DECLARATIONS = new Set(['typeset', 'export', 'readonly', 'integer', 'float', 'compound', 'nameref', 'enum']);

const BLANKS_AND_COMMENT = /(?:[ \t]|\\\n)*(?:#[^\n]*)?/y;
const OPERATOR = /&&|\|\||;;|;&|\|&|[;&|()]/y;
const REDIRECTION = new RegExp(
  `(?:(\\d)|\\{(\\.?${IDENTIFIER}[\\w.[\\]]*)\\})?(<<<|<<[-#]?|<>;?|<##?|<&|<|>>|>[|&;#]?)`,
  'y',
);
const LABEL = /[A-Za-z_]\w*:(?=[ \t\n]+(?:for|while|until|select)\s)/y;
/** `typeset -p` marks an array inside an array like this. */
const NESTED_ARRAY = /typeset -[aA] (?=\[[^\]]*\]=\()/y;
const NAME_START = new RegExp(`\\.?${IDENTIFIER}(?:\\.${IDENTIFIER})*`, 'y');

export interface NestedCommands {
  until(lexer: Lexer, closer: ')' | '}'): Command;
  whole(lexer: Lexer): Command;
}

export class Lexer {
  mode: Mode = 'command';
  /** The token that the parser has seen and not yet consumed. */
  lookahead: Token | undefined;
  /** Where the last consumed token ended. */
  consumedEnd = 0;
  /** Inside `${ ...; }`, where a closing brace need not stand alone. */
  inBraceSubstitution = false;
  /** What a parenthesis holds, where the command says: words after `typeset -a`, a body after `typeset -T`. */
  expects: 'words' | 'body' | undefined;
  readonly hereDocuments: HereDocuments;
  readonly scanner: WordScanner;
  /** The end of an alias whose value ends in a blank, so that the next word may be an alias too. */
  private aliasChainEnd = -1;

  constructor(
    readonly cursor: Cursor,
    private readonly context: ParseContext,
    private readonly nested: NestedCommands,
    /** Types that the text itself defines, which the shell may not have seen yet. */
    readonly types = new Set<string>(),
  ) {
    this.scanner = new WordScanner(cursor, {
      message: (text) => context.message?.(text),
      until: (closer) => nested.until(this, closer),
      whole: (text, firstLine) => nested.whole(this.over(text, firstLine)),
    });
    this.hereDocuments = new HereDocuments(cursor, (text, firstLine) => this.over(text, firstLine).template());
  }

  /** Only between two complete commands, when no offset is held. */
  forgetRead(): void {
    this.aliasChainEnd = -1;
    this.cursor.forgetRead();
  }

  private over(text: string, firstLine: number): Lexer {
    return new Lexer(new Cursor({ text, firstLine }), this.context, this.nested, this.types);
  }

  template(): Word {
    return this.scanner.scan(CONTEXTS.hereDocument);
  }

  isDeclaration(name: string): boolean {
    return DECLARATIONS.has(name) || this.types.has(name) || this.context.isType(name);
  }

  next(): Token {
    const { cursor } = this;
    for (;;) {
      // A backslash-newline may be the end of what has been read so far.
      while (cursor.take(BLANKS_AND_COMMENT));
      const startOffset = cursor.at;
      const position = cursor.position();
      const payload = {} as Payload;
      const tokenType = this.read(payload);
      if (tokenType === undefined) continue;
      const end = cursor.at;
      const written = cursor.text.slice(startOffset, end);
      // A backslash-newline may split a keyword or a name.
      const image = (written.includes('\\\n') ? bareText(payload.word) : undefined) ?? written;
      return { tokenType, tokenTypeIdx: tokenType.tokenTypeIdx as number, image, startOffset, end, position, payload };
    }
  }

  /** Reads one token into `payload`. Gives nothing after replacing an alias. */
  private read(payload: Payload): TokenType | undefined {
    const { cursor, mode } = this;
    const rules: ModeRules = MODES[mode];
    const character = cursor.peek();
    if (character === '' || character === '\n') {
      cursor.skip('\n');
      this.hereDocuments.readBodies();
      if (!rules.spansLines) this.mode = 'command';
      return character === '' ? EOF : T.newline;
    }
    cursor.continued = true;
    if (rules.words && !rules.words.stops.includes(character)) return this.word(rules, payload);
    if (rules.test === 'operator' && cursor.take(/[<>]/y)) return T.BinaryTest;
    if ((character === '<' || character === '>') && cursor.peek(1) === '(') return this.word(rules, payload);
    if (this.inBraceSubstitution && !rules.test && cursor.skip('}')) return T['}'];
    const label = mode === 'command' ? cursor.take(LABEL) : undefined;
    if (label !== undefined) return T.Label;
    return (
      (character === '(' ? this.parenthesis(payload) : undefined) ??
      this.redirection(payload) ??
      T[cursor.take(OPERATOR) as TokenName] ??
      this.assignment(rules, payload) ??
      this.word(rules, payload)
    );
  }

  private parenthesis(payload: Payload): TokenType | undefined {
    const { cursor, mode } = this;
    if (mode === 'initializer' || mode === 'element') {
      cursor.at++;
      return this.startsCompoundBody() ? T.CompoundStart : T.ListStart;
    }
    if (mode === 'loopHead' && cursor.skip('((')) {
      const start = cursor.at - 2;
      payload.clauses = [];
      do payload.clauses.push(this.scanner.scan(CONTEXTS.loopClause));
      while (cursor.skip(';'));
      if (!cursor.skip('))')) cursor.unmatched('(', start);
      if (payload.clauses.length > 3) cursor.fail("`;' unexpected", start);
      return T.LoopClauses;
    }
    const expression = mode === 'command' ? this.scanner.doubleParentheses(CONTEXTS.arithmeticCommand) : undefined;
    if (expression === undefined) return undefined;
    payload.word = expression;
    return T.Arithmetic;
  }

  /** Whether the parenthesis just read holds the commands of a compound variable, and not a list of words. */
  private startsCompoundBody(): boolean {
    const { cursor } = this;
    if (this.expects && this.mode === 'initializer') return this.expects === 'body';
    const start = cursor.at;
    while (cursor.take(BLANKS_AND_COMMENT) || cursor.skip('\n'));
    const name = cursor.look(NESTED_ARRAY) ? null : cursor.look(/[\w.]+(?=[ \t])|\w+(?=\(\))/y);
    const found =
      this.distanceToValue() >= 0 ||
      (name !== null && (name[0] === 'function' || this.isDeclaration(name[0]) || cursor.peek(name[0].length) === '('));
    cursor.at = start;
    return found;
  }

  private redirection(payload: Payload): TokenType | undefined {
    const { cursor } = this;
    if (cursor.peek() === '&' && cursor.peek(1) === '>' && !this.context.posix()) {
      payload.redirection = { operator: cursor.take(/&>>?/y) as string, target: [] };
      return T.Redirection;
    }
    const match = cursor.look(REDIRECTION);
    if (match === null) return undefined;
    const [text, digit, name, operator] = match;
    if (text !== operator && (this.mode === 'plain' || this.mode.startsWith('test'))) return undefined;
    cursor.at += text.length;
    payload.redirection = { operator, descriptor: digit === undefined ? name : Number(digit), target: [] };
    if (/^[<>]#$/.test(operator) && cursor.take(/[ \t]*(?=\(\()/y) !== undefined) {
      payload.redirection.operator += '((';
      payload.redirection.target = this.scanner.doubleParentheses() ?? cursor.unmatched('(', cursor.at);
    } else if (operator === '<#' && cursor.look(/[ \t]*[);\n]/y)) payload.redirection.operator = '<#?((';
    return T.Redirection;
  }

  /** How far ahead the value is, if `name=`, `name[...]+=` or the like starts here; else -1. */
  private distanceToValue(ahead = this.cursor.look(NAME_START)?.[0].length ?? -1): number {
    const { cursor } = this;
    while (ahead >= 0) {
      const character = cursor.peek(ahead);
      if (character === '=') return ahead + 1;
      if (character === '+' && cursor.peek(ahead + 1) === '=') return ahead + 2;
      if (character === '.' && /[A-Za-z_[]/.test(cursor.peek(ahead + 1))) {
        do ahead++;
        while (/\w/.test(cursor.peek(ahead)));
      } else {
        const closer = character === '[' ? cursor.distanceToCloser(ahead, ']', true) : -1;
        ahead = closer < 0 ? -1 : closer + 1;
      }
    }
    return -1;
  }

  private assignment(rules: ModeRules, payload: Payload): TokenType | undefined {
    const { cursor, scanner } = this;
    payload.indexed = this.mode === 'element' && cursor.take(NESTED_ARRAY)?.includes('-a') === true;
    const isItem = this.mode === 'element' && cursor.peek() === '[';
    if (!isItem && rules.assignments === undefined) return undefined;
    const distance = isItem ? this.distanceToValue(0) : this.distanceToValue();
    let gap = 0;
    while (distance >= 0 && /[ \t]/.test(cursor.peek(distance + gap))) gap++;
    const opensList = distance >= 0 && cursor.peek(distance + gap) === '(' && (gap === 0 || !isItem);
    if (distance < 0 || (rules.assignments === 'lists' && !opensList)) return undefined;
    if (isItem) payload.selectors = scanSelectors(scanner);
    else payload.target = scanReference(scanner) as Payload['target'];
    payload.append = cursor.skip('+');
    if (!cursor.skip('=')) cursor.fail(`\`${cursor.peek()}' unexpected`);
    if (opensList) return isItem ? T.ListItem : T.ListAssignment;
    payload.word = markTildes(scanner.scan(CONTEXTS.plain), true);
    return isItem ? T.Item : T.Assignment;
  }

  private word(rules: ModeRules, payload: Payload): TokenType | undefined {
    const { cursor, scanner } = this;
    const start = cursor.at;
    const direction = cursor.take(/[<>](?=\()/y) as '<' | '>' | undefined;
    if (direction) {
      payload.word = [{ kind: 'process', direction, body: scanner.commands(')') }];
      return T.Word;
    }
    const prefix = rules.keyword?.('!') ? cursor.take(/[!{](?=\()|\[\[(?=\()/y) : undefined;
    if (prefix !== undefined && rules.keyword?.(prefix)) return T[prefix as TokenName];
    cursor.at = start;
    const word = scanner.scan(rules.words ?? CONTEXTS.plain);
    payload.word = markTildes(word);
    const text = bareText(word);
    if (text === undefined) return T.Word;
    if (rules.keyword?.(text)) return T[text as TokenName];
    if (rules.test === 'operand' && UNARY_TESTS.has(text)) return T.UnaryTest;
    if (rules.test === 'operator' && BINARY_TESTS.has(text)) return T.BinaryTest;
    const chained = this.aliasChainEnd >= 0 && start >= this.aliasChainEnd;
    if (chained) this.aliasChainEnd = -1;
    return (rules.aliases || chained) && this.expandAlias(text, start) ? undefined : T.Word;
  }

  private expandAlias(name: string, start: number): boolean {
    const value = this.context.alias(name);
    if (value === undefined || this.cursor.isExpanding(name, start)) return false;
    if (this.aliasChainEnd > start) this.aliasChainEnd += value.length - name.length;
    else if (/[ \t]$/.test(value)) this.aliasChainEnd = start + value.length;
    this.cursor.substitute(name, value, start);
    return true;
  }
}
