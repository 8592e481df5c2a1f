// Turns a DATA_CRITERIA record into a test of a file, with a rank that says which records are tried first.
import { basename } from 'node:path';
import { S_IFBLK, S_IFCHR, S_IFDIR, S_IFREG, S_IFSOCK, S_ISGID, S_ISUID } from '../../../native/posix/constants.ts';
import { fail } from '../../../vm/errors.ts';
import { compilePattern, quotePattern } from '../../../vm/pattern/index.ts';
import { encode } from '../../../vm/text/bytes.ts';
import { type DtRecord, type Environment, expand, splitValue } from './records.ts';
import type { Subject } from './subject.ts';

type Test = (file: Subject) => boolean;

export interface Criterion {
  readonly type: string;
  /** Compared element by element; the lower goes first. */
  readonly rank: readonly number[];
  readonly tests: readonly Test[];
  /** Which of them is that of MODE, or -1. */
  readonly modeIndex: number;
}

const kindIs =
  (kind: number): Test =>
  (file) =>
    file.kind === kind;
const hasAny =
  (bits: number): Test =>
  (file) =>
    (file.mode & bits) !== 0;

const MODE_LETTERS: Record<string, Test> = {
  f: kindIs(S_IFREG),
  d: kindIs(S_IFDIR),
  c: kindIs(S_IFCHR),
  b: kindIs(S_IFBLK),
  l: (file) => file.isLink,
  r: hasAny(0o444),
  w: hasAny(0o222),
  x: hasAny(0o111),
  u: hasAny(S_ISUID),
  g: hasAny(S_ISGID),
  s: kindIs(S_IFSOCK),
};
const NUMBER_SIZES: Record<string, number> = { byte: 1, short: 2, long: 4 };
const CONTENT = /^\s*(\S+)\s+(byte|filename|long|short|string)\s+(.+)$/s;
const CONTENT_KINDS = ['byte', 'filename', 'long', 'short', 'string'];
const WILDCARD_COSTS: Record<string, number> = { '*': 100, '[': 10, '?': 1 };

/** Matches `*`, `?` and brackets, and none of ksh's other forms. */
export function matcherFor(pattern: string): (text: string) => boolean {
  const compiled = compilePattern(
    pattern.replace(/\\.|[(){}|&~]/gs, (text) => (text[0] === '\\' ? text : `\\${text}`)),
  );
  return (text) => compiled.matches(text);
}

function patternTest(textOf: (file: Subject) => string | undefined): (term: string) => Test {
  return (term) => {
    const matches = matcherFor(term);
    return (file) => {
      const text = textOf(file);
      return text !== undefined && matches(text);
    };
  };
}

function modeTest(term: string): Test {
  const tests = [...term.trim()].map((letter) => MODE_LETTERS[letter] ?? fail(`${letter} is not a letter of MODE`));
  return (file) => tests.every((test) => test(file));
}

function parseNumber(word: string): number {
  const [, sign, digits] = /^([-+]?)(0x[\da-f]+|\d+)$/i.exec(word) ?? fail(`${word} is not a number`);
  return (sign === '-' ? -1 : 1) * (/^0\d/.test(digits) ? Number.parseInt(digits, 8) : Number(digits));
}

function bigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, index) => value >>> (8 * (size - 1 - index)));
}

function contentTest(term: string): Test {
  const [, place, kind, value] = CONTENT.exec(term) ?? fail('CONTENT needs an offset, a kind and a value');
  const offset = parseNumber(place);
  if (kind === 'filename') return (file) => file.holds(value);
  const numbers = (): number[] => value.trim().split(/\s+/).map(parseNumber);
  const wanted =
    kind === 'string' ? encode(value) : Buffer.from(numbers().flatMap((one) => bigEndian(one, NUMBER_SIZES[kind])));
  return (file) => file.bytes(offset < 0 ? file.size + offset : offset, wanted.length).equals(wanted);
}

/** The cheap ones come first. */
const FIELDS: Record<string, { compile: (term: string) => Test; isPattern?: true }> = {
  NAME_PATTERN: { compile: patternTest((file) => file.name), isPattern: true },
  PATH_PATTERN: { compile: patternTest((file) => file.path), isPattern: true },
  MODE: { compile: modeTest },
  LINK_NAME: { compile: patternTest(({ target }) => target && basename(target)), isPattern: true },
  LINK_PATH: { compile: patternTest((file) => file.target), isPattern: true },
  CONTENT: { compile: contentTest },
};

