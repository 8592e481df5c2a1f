// The text of Tcl lists, and the backslash sequences that they share with scripts.
import { LIMITS } from '../limits.ts';

const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const NUMERIC_ESCAPE = /x([\da-fA-F]{1,2})|u([\da-fA-F]{1,4})|U([\da-fA-F]{1,8})|([0-3][0-7]{0,2}|[4-7][0-7]?)/y;

export function isTclSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

/** What the backslash at `at` stands for, and where the sequence ends. */
export function backslash(text: string, at: number): [value: string, end: number] {
  const next = text[at + 1];
  if (next === undefined) return ['\\', at + 1];
  if (next === '\n') {
    let end = at + 2;
    while (text[end] === ' ' || text[end] === '\t') end++;
    return [' ', end];
  }
  NUMERIC_ESCAPE.lastIndex = at + 1;
  const match = NUMERIC_ESCAPE.exec(text);
  if (match === null) return [ESCAPES[next] ?? next, at + 2];
  if (match[4] !== undefined) return [String.fromCharCode(Number.parseInt(match[4], 8)), NUMERIC_ESCAPE.lastIndex];
  let digits = match[1] ?? match[2] ?? match[3];
  while (Number.parseInt(digits, 16) > 0x10ffff) digits = digits.slice(0, -1);
  return [String.fromCodePoint(Number.parseInt(digits, 16)), at + 2 + digits.length];
}

function unescaped(text: string): string {
  let result = '';
  let from = 0;
  for (let at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', from)) {
    const [value, end] = backslash(text, at);
    result += text.slice(from, at) + value;
    from = end;
  }
  return result + text.slice(from);
}

/** Where the brace that matches the one at `open` is, or -1. */
export function closingBrace(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 92) at++;
    else if (code === 123) depth++;
    else if (code === 125 && --depth === 0) return at;
  }
  return -1;
}

export class MalformedList {
  constructor(
    /** `%s` stands for "list" or "dict". */
    readonly message: string,
    readonly code: 'BRACE' | 'QUOTE' | 'JUNK',
    /** Where the bad element starts. */
    readonly offset: number,
  ) {}
}

function endOfElement(text: string, start: number, quoted: boolean): number {
  let at = start;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (quoted ? code === 34 : code <= 32 && isTclSpace(code)) break;
    at = code === 92 ? backslash(text, at)[1] : at + 1;
  }
  return at;
}

/** If `offsets` is given, it gets the place where each element starts. */
export function splitList(text: string, offsets?: number[]): string[] | MalformedList {
  const items: string[] = [];
  for (let at = 0; ; ) {
    while (at < text.length && isTclSpace(text.charCodeAt(at))) at++;
    // Whoever makes a list of so many will refuse them.
    if (at >= text.length || items.length > LIMITS.listLength) return items;
    offsets?.push(at);
    const opener = text[at];
    if (opener !== '{' && opener !== '"') {
      const end = endOfElement(text, at, false);
      items.push(unescaped(text.slice(at, end)));
      at = end;
      continue;
    }
    const braced = opener === '{';
    const kind = braced ? 'brace' : 'quote';
    const end = braced ? closingBrace(text, at) : endOfElement(text, at + 1, true);
    if (end < 0 || end >= text.length) {
      return new MalformedList(`unmatched open ${kind} in %s`, braced ? 'BRACE' : 'QUOTE', at);
    }
    if (end + 1 < text.length && !isTclSpace(text.charCodeAt(end + 1))) {
      const junk = /^[^ \t-\r]*/.exec(text.slice(end + 1, end + 21))?.[0];
      return new MalformedList(`%s element in ${kind}s followed by "${junk}" instead of space`, 'JUNK', at);
    }
    items.push(braced ? text.slice(at + 1, end) : unescaped(text.slice(at + 1, end)));
    at = end + 1;
  }
}

const SPECIAL = /[\t-\r "$;[\\\]{}]/;
const LETTERS: Record<string, string> = { '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't', '\v': 'v' };

function bracesCanHold(text: string): boolean {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '{') depth++;
    else if (character === '}' && --depth < 0) return false;
    else if (character === '\\' && (++at === text.length || text[at] === '\n')) return false;
  }
  return depth === 0;
}

/** The text as one element. The `first` of a list must not look like a comment. */
export function quoteElement(text: string, first = false): string {
  if (text === '') return '{}';
  const comment = first && text[0] === '#';
  if (!SPECIAL.test(text)) return comment ? `{${text}}` : text;
  if (!bracesCanHold(text)) {
    return (comment ? '\\' : '') + text.replace(/[\t-\r "$;[\\\]{}]/g, (one) => `\\${LETTERS[one] ?? one}`);
  }
  return comment || /^["{]|[\t-\r $;[\\]/.test(text) ? `{${text}}` : text.replace(/["\]]/g, '\\$&');
}
