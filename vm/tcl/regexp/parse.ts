// Tcl's regular expressions (advanced, extended and basic), as trees for the shell's matching engine.
import { ANY, boundary, character, ignoringCase, type Node, repeat, Side, sequence } from '../../pattern/tree.ts';
import type { CharacterTest } from '../../text/characters.ts';
import { raise } from '../completion.ts';
import { TCL_CLASSES } from './classes.ts';

export enum RegexpFlag {
  IgnoreCase = 1,
  Expanded = 2,
  /** `.` and `[^x]` do not match a newline. */
  LineStop = 4,
  /** `^` and `$` match at a newline. */
  LineAnchor = 8,
  Line = 12,
  /** The text starts in the middle of a line, so `^` does not match there, though `\A` does. */
  MidLine = 16,
}

const FAULTS = {
  BADBR: 'invalid repetition count(s)',
  BADOPT: 'invalid embedded option',
  BADPAT: 'invalid regexp (reg version 0.8)',
  BADRPT: 'quantifier operand invalid',
  EBRACE: 'braces {} not balanced',
  EBRACK: 'brackets [] not balanced',
  ECOLLATE: 'invalid collating element',
  ECTYPE: 'invalid character class',
  EESCAPE: 'invalid escape \\ sequence',
  EPAREN: 'parentheses () not balanced',
  ERANGE: 'invalid character range',
  ESUBREG: 'invalid backreference number',
};

function reject(fault: keyof typeof FAULTS): never {
  return raise(
    `couldn't compile regular expression pattern: ${FAULTS[fault]}`,
    'REGEXP',
    `REG_${fault}`,
    FAULTS[fault],
  );
}

const MOST_REPEATS = 255;
const ESCAPES: Record<string, number> = { a: 7, b: 8, B: 92, e: 27, f: 12, n: 10, r: 13, t: 9, v: 11 };
const SHORTHANDS: Record<string, string> = { d: 'digit', s: 'space', w: 'word' };
const CHARACTER_NAMES: Record<string, string> = {
  ...{ NUL: '\0', tab: '\t', newline: '\n', space: ' ', hyphen: '-', period: '.', slash: '/', backslash: '\\' },
  ...{ zero: '0', underscore: '_', circumflex: '^', 'left-square-bracket': '[', 'right-square-bracket': ']' },
};

const isWord = (side: number): boolean => side === Side.Word;
const CONSTRAINTS: Record<string, (before: number, after: number) => boolean> = {
  A: (before) => before === Side.Edge,
  Z: (_, after) => after === Side.Edge,
  m: (before, after) => !isWord(before) && isWord(after),
  M: (before, after) => isWord(before) && !isWord(after),
  y: (before, after) => isWord(before) !== isWord(after),
  Y: (before, after) => isWord(before) === isWord(after),
};

/** For each letter of `(?i)`, the flags that it sets and those that it clears. */
const EMBEDDED: Record<string, [set: number, clear: number]> = {
  c: [0, RegexpFlag.IgnoreCase],
  i: [RegexpFlag.IgnoreCase, 0],
  m: [RegexpFlag.Line, 0],
  n: [RegexpFlag.Line, 0],
  p: [RegexpFlag.LineStop, RegexpFlag.LineAnchor],
  s: [0, RegexpFlag.Line],
  t: [0, RegexpFlag.Expanded],
  w: [RegexpFlag.LineAnchor, RegexpFlag.LineStop],
  x: [RegexpFlag.Expanded, 0],
};

/** A basic expression as the extended one that means the same. */
function fromBasic(text: string): string {
  return text.replace(
    /\[\^?\]?(?:\[([:.=]).*?\1\]|[^\]])*\]|(^|\\\()\^?\*|\\.|[(){}|+?]|(?<!^|\\\()\^|\$(?!$|\\\))/gs,
    (token, _, opener) => {
      if (opener !== undefined) return `${token.slice(opener ? 1 : 0, -1)}\\*`;
      if (token[0] === '[') return token.replaceAll('\\', '\\\\');
      if (token[0] !== '\\') return `\\${token}`;
      return /[(){}a-zA-Z]/.test(token[1]) ? token[1] : ({ '<': '\\m', '>': '\\M' }[token[1]] ?? token);
    },
  );
}

export class RegexpParser {
  groupCount = 0;
  /** The repetitions that have an exact count, and so no preference of their own. */
  readonly neutral = new Set<Node>();
  private at = 0;
  private advanced = true;
  private lookaheads = 0;
  private readonly closed = new Set<number>();