/** Any further name is refused: it is likely a misspelt test, without which the record would match too much. */
const OTHER_FIELDS = ['DATA_ATTRIBUTES_NAME', 'LABEL', 'DESCRIPTION', 'ICON'];

/** Terms joined by `&` and `|`, with no precedence. */
function compileField(name: string, value: string, environment: Environment): Test {
  const { compile, isPattern } = FIELDS[name];
  const pieces = splitValue(value, '&|');
  const terms = pieces.flatMap((piece, index) => {
    if (index % 2 === 1) return [];
    const negated = piece.startsWith('!');
    const test = compile(expand(piece.slice(Number(negated)), environment, isPattern && quotePattern));
    return { test, negated, stopsOn: pieces[index + 1] === '|' };
  });
  return (file) => {
    let result = false;
    for (const { test, negated, stopsOn } of terms) {
      result = test(file) !== negated;
      if (result === stopsOn) break;
    }
    return result;
  };
}

function patternRank(pattern: string | undefined): number[] {
  if (pattern === undefined) return [1, 0, 0, 0];
  const wildcards = pattern.match(/[*?[]/g) ?? [];
  const cost = wildcards.reduce((sum, wildcard) => sum + WILDCARD_COSTS[wildcard], 0);
  const literals = pattern.replace(/\[[^[\]]*\]|[*?]/g, '').length;
  return [0, -`${pattern}*`.search(/[*?[]/), cost, -literals];
}

function contentRank(content: string): number[] {
  const [, offset, kind, value = ''] = CONTENT.exec(content.replace(/^!/, '')) ?? [];
  return [CONTENT_KINDS.indexOf(kind), -value.length, Number(offset) || 0];
}

/** A literal name, then a literal suffix, then anything else. */
function specificity(pattern: string | undefined): number {
  if (pattern === undefined) return 2;
  if (!/[*?[]/.test(pattern)) return 0;
  return pattern.includes('.') && !/[*?[\]]/.test(pattern.slice(pattern.lastIndexOf('.'))) ? 1 : 2;
}

function rankOf({ name: recordName, fields }: DtRecord): number[] {
  const name = fields.get('NAME_PATTERN') === '*' ? undefined : fields.get('NAME_PATTERN');
  const [path, content, mode = ''] = ['PATH_PATTERN', 'CONTENT', 'MODE'].map((field) => fields.get(field));
  const hasPattern = (name ?? path) !== undefined;
  const byPattern = hasPattern && !content ? [...patternRank(path), ...patternRank(name)] : [];
  const byContent = content && !hasPattern ? contentRank(content) : [];
  const kind = (hasPattern ? 0 : 2) + (content ? 0 : 1);
  const tieBreaks = [-fields.size, -mode.replace(/[^a-z]/g, '').length, recordName.length];
  return [specificity(name ?? path?.split('/').at(-1)), kind, ...byPattern, ...byContent, ...tieBreaks];
}

export function compareRanks(left: { rank: readonly number[] }, right: { rank: readonly number[] }): number {
  const index = left.rank.findIndex((value, at) => value !== right.rank[at]);
  return index < 0 ? 0 : left.rank[index] - right.rank[index];
}

/** Fails with the cause if the record is faulty. */
export function compileCriterion(record: DtRecord, environment: Environment): Criterion {
  const { fields } = record;
  const type = expand(fields.get('DATA_ATTRIBUTES_NAME') || fail('DATA_ATTRIBUTES_NAME is missing'), environment);
  for (const name of fields.keys()) {
    if (!Object.hasOwn(FIELDS, name) && !OTHER_FIELDS.includes(name)) fail(`${name} is not a field of criteria`);
  }
  const given = Object.keys(FIELDS).filter((name) => fields.has(name));
  const tests = given.map((name) => compileField(name, fields.get(name) as string, environment));
  return { type, rank: rankOf(record), tests, modeIndex: given.indexOf('MODE') };
}
