// Reads `$name` and the forms of `${...}`.
import { IDENTIFIER } from '../../../vm/text/names.ts';
import type { Cursor } from './cursor.ts';
import { markTildes } from './tildes.ts';
import {
  bareText,
  type Joiner,
  type Modifier,
  type Parameter,
  type Reference,
  type Subject,
  type Word,
} from './tree.ts';
import type { WordContext, WordScanner } from './words.ts';

const NAME = new RegExp(IDENTIFIER, 'y');
const BASE_NAME = new RegExp(`\\.?${IDENTIFIER}`, 'y');
const MEMBER = new RegExp(`\\.${IDENTIFIER}`, 'y');
const SPECIAL = /[-@*#?$!]/y;
const NAME_PREFIX = new RegExp(`!(\\.?${IDENTIFIER}(?:[.\\w]|\\[[^\\]$]*\\](?=\\.))*|\\.?)([@*])(?=\\})`, 'y');
/** `#`, `!` and `@` are parameters themselves, unless another one follows. */
const QUERY = /[#!@](?=[\w.\u00aa-\ud7ff])|#(?=[-@*#?$!]\})/y;

const OPERAND: WordContext = { stops: '}', brackets: '{}' };
const QUOTED_OPERAND: WordContext = { ...OPERAND, escapable: '$`"\\}' };
const SEARCHED: WordContext = { stops: '/}', brackets: '{}' };
const OFFSET: WordContext = { stops: ':}', brackets: '()', escapable: '$`"\\' };

function simpleSubject(name: string): Subject {
  if (name === '@' || name === '*') return { kind: 'arguments', joiner: name };
  // An operand has 32 bits, and no shell has that many parameters.
  const index = Math.min(Number(name), 2 ** 31 - 1);
  return /^0*[1-9]/.test(name) ? { kind: 'positional', index } : { kind: 'special', name };
}

export function scanPlainParameter(cursor: Cursor, quoted: boolean): Parameter | undefined {
  let name = cursor.take(NAME);
  if (name !== undefined) {
    while (cursor.skip('\\\n')) name += cursor.take(/\w*/y);
    return {
      kind: 'parameter',
      subject: { kind: 'variable', reference: { name, selectors: [] } },
      source: name,
      quoted,
    };
  }
  name = cursor.take(SPECIAL) ?? cursor.take(/\d/y);
  return name === undefined ? undefined : { kind: 'parameter', subject: simpleSubject(name), source: name, quoted };
}

export function scanReference(scanner: WordScanner): Reference | undefined {
  const name = scanner.cursor.take(BASE_NAME);
  return name === undefined ? undefined : { name, selectors: scanSelectors(scanner) };
}

export function scanSelectors(scanner: WordScanner): Reference['selectors'] {
  const { cursor } = scanner;
  const selectors: Reference['selectors'] = [];
  for (;;) {
    const member = cursor.take(MEMBER);
    if (member !== undefined) selectors.push({ member: member.slice(1) });
    else if (cursor.look(/\.?\[/y)) selectors.push({ namesMember: cursor.skip('.'), subscript: scanner.subscript() });
    else return selectors;
  }
}

/** The two ends of a subscript such as `1..3`. */
function splitRange(subscript: Word): [Word, Word] | undefined {
  const index = subscript.findIndex((part) => part.kind === 'text' && !part.quoted && part.text.includes('..'));
  const part = subscript[index];
  if (part?.kind !== 'text') return undefined;
  const [before, ...after] = part.text.split('..');
  const ends: [Word, Word] = [subscript.slice(0, index), subscript.slice(index + 1)];
  if (before !== '') ends[0].push({ ...part, text: before });
  if (after.join('') !== '') ends[1].unshift({ ...part, text: after.join('..') });
  if (ends[0].length === 0) ends[0].push({ ...part, text: '0' });
  return ends[1].length > 0 ? ends : [ends[0], ends[0]];
}

function scanSubject(scanner: WordScanner): Subject | undefined {
  const reference = scanReference(scanner);
  if (reference === undefined) {
    const name = scanner.cursor.take(SPECIAL) ?? scanner.cursor.take(/\d+/y);
    return name === undefined ? undefined : simpleSubject(name);
  }
  scanner.cursor.take(/\.(?=\})/y);
  const last = reference.selectors.at(-1);
  if (last === undefined || 'member' in last) return { kind: 'variable', reference };
  const array = { name: reference.name, selectors: reference.selectors.slice(0, -1) };
  const joiner = bareText(last.subscript);
  if (joiner === '@' || joiner === '*') return { kind: 'elements', reference: array, joiner };
  const range = splitRange(last.subscript);
  return range ? { kind: 'elements', reference: array, joiner: '@', range } : { kind: 'variable', reference };
}

function scanModifier(scanner: WordScanner, quoted: boolean): Modifier | undefined {
  const { cursor } = scanner;
  if (cursor.peek() === '}') return undefined;
  let operator = cursor.take(/:?[-=?+]/y);
  if (operator !== undefined) {
    const word = markTildes(scanner.scan(quoted ? QUOTED_OPERAND : OPERAND));
    return { kind: 'default', operator: operator.at(-1) as '-', orEmpty: operator.length === 2, word };
  }
  operator = cursor.take(/##?|%%?/y);
  if (operator !== undefined) return { kind: 'strip', operator, pattern: markTildes(scanner.scan(OPERAND)) };
  operator = cursor.take(/\/(?:[/#]|%(?!\())?/y);
  if (operator !== undefined) {
    const pattern = scanner.scan(SEARCHED);
    const replacement = cursor.skip('/') ? markTildes(scanner.scan(OPERAND)) : [];
    return { kind: 'replace', operator, pattern, replacement };
  }
  operator = cursor.take(/\^\^?|,,?/y);
  if (operator !== undefined) return { kind: 'case', operator, pattern: scanner.scan(OPERAND) };
  if (cursor.skip(':')) {
    const offset = scanner.scan(OFFSET);
    return { kind: 'slice', offset, length: cursor.skip(':') ? scanner.scan(QUOTED_OPERAND) : undefined };
  }
  scanner.scan(OPERAND);
  return { kind: 'invalid' };
}

/** The cursor is at the brace of the `${` that begins at `start`. */
export function scanBracedParameter(scanner: WordScanner, quoted: boolean, start: number): Parameter {
  const { cursor } = scanner;
  cursor.at++;
  let subject: Subject | undefined;
  let query: Parameter['query'];
  const names = cursor.look(NAME_PREFIX);
  if (names) {
    cursor.at += names[0].length;
    subject = { kind: 'names', prefix: names[1], joiner: names[2] as Joiner };
  } else {
    query = cursor.take(QUERY) as Parameter['query'];
    subject = scanSubject(scanner);
  }
  const source = cursor.text.slice(start + 2, cursor.at);
  let modifier = scanModifier(scanner, quoted);
  if (!cursor.skip('}')) cursor.unmatched('{', start + 1);
  if (subject === undefined || (query === '#' && modifier)) modifier = { kind: 'invalid' };
  return {
    kind: 'parameter',
    subject: subject ?? { kind: 'special', name: '' },
    query,
    modifier,
    source: modifier?.kind === 'invalid' ? cursor.text.slice(start, cursor.at) : source,
    quoted,
  };
}