  constructor(
    private text: string,
    private flags: number,
  ) {}

  parse(): Node {
    let syntax = this.accept('***=') ? 'q' : '';
    if (!syntax && this.text.startsWith('***?')) reject('BADPAT');
    if (!syntax) this.accept('***:');
    const options = syntax ? undefined : this.match(/\(\?([a-zA-Z]+)(\)?)/y);
    for (const letter of options?.[1] ?? '') {
      if (!options?.[2] || !(letter in EMBEDDED || 'beq'.includes(letter))) reject('BADOPT');
      if (letter in EMBEDDED) this.flags = (this.flags | EMBEDDED[letter][0]) & ~EMBEDDED[letter][1];
      else syntax = letter;
    }
    const rest = this.text.slice(this.at);
    if (syntax === 'q') return sequence([...rest].map((one) => this.literal(one.codePointAt(0) as number)));
    if (syntax === 'b') this.text = this.text.slice(0, this.at) + fromBasic(rest);
    this.advanced = syntax !== 'e';
    const tree = this.alternatives();
    return this.at < this.text.length ? reject('EPAREN') : tree;
  }

  private accept(prefix: string): boolean {
    if (!this.text.startsWith(prefix, this.at)) return false;
    this.at += prefix.length;
    return true;
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private next(): number {
    const codePoint = this.text.codePointAt(this.at) as number;
    this.at += codePoint > 0xffff ? 2 : 1;
    return codePoint;
  }

  private skipFiller(): void {
    do if (this.flags & RegexpFlag.Expanded) this.match(/(?:\s|#[^\n]*)*/y);
    while (this.advanced && this.match(/\(\?#[^)]*\)?/y));
  }

  private literal(codePoint: number): Node {
    return character(codePoint, (this.flags & RegexpFlag.IgnoreCase) !== 0);
  }

  private alternatives(): Node {
    const items = [this.branch()];
    while (this.accept('|')) items.push(this.branch());
    return items.length === 1 ? items[0] : { kind: 'either', items };
  }

  private branch(): Node {
    const items: Node[] = [];
    for (this.skipFiller(); this.at < this.text.length && !'|)'.includes(this.text[this.at]); this.skipFiller()) {
      const isConstraint = /^([$^]|\\[AZmMyY]|\(\?[=!])/.test(this.text.substr(this.at, 3));
      const atom = this.atom();
      items.push(isConstraint ? atom : this.quantified(atom));
    }
    return items.length === 0 ? repeat(ANY, 0, 0) : sequence(items);
  }

  private quantified(atom: Node): Node {
    this.skipFiller();
    const symbol = this.match(/[*+?]|\{(?=\d)/y)?.[0];
    if (symbol === undefined) return atom;
    let [min, max, exact] = [symbol === '+' ? 1 : 0, symbol === '?' ? 1 : Infinity, false];
    if (symbol === '{') {
      const [, least, comma, most] = this.match(/(\d+)(,?)(\d*)/y) as RegExpExecArray;
      [min, max, exact] = [Number(least), comma ? Number(most || Infinity) : Number(least), !comma];
      if (!this.accept('}')) reject(this.at < this.text.length ? 'BADBR' : 'EBRACE');
      if (min > max || min > MOST_REPEATS || (max > MOST_REPEATS && max !== Infinity)) reject('BADBR');
    }
    const node = repeat(atom, min, max, this.advanced && this.accept('?'));
    if (exact) this.neutral.add(node);
    return node;
  }

  private atom(): Node {
    if (this.match(/[*+?]|\{\d/y)) reject('BADRPT');
    const lines = (this.flags & RegexpFlag.LineAnchor) !== 0;
    const isEdge = (side: number): boolean => side === Side.Edge || (lines && side === Side.Newline);
    const midLine = (this.flags & RegexpFlag.MidLine) !== 0;
    if (this.accept('^')) return boundary((before) => isEdge(before) && !(midLine && before === Side.Edge));
    if (this.accept('$')) return boundary((_, after) => isEdge(after));
    if (this.accept('.')) return this.flags & RegexpFlag.LineStop ? this.set(() => false, true) : ANY;
    if (this.accept('(')) return this.group();
    if (this.accept('[[:<:]]')) return boundary(CONSTRAINTS.m);
    if (this.accept('[[:>:]]')) return boundary(CONSTRAINTS.M);
    if (this.accept('[')) return this.bracket();
    return this.accept('\\') ? this.escape() : this.literal(this.next());
  }

  private group(): Node {
    const kind = this.advanced ? this.match(/\?[:=!]/y)?.[0][1] : undefined;
    const looks = kind === '=' || kind === '!';
    const index = kind === undefined && this.lookaheads === 0 ? ++this.groupCount : 0;
    this.lookaheads += +looks;
    const body = this.alternatives();
    this.lookaheads -= +looks;
    if (!this.accept(')')) reject('EPAREN');
    this.closed.add(index);
    if (looks) return { kind: 'look', body, behind: false, negated: kind === '!' };
    return index === 0 ? body : { kind: 'group', body, index };
  }

  private set(members: CharacterTest, negated: boolean): Node {
    const test = this.flags & RegexpFlag.IgnoreCase ? ignoringCase(members) : members;
    const stops = (this.flags & RegexpFlag.LineStop) !== 0;
    return { kind: 'set', test: negated ? (one) => !test(one) && !(stops && one === 10) : test };
  }

  private escape(): Node {
    const letter = this.text[this.at] ?? reject('EESCAPE');
    if (!this.advanced) return this.literal(this.next());
    const shorthand = SHORTHANDS[letter.toLowerCase()];
    if ((shorthand || letter in CONSTRAINTS) && ++this.at) {
      return shorthand ? this.set(TCL_CLASSES[shorthand], letter < 'a') : boundary(CONSTRAINTS[letter]);
    }
    const digits = /^[1-9]\d*/.exec(this.text.substr(this.at, 4))?.[0];
    if (digits === undefined || (digits.length > 1 && Number(digits) > this.groupCount)) {
      return this.literal(this.escapedCharacter());
    }
    this.at += digits.length;
    if (!this.closed.has(Number(digits)) || this.lookaheads > 0) reject('ESUBREG');
    return { kind: 'backReference', index: Number(digits), ignoreCase: (this.flags & RegexpFlag.IgnoreCase) !== 0 };
  }

  private escapedCharacter(): number {
    const hex = this.match(/x([\da-fA-F]{1,2})|u([\da-fA-F]{1,4})|U([\da-fA-F]{1,8})/y);
    if (hex) return Math.min(Number.parseInt(hex[0].slice(1), 16), 0x10ffff);
    const octal = this.match(/[0-3][0-7]{0,2}|[4-7][0-7]?/y);
    if (octal) return Number.parseInt(octal[0], 8);
    if (this.match(/c./sy)) return this.text.charCodeAt(this.at - 1) & 31;
    const letter = this.text[this.at] ?? reject('EESCAPE');
    const codePoint = this.next();
    return ESCAPES[letter] ?? (/[a-zA-Z\d]/.test(letter) ? reject('EESCAPE') : codePoint);
  }

  /** One character of a bracket expression, or a class. */
  private member(): number | CharacterTest {
    if (this.at >= this.text.length) reject('EBRACK');
    const opener = this.match(/\[([:.=])/y)?.[1];
    if (opener !== undefined) {
      const end = this.text.indexOf(`${opener}]`, this.at);
      const name = end < 0 ? reject('EBRACK') : this.text.slice(this.at, end);
      this.at = end + 2;
      if (opener === ':')
        return Object.hasOwn(TCL_CLASSES, name) && name !== 'word' ? TCL_CLASSES[name] : reject('ECTYPE');
      return (
        name.length === 1 ? name : Object.hasOwn(CHARACTER_NAMES, name) ? CHARACTER_NAMES[name] : reject('ECOLLATE')
      ).charCodeAt(0);
    }
    if (!this.advanced || !this.accept('\\')) return this.next();
    const shorthand = this.match(/[dsw]/y)?.[0];
    return shorthand ? TCL_CLASSES[SHORTHANDS[shorthand]] : this.escapedCharacter();
  }

  private bracket(): Node {
    const negated = this.accept('^');
    const tests: CharacterTest[] = [];
    do {
      const first = this.member();
      const last = this.match(/-(?!\])/y) ? this.member() : undefined;
      if (last === undefined) tests.push(typeof first === 'number' ? (one) => one === first : first);
      else if (typeof first !== 'number' || typeof last !== 'number' || first > last || this.match(/-(?!\])/y))
        reject('ERANGE');
      else tests.push((one) => one >= first && one <= last);
    } while (!this.accept(']'));
    return this.set((one) => tests.some((test) => test(one)), negated);
  }
}
