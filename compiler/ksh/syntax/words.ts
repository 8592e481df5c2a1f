// Reads words: quotes, and the expansions that start with `$` or a backquote.
import { expandAnsiC } from '../../../vm/text/escapes.ts';
import type { Cursor } from './cursor.ts';
import { scanBracedParameter, scanPlainParameter } from './parameters.ts';
import type { Command, Part, Word } from './tree.ts';

/** How a word reaches the parser again, for the commands inside it. */
export interface NestedParser {
  until(closer: ')' | '}'): Command;
  whole(text: string, firstLine: number): Command;
  message(text: string): void;
}

/** The rules of one place in which a word can stand. */
export interface WordContext {
  /** Characters that end the word, outside brackets. */
  stops: string;
  /** Brackets that nest, hiding the stops. */
  brackets?: '()' | '[]' | '{}';
  /** Only `@(` and its kin open a bracket. */
  patternGroups?: boolean;
  /** Inside double quotes: the characters that a backslash escapes. */
  escapable?: string;
  /** Double quotes are ordinary characters, as in a here-document. */
  literalQuotes?: boolean;
  /** A backslash stays in the text, for a pattern or an expression to interpret. */
  keepsEscape?: RegExp;
  /** `$name[1]` is an element, with no need of braces. */
  bareSubscripts?: boolean;
  /** `'a'` is a character, and not a quotation. */
  characterConstants?: boolean;
}

const BLANKS = ' \t\n';
const DOUBLE_QUOTED: WordContext = { stops: '"', escapable: '$`"\\' };
const ARITHMETIC: WordContext = { ...DOUBLE_QUOTED, stops: ')', brackets: '()', characterConstants: true };

export const CONTEXTS = {
  plain: { stops: `${BLANKS};&|<>()`, brackets: '()', patternGroups: true },
  pattern: { stops: `${BLANKS};&|<>)`, brackets: '()' },
  regex: { stops: `${BLANKS};&<>)`, brackets: '()', keepsEscape: /[\w<>.+^$-]/ },
  hereDocument: { stops: '', escapable: '$`\\', literalQuotes: true },
  tested: { stops: `${BLANKS};&|<>()`, brackets: '()', patternGroups: true, bareSubscripts: true },
  subscript: { stops: ']', brackets: '[]', bareSubscripts: true },
  arithmetic: ARITHMETIC,
  arithmeticCommand: { ...ARITHMETIC, bareSubscripts: true },
  loopClause: { stops: ';)', brackets: '()', escapable: '$`"\\' },
} satisfies Record<string, WordContext>;

const ORDINARY_RUN = /[\w./,=+%^-]+/y;
const CHARACTER_CONSTANT = /'(?:\\.|[^\\])'/y;
const GROUP_PREFIX = /[?*+@!~%}]-?$/;
/** After `~(E)` and its kin the rest of the word is a regular expression, in which any parenthesis groups. */
const REGEX_OPTION = /~\([-+a-z]*[EXAPG][-+a-zA-Z]*\)/;

function addText(word: Word, text: string, quoted: boolean): void {
  const last = word.at(-1);
  if (last?.kind === 'text' && last.quoted === quoted && !last.escaped) last.text += text;
  else word.push({ kind: 'text', text, quoted });
}

export class WordScanner {
  constructor(
    readonly cursor: Cursor,
    private readonly nested: NestedParser,
  ) {}

