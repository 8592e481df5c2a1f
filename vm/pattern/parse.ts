// The parser of ksh patterns, and of the regular expressions that ~(options) can switch to in the middle of one.
import { LIMITS } from '../limits.ts';
import { type CharacterTest, codePointAt, unitCount } from '../text/characters.ts';
import { parseBracket, readEscapedMember } from './bracket.ts';
import { parseNesting } from './nesting.ts';
import { applyOptions, isShellSyntax, type Options, type Syntax } from './options.ts';
import { ANY, boundary, character, NOTHING, type Node, repeat, Side, sequence } from './tree.ts';

export interface ParseSettings {
  /** Outside a sub-pattern, `|`, `&` and `(` are ordinary characters. */
  readonly groupedOperators?: boolean;
  /** No wildcard matches at the start of the text, as for a file name that begins with a dot. */
  readonly explicitStart?: boolean;
}

export interface ParsedPattern extends Pick<Options, 'left' | 'right'> {
  readonly tree: Node;
  readonly groupCount: number;
}

const MAX_COUNT = 0x3fffffff;

type Bounds = readonly [min: number, max: number];

const BOUNDS: Readonly<Record<string, Bounds>> = { '*': [0, Infinity], '+': [1, Infinity], '?': [0, 1] };

/** How each syntax spells the operators that they share. */
const OPERATORS: Readonly<
  Record<Syntax, { open?: string; close?: string; or?: string; and?: string; repeat?: RegExp }>
> = {
  ksh: { open: '(', close: ')', or: '|', and: '&' },
  shell: {},
  literal: {},
  basic: { open: '\\(', close: '\\)', or: '\\|', repeat: /(\*)|\\([+?])|\\\{(\d+)(,\d*)?\\\}/y },
  extended: { open: '(', close: ')', or: '|', repeat: /(\*)|([+?])|\{(\d+)(,\d*)?\}/y },
  augmented: { open: '(', close: ')', or: '|', and: '&', repeat: /(\*)|([+?!])|\{(\d+)(,\d*)?\}/y },
};

