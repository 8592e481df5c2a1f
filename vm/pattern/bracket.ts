// Bracket expressions, and the backslash escapes that are allowed both inside and outside them.
import {
  CHARACTER_CLASSES,
  type CharacterTest,
  characterClassNamed,
  codePointAt,
  unitCount,
} from '../text/characters.ts';
import { escapeText, readEscape } from '../text/escapes.ts';
import { ignoringCase } from './tree.ts';

const CLASS_ESCAPES: Readonly<Record<string, CharacterTest>> = {
  d: CHARACTER_CLASSES.digit,
  s: CHARACTER_CLASSES.space,
  w: CHARACTER_CLASSES.word,
};

/** One character, or a class of them, and the index after its text. */
export interface Member {
  readonly value: number | CharacterTest;
  readonly end: number;
}

function plainMember(text: string, index: number): Member {
  const value = codePointAt(text, index);
  return { value, end: index + unitCount(value) };
}

/** Reads the escape whose backslash is at `index`. */
export function readEscapedMember(text: string, index: number): Member {
  const letter = text[index + 1];
  if (letter === undefined) return plainMember(text, index);
  const test = CLASS_ESCAPES[letter.toLowerCase()];
  if (test) return { value: letter in CLASS_ESCAPES ? test : (codePoint) => !test(codePoint), end: index + 2 };
  if (!/[abcCeEfnrtvx0-7]/.test(letter)) return plainMember(text, index + 1);
  const sequence = readEscape(text, index);
  return { value: codePointAt(escapeText({ ...sequence, wide: true }), 0), end: sequence.end };
}

function readMember(text: string, index: number): Member | undefined {
  if (text[index] === '\\') return readEscapedMember(text, index);
  const mark = text[index + 1];
  if (text[index] !== '[' || (mark !== ':' && mark !== '=' && mark !== '.')) return plainMember(text, index);
  const close = text.indexOf(`${mark}]`, index + 3);
  if (close < 0) return undefined;
  const name = text.slice(index + 2, close).replace(/^\\(?=.)/, '');
  const value = mark === ':' ? characterClassNamed(name) : [...name].length === 1 ? codePointAt(name, 0) : undefined;
  return value === undefined ? undefined : { value, end: close + 2 };
}

export interface BracketOptions {
  /** In shell syntax `!` negates too. */
  readonly shell: boolean;
  readonly ignoreCase: boolean;
}

/** Parses the text after `[`. Gives the test and the index after the `]`, unless it is malformed. */
export function parseBracket(
  text: string,
  start: number,
  options: BracketOptions,
): { test: CharacterTest; end: number } | undefined {
  const negated = text[start] === '^' || (options.shell && text[start] === '!');
  const first = negated ? start + 1 : start;
  const tests: CharacterTest[] = [];
  let rangeStart: number | undefined;
  let at = first;
  while (at === first || text[at] !== ']') {
    const isDash = text[at] === '-' && at > first && text[at + 1] !== ']';
    if (isDash) at++;
    const member = at < text.length ? readMember(text, at) : undefined;
    if (!member) return undefined;
    const { value } = member;
    if (typeof value === 'number') {
      const low = isDash ? (rangeStart ?? value) : value;
      if (low > value) tests.pop();
      else tests.push((codePoint) => codePoint >= low && codePoint <= value);
      rangeStart = value;
    } else {
      tests.push(value);
      rangeStart = undefined;
    }
    at = member.end;
  }
  const listed: CharacterTest = (codePoint) => tests.some((test) => test(codePoint));
  const member = options.ignoreCase ? ignoringCase(listed) : listed;
  return { test: negated ? (codePoint) => !member(codePoint) : member, end: at + 1 };
}