  /** Reads up to, and not including, the first stop. */
  scan(context: WordContext, word: Word = []): Word {
    const { cursor } = this;
    const start = cursor.at;
    const quoted = context.escapable !== undefined;
    for (let depth = 0; ; ) {
      const character = cursor.peek();
      if (character === '') return depth > 0 && context.patternGroups ? cursor.unmatched('(', start) : word;
      const constant = context.characterConstants ? cursor.take(CHARACTER_CONSTANT) : undefined;
      if (constant !== undefined) {
        addText(word, constant, true);
        continue;
      }
      if (character === context.brackets?.[0] && (depth > 0 || this.opensBracket(context, word, start))) depth++;
      else if (depth > 0 && character === context.brackets?.[1]) depth--;
      else if (depth === 0 && context.stops.includes(character) && !this.isAlternation(character, word, start))
        return word;

      if (character === '\\') this.escape(context, word, depth > 0 && !quoted);
      else if (character === '$') this.dollar(word, quoted, context);
      else if (character === '`') word.push(this.backquotes(quoted));
      else if (character === '"' && !context.literalQuotes) this.doubleQuotes(word);
      else if (character === "'" && !quoted) addText(word, this.singleQuotes(/[^']*/y), true);
      else addText(word, (context.stops[0] !== '/' && cursor.take(ORDINARY_RUN)) || cursor.text[cursor.at++], quoted);
    }
  }

  private opensBracket(context: WordContext, word: Word, start: number): boolean {
    const last = word.at(-1);
    if (!context.patternGroups || (last?.kind === 'text' && !last.quoted && GROUP_PREFIX.test(last.text))) return true;
    return REGEX_OPTION.test(this.cursor.text.slice(start, this.cursor.at));
  }

  private isAlternation(character: string, word: Word, start: number): boolean {
    return character === '|' && word.length > 0 && REGEX_OPTION.test(this.cursor.text.slice(start, this.cursor.at));
  }

  private escape(context: WordContext, word: Word, inGroup: boolean): void {
    const { cursor } = this;
    const next = cursor.peek(1);
    cursor.at += next === '' ? 1 : 2;
    if (next === '\n') return;
    if (context.escapable !== undefined)
      addText(word, next && context.escapable.includes(next) ? next : `\\${next}`, true);
    else if (context.keepsEscape?.test(next) || (inGroup && /\w/.test(next))) addText(word, `\\${next}`, false);
    else if (/[\w<>]/.test(next)) word.push({ kind: 'text', text: next, quoted: true, escaped: true });
    else addText(word, next, true);
  }

  private singleQuotes(body: RegExp): string {
    const { cursor } = this;
    const start = cursor.at++;
    let text = '';
    while (!cursor.skip("'")) {
      const piece = cursor.take(body);
      if (!piece) cursor.unmatched("'", start);
      text += piece;
    }
    return text;
  }

  private doubleQuotes(word: Word): void {
    const start = this.cursor.at++;
    if (this.cursor.peek() === '"') addText(word, '', true);
    else this.scan(DOUBLE_QUOTED, word);
    if (!this.cursor.skip('"')) this.cursor.unmatched('"', start);
  }

  private dollar(word: Word, quoted: boolean, context: WordContext): void {
    const { cursor } = this;
    const start = cursor.at++;
    while (cursor.skip('\\\n'));
    const next = cursor.peek();
    if (next === '(') {
      const expression = this.doubleParentheses();
      if (expression) word.push({ kind: 'arithmetic', expression, quoted });
      else word.push({ kind: 'command', body: this.commands(')'), shared: false, quoted });
    } else if (next === '{' && `${BLANKS}(<`.includes(cursor.peek(1) || '.')) {
      word.push({ kind: 'command', body: this.commands('}'), shared: true, quoted });
    } else if (next === '{') {
      word.push(scanBracedParameter(this, quoted, start));
    } else if (next === "'" && (!quoted || context.brackets === '{}')) {
      addText(word, expandAnsiC(this.singleQuotes(/(?:[^'\\]|\\.)*/sy)), true);
    } else if (next === '"' && !quoted) {
      this.doubleQuotes(word);
      this.nested.message(cursor.text.slice(start + 1, cursor.at));
    } else {
      const parameter = scanPlainParameter(cursor, quoted);
      const reference = parameter?.subject.kind === 'variable' ? parameter.subject.reference : undefined;
      while (
        reference &&
        context.bareSubscripts &&
        cursor.peek() === '[' &&
        cursor.distanceToCloser(0, ']', true) > 0
      ) {
        reference.selectors.push({ subscript: this.subscript() });
      }
      if (parameter) word.push(parameter);
      else addText(word, '$', quoted);
    }
  }

  /** Parses the commands after the opening bracket here, and their closer. */
  commands(closer: ')' | '}'): Command {
    this.cursor.at++;
    return this.nested.until(closer);
  }

  /** Reads `((expression))`, unless the parentheses turn out to be two that merely touch. */
  doubleParentheses(context: WordContext = CONTEXTS.arithmetic): Word | undefined {
    const { cursor } = this;
    if (cursor.peek(1) !== '(') return undefined;
    const inner = cursor.distanceToCloser(1, ')');
    if (inner >= 0 && cursor.peek(inner + 1) !== ')') return undefined;
    const start = cursor.at;
    cursor.at += 2;
    const expression = this.scan(context);
    if (!cursor.skip('))')) cursor.unmatched('(', start);
    return expression;
  }

  subscript(): Word {
    const start = this.cursor.at++;
    const word = this.scan(CONTEXTS.subscript);
    if (!this.cursor.skip(']')) this.cursor.unmatched('[', start);
    return word;
  }

  private backquotes(quoted: boolean): Part {
    const { cursor } = this;
    const { line } = cursor.position();
    const start = cursor.at++;
    const escapable = quoted ? '$`\\"' : '$`\\';
    let text = '';
    while (!cursor.skip('`')) {
      if (cursor.peek() === '') cursor.unmatched('`', start);
      if (cursor.peek() === '\\' && escapable.includes(cursor.peek(1) || '.')) cursor.at++;
      text += cursor.text[cursor.at++];
    }
    return { kind: 'command', body: this.nested.whole(text, line), shared: false, quoted };
  }
}