const SUBPATTERN = /(?:([*+?!@])|\{(?=[\d,])(\d*)(,\d*)?\})(-?)\(/y;
const OPTION_LETTERS = /([A-Za-z+-]*)([:)])/y;
const SPECIAL_GROUP = /<?[=!]|>|#[^)]*\)/y;
const SPACING = /(?:\s|#.*)+/y;

type Boundary = (before: number, after: number) => boolean;

const atStart: Boundary = (before) => before === Side.Edge;
const atEnd: Boundary = (_, after) => after === Side.Edge;
const atLineStart: Boundary = (before) => before === Side.Edge || before === Side.Newline;
const atLineEnd: Boundary = (_, after) => after === Side.Edge || after === Side.Newline;
const atWordEdge: Boundary = (before, after) =>
  before === Side.Edge || (before === Side.Word) !== (after === Side.Word);
const WORD_ENDS: Readonly<Record<string, Boundary>> = {
  '<': (before, after) => before !== Side.Word && after === Side.Word,
  '>': (before, after) => before === Side.Word && after !== Side.Word,
};
const BOUNDARY_ESCAPES: Readonly<Record<string, Boundary>> = {
  A: atStart,
  z: atEnd,
  b: atWordEdge,
  B: (before, after) => !atWordEdge(before, after),
};

class MalformedPattern {}

class Parser {
  private at = 0;
  private depth = 0;
  private readonly closedGroups = new Set<number>();
  groupCount = 0;
  /** The index after the options that open the pattern. */
  bodyStart = 0;
  options: Options = { syntax: 'ksh' };

  constructor(
    private readonly text: string,
    private readonly settings: ParseSettings,
  ) {}

  alternatives(): Node {
    return this.list('either', 'or', () => this.list('both', 'and', () => this.sequence()));
  }

  private list(kind: 'either' | 'both', separator: 'or' | 'and', item: () => Node): Node {
    const items = [item()];
    while (this.takeOperator(separator)) items.push(item());
    return items.length === 1 ? items[0] : { kind, items };
  }

  private sequence(): Node {
    const items: Node[] = [];
    for (;;) {
      if (this.options.spaced) this.take(SPACING);
      if (this.at >= this.text.length || this.sees('or') || this.sees('and') || this.sees('close'))
        return sequence(items);
      const { syntax } = this.options;
      const item =
        syntax === 'literal' ? this.literalAtom() : isShellSyntax(syntax) ? this.shellAtom() : this.regexAtom(items);
      if (item) items.push(item);
    }
  }

  private sees(operator: 'open' | 'close' | 'or' | 'and'): string | undefined {
    const { syntax } = this.options;
    if (this.depth === 0 && (operator === 'close' || (syntax === 'ksh' && this.settings.groupedOperators)))
      return undefined;
    const spelling = OPERATORS[syntax][operator] ?? (operator === 'close' ? ')' : undefined);
    return spelling && this.text.startsWith(spelling, this.at) ? spelling : undefined;
  }

  private takeOperator(operator: 'open' | 'close' | 'or' | 'and'): boolean {
    const spelling = this.sees(operator);
    this.at += spelling?.length ?? 0;
    return spelling !== undefined;
  }

  private takeText(text: string): boolean {
    const found = this.text.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  private take(syntax: RegExp): RegExpExecArray | null {
    syntax.lastIndex = this.at;
    const found = syntax.exec(this.text);
    if (found) this.at = syntax.lastIndex;
    return found;
  }

  private fail(): never {
    throw new MalformedPattern();
  }

  private plainCharacter(): Node {
    const codePoint = codePointAt(this.text, this.at);
    this.at += unitCount(codePoint);
    return character(codePoint, this.options.ignoreCase === true);
  }

  private literalAtom(): Node {
    this.take(/\\(?=\W)/y);
    return this.plainCharacter();
  }

  private wildcard(node: Node): Node {
    return this.settings.explicitStart ? sequence([boundary((before) => before !== Side.Edge), node]) : node;
  }

  private set(test: CharacterTest): Node {
    return this.wildcard({ kind: 'set', test });
  }

  private anyCharacter(): Node {
    return this.options.multiline && !this.options.dotAll
      ? { kind: 'set', test: (codePoint) => codePoint !== 10 }
      : ANY;
  }

  private bounds(min: string, max: string | undefined): Bounds {
    const low = Number(min);
    const high = max === undefined ? low : max === ',' ? Infinity : Number(max.slice(1));
    return low > high || low > MAX_COUNT ? this.fail() : [low, high];
  }

  private shellAtom(): Node | undefined {
    if (this.options.syntax === 'ksh') {
      const opening = this.take(SUBPATTERN);
      if (opening) return this.subpattern(opening);
      if (this.takeText('~(')) return this.specialGroup(this.at - 2);
      if (this.takeText('%(')) return this.nesting();
      if (this.takeOperator('open')) return this.group(() => this.parenthesised(this.options));
    }
    if (this.takeText('*')) return this.wildcard(repeat(this.anyCharacter(), 0, Infinity, this.options.lazy));
    if (this.takeText('?')) return this.wildcard(this.anyCharacter());
    return this.sharedAtom();
  }

  /** `*(list)` and its kin. Unlike in a regular expression, the group holds all the rounds and not just the last. */
  private subpattern([, operator, min, max, shortest]: RegExpExecArray): Node {
    const lazy = shortest === '-' || this.options.lazy;
    return this.group(() => {
      const body = this.parenthesised({ ...this.options, lazy });
      if (operator === '@') return body;
      if (operator === '!') return this.wildcard({ kind: 'not', body });
      return repeat(body, ...(BOUNDS[operator] ?? this.bounds(min, max)), lazy);
    });
  }

  private nesting(): Node {
    const { node, end } = parseNesting(this.text, this.at) ?? this.fail();
    this.at = end;
    return this.group(() => node);
  }

  private group(parseBody: () => Node): Node {
    const index = ++this.groupCount;
    const body = parseBody();
    this.closedGroups.add(index);
    return { kind: 'group', index, body };
  }

  /** The alternatives up to and including a closing parenthesis. Options set inside end there. */
  private parenthesised(options: Options): Node {
    if (++this.depth > LIMITS.patternGroups) throw new RangeError('pattern is nested too deeply');
    const outer = this.options;
    this.options = options;
    const body = this.alternatives();
    if (!this.takeOperator('close')) this.fail();
    this.options = outer;
    this.depth--;
    return body;
  }

  /** What follows `~(` or `(?`, which is at `start`: options, a comment, look-around or a group that does not capture. */
  private specialGroup(start: number): Node | undefined {
    const mark = this.take(SPECIAL_GROUP)?.[0];
    if (mark?.startsWith('#')) return undefined;
    if (mark) {
      const body = this.parenthesised(this.options);
      return mark === '>'
        ? { kind: 'atomic', body }
        : { kind: 'look', body, behind: mark[0] === '<', negated: mark.endsWith('!') };
    }
    const [, letters, terminator] = this.take(OPTION_LETTERS) ?? this.fail();
    const options = applyOptions(this.options, letters) ?? this.fail();
    if (terminator === ':' && !this.takeText(')')) return this.parenthesised(options);
    this.options = options;
    if (start === this.bodyStart) this.bodyStart = this.at;
    return undefined;
  }

  /** What is written alike in every syntax: brackets, escapes and ordinary characters. */
  private sharedAtom(): Node {
    const { syntax, ignoreCase = false } = this.options;
    const wordEnd = this.take(/\[\[:([<>]):\]\]/y);
    if (wordEnd) return boundary(WORD_ENDS[wordEnd[1]]);
    if (this.takeText('[')) {
      const { test, end } =
        parseBracket(this.text, this.at, { shell: isShellSyntax(syntax), ignoreCase }) ?? this.fail();
      this.at = end;
      return this.set(test);
    }
    if (this.text[this.at] !== '\\') return this.plainCharacter();
    const special = this.specialEscape();
    if (special) return special;
    const { value, end } = readEscapedMember(this.text, this.at);
    this.at = end;
    return typeof value === 'number' ? character(value, ignoreCase) : this.set(value);
  }

  private specialEscape(): Node | undefined {
    const shell = isShellSyntax(this.options.syntax);
    const letter = this.take(shell ? /\\([AzZbB89]|[1-7](?![0-7]))/y : /\\([AzZbB89<>]|[1-7](?![0-7]))/y)?.[1];
    if (letter === undefined) return undefined;
    const holds = BOUNDARY_ESCAPES[letter] ?? WORD_ENDS[letter];
    if (holds) return boundary(holds);
    if (letter === 'Z') {
      const body = sequence([repeat(character(10, false), 0, Infinity), boundary(atEnd)]);
      return { kind: 'look', body, behind: false, negated: false };
    }
    const index = Number(letter);
    if (this.closedGroups.has(index))
      return { kind: 'backReference', index, ignoreCase: this.options.ignoreCase === true };
    return shell ? character(letter.charCodeAt(0), false) : this.fail();
  }

  private regexAtom(previous: readonly Node[]): Node | undefined {
    const { syntax, multiline } = this.options;
    const basic = syntax === 'basic';
    const next = this.text[this.at];
    let atom: Node | undefined;
    if (!basic && this.takeText('(?')) atom = this.specialGroup(this.at - 2);
    else if (this.takeOperator('open')) atom = this.group(() => this.parenthesised(this.options));
    else if (this.takeText('.')) atom = this.wildcard(this.anyCharacter());
    else if ((!basic || previous.length === 0) && this.takeText('^')) {
      atom = boundary(multiline ? atLineStart : atStart);
      if (basic) return atom;
    } else if (this.take(basic ? /\$(?=$|\\\))/y : /\$/y)) atom = boundary(multiline ? atLineEnd : atEnd);
    else if (syntax === 'augmented' && next in WORD_ENDS && this.takeText(next)) atom = boundary(WORD_ENDS[next]);
    else if (!(basic && next === '*') && this.takeRepetition()) this.fail();
    else atom = this.sharedAtom();
    return atom && this.repeated(atom);
  }

  private takeRepetition(): RegExpExecArray | null {
    const syntax = OPERATORS[this.options.syntax].repeat;
    return syntax ? this.take(syntax) : null;
  }

  private repeated(body: Node): Node {
    if (this.options.spaced) this.take(SPACING);
    const found = this.takeRepetition();
    if (!found) return body;
    const [, star, operator = star, min, max] = found;
    if (operator === '!') return { kind: 'not', body };
    const inverted = this.options.syntax !== 'basic' && this.takeText('?');
    if (!inverted) this.takeText('*');
    return repeat(body, ...(BOUNDS[operator] ?? this.bounds(min, max)), inverted !== (this.options.lazy === true));
  }
}

/** A malformed shell pattern stands for its own text, and a malformed regular expression matches nothing. */
export function parsePattern(text: string, settings: ParseSettings): ParsedPattern {
  const parser = new Parser(text, settings);
  try {
    const tree = parser.alternatives();
    return { tree, groupCount: parser.groupCount, left: parser.options.left, right: parser.options.right };
  } catch (error) {
    if (!(error instanceof MalformedPattern)) throw error;
    if (!isShellSyntax(parser.options.syntax)) return { tree: NOTHING, groupCount: 0 };
    return { tree: parsePattern(`~(F)${text.slice(parser.bodyStart)}`, {}).tree, groupCount: 0 };
  }
}
