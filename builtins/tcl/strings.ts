// The `string` ensemble, and `tcl::prefix`.
import { isError, raise } from '../../vm/tcl/completion.ts';
import { globMatches } from '../../vm/tcl/glob.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { itemsOf, list, textsOf } from '../../vm/tcl/list.ts';
import { integerOrNothing, numberOrNothing, toIndex, toInt } from '../../vm/tcl/numbers.ts';
import { compareText } from '../../vm/tcl/operators.ts';
import { errorCodeOf, fromOptions } from '../../vm/tcl/options.ts';
import { wrongArguments } from '../../vm/tcl/usage.ts';
import { writeVariable } from '../../vm/tcl/variables.ts';
import { boundedCache } from '../../vm/text/cache.ts';
import type { CharacterTest } from '../../vm/text/characters.ts';
import { MalformedList, splitList } from '../../vm/text/tcl-list.ts';
import { parseBooleanWord } from '../../vm/text/tcl-number.ts';
import type { Scalar } from '../../vm/value.ts';
import { type Action, choose, MANY, type Row, type Rows } from './rows.ts';
import { firstFailing, lower, TCL_CLASSES, title, upper } from './text.ts';

/** `string` takes any start of an option but a lone dash. */
function option(word: Scalar, names: string[]): string {
  const found = `${word}`.length > 1 ? names.find((name) => name.startsWith(`${word}`)) : undefined;
  return (
    found ?? raise(`bad option "${word}": must be ${names.join(' or ')}`, 'TCL', 'LOOKUP', 'INDEX', 'option', word)
  );
}

function comparison(show: (order: number) => number): Row {
  const action: Action = (_, args, refuse) => {
    if (args.length === 2) return show(compareText(`${args[0]}`, `${args[1]}`));
    let texts = args.splice(-2).map(String);
    let length = -1;
    for (let at = 0; at < args.length; at++) {
      if (option(args[at], ['-nocase', '-length']) === '-nocase') texts = texts.map(lower);
      else length = toInt(args[++at] ?? refuse());
    }
    const [left, right] = length < 0 ? texts : texts.map((text) => text.slice(0, length));
    return show(compareText(left, right));
  };
  return ['?-nocase? ?-length int? string1 string2', action];
}

/** What the two operands go through before they are compared. */
const folding = (args: Scalar[]): ((value: Scalar) => string) =>
  args.length > 2 && option(args.shift() as Scalar, ['-nocase']) ? lower : String;

function map(_: Interp, args: Scalar[]): Scalar {
  const fold = folding(args);
  const items = itemsOf(args[0]);
  if (items.length % 2 !== 0) raise('char map list unbalanced', 'TCL', 'OPERATION', 'MAP', 'UNBALANCED');
  const [text, subject] = [`${args[1]}`, fold(args[1])];
  const keys = items.filter((_, index) => index % 2 === 0).map((key) => fold(key));
  // Where each key next occurs, so that the search is left to the engine.
  const next = keys.map((key) => (key === '' ? -1 : subject.indexOf(key)));
  for (let [result, from] = ['', 0]; ; ) {
    let best = -1;
    for (let index = 0; index < keys.length; index++) {
      if (next[index] >= 0 && next[index] < from) next[index] = subject.indexOf(keys[index], from);
      if (next[index] >= 0 && (best < 0 || next[index] < next[best])) best = index;
    }
    if (best < 0) return result + text.slice(from);
    result += `${text.slice(from, next[best])}${items[2 * best + 1]}`;
    from = next[best] + keys[best].length;
  }
}

function changeCase(change: (text: string) => string): Row {
  const action: Action = (_, [value, first, last]) => {
    const text = `${value}`;
    if (first === undefined) return change(text);
    const start = Math.max(toIndex(first, text.length - 1), 0);
    const end = (last === undefined ? start : toIndex(last, text.length - 1)) + 1;
    return end <= start ? text : text.slice(0, start) + change(text.slice(start, end)) + text.slice(end);
  };
  return ['string ?first? ?last?', action];
}

function trimming(left: boolean, right: boolean): Row {
  const action: Action = (_, [value, set]) => {
    const [text, members] = [`${value}`, set === undefined ? undefined : `${set}`];
    const goes = (at: number): boolean =>
      members === undefined ? text[at] === '\0' || TCL_CLASSES.space(text.charCodeAt(at)) : members.includes(text[at]);
    let [start, end] = [0, text.length];
    while (left && start < end && goes(start)) start++;
    while (right && start < end && goes(end - 1)) end--;
    return text.slice(start, end);
  };
  return ['string ?chars?', action];
}

const INTEGER_START = /^\s*[-+]?(0x[\da-f]+|0b[01]+|0o[0-7]+|0[0-7]*|\d+)\s*/i;
const DOUBLE_START = /^\s*[-+]?((\d+\.\d*|\.\d+)(e[-+]?\d+)?|\d+e[-+]?\d+|inf(inity)?|nan)\s*/i;

/** Gives nothing if the value belongs to a class, and else the index at which it fails. */
type Check = (value: Scalar) => number | undefined;

const integerOf =
  (bits: number): Check =>
  (value) => {
    const integer = integerOrNothing(value);
    if (integer === undefined) return INTEGER_START.exec(`${value}`)?.[0].length ?? 0;
    return integer < 2 ** bits && integer > -(2 ** bits) ? undefined : -1;
  };

const truth =
  (...accepted: boolean[]): Check =>
  (value) => {
    const found = `${value}` === '0' || `${value}` === '1' ? `${value}` === '1' : parseBooleanWord(`${value}`);
    return found !== undefined && accepted.includes(found) ? undefined : 0;
  };

const CHECKS: Record<string, Check> = {
  boolean: truth(true, false),
  true: truth(true),
  false: truth(false),
  integer: integerOf(32),
  wideinteger: integerOf(64),
  entier: integerOf(Number.POSITIVE_INFINITY),
  double: (value) =>
    numberOrNothing(value) !== undefined
      ? undefined
      : ((DOUBLE_START.exec(`${value}`) ?? INTEGER_START.exec(`${value}`))?.[0].length ?? 0),
  list(value) {
    const items = typeof value === 'string' ? splitList(value) : [];
    return items instanceof MalformedList ? items.offset : undefined;
  },
};

const CLASS_NAMES = [
  ...['alnum', 'alpha', 'ascii', 'control', 'boolean', 'digit', 'double', 'entier', 'false', 'graph', 'integer'],
  ...['list', 'lower', 'print', 'punct', 'space', 'true', 'upper', 'wideinteger', 'wordchar', 'xdigit'],
];

const allOf =
  (test: CharacterTest): Check =>
  (value) => {
    const index = firstFailing(`${value}`, test);
    return index < 0 ? undefined : index;
  };

const classNamed = boundedCache(64, (word) => {
  const kind = choose(word, CLASS_NAMES, 'class');
  const check = CHECKS[kind] ?? allOf(TCL_CLASSES[kind === 'control' ? 'cntrl' : kind === 'wordchar' ? 'word' : kind]);
  return { kind, check };
});

function is(interp: Interp, args: Scalar[], _: unknown, name: Scalar): Scalar {
  const { kind, check } = classNamed(`${args[0]}`);
  const value = args.pop() as Scalar;
  let strict = false;
  let failVariable: Scalar | undefined;
  for (let at = 1; at < args.length; at++) {
    if (choose(args[at], ['-strict', '-failindex']) === '-strict') strict = true;
    else failVariable = args[++at] ?? wrongArguments(name, '?-strict? ?-failindex var? str', [kind]);
  }
  const isEmpty = kind !== 'list' && typeof value !== 'number' && `${value}` === '';
  const failure = isEmpty ? (strict ? 0 : undefined) : check(value);
  if (failure !== undefined && failVariable !== undefined)
    writeVariable(interp.level, failVariable, undefined, failure);
  return +(failure === undefined);
}

/** An action on a text and on indexes into it. */
const indexed =
  (action: (text: string, ...indexes: number[]) => Scalar): Action =>
  (_, args) => {
    const text = `${args[0]}`;
    return action(text, toIndex(args[1], text.length - 1), args.length > 2 ? toIndex(args[2], text.length - 1) : 0);
  };

const inWord = (text: string, at: number): boolean =>
  at >= 0 && at < text.length && TCL_CLASSES.word(text.charCodeAt(at));

export const stringRows: Rows = {
  bytelength: [
    'string',
    (_, [value]) => Buffer.byteLength(`${value}`.replace(/[\ud800-\udfff]/g, '\u0800').replaceAll('\0', '\x80')),
  ],
  cat: ['?string ...?', (_, values) => values.join('')],
  compare: comparison((order) => order),
  equal: comparison((order) => +(order === 0)),
  first: [
    'needleString haystackString ?startIndex?',
    (_, [needle, haystack, start = 0]) =>
      `${needle}` === '' ? -1 : `${haystack}`.indexOf(`${needle}`, toIndex(start, `${haystack}`.length - 1)),
  ],
  last: [
    'needleString haystackString ?startIndex?',
    (_, [needle, haystack, last = 'end']) => {
      const text = `${haystack}`.slice(0, Math.max(toIndex(last, `${haystack}`.length - 1) + 1, 0));
      return `${needle}` === '' ? -1 : text.lastIndexOf(`${needle}`);
    },
  ],
  index: ['string charIndex', indexed((text, index) => text.charAt(index))],
  is: ['class ?-strict? ?-failindex var? str', is],
  length: ['string', (_, [value]) => `${value}`.length],
  map: ['?-nocase? charMap string', map],
  match: [
    '?-nocase? pattern string',
    (_, args) => {
      const fold = folding(args);
      return +globMatches(fold(args[0]), fold(args[1]));
    },
  ],
  range: ['string first last', indexed((text, first, last) => text.slice(Math.max(first, 0), Math.max(last + 1, 0)))],
  repeat: ['string count', (_, [value, count]) => `${value}`.repeat(Math.max(toInt(count), 0))],
  replace: [
    'string first last ?string?',
    (interp, args, refuse, name) =>
      indexed((text, first, last) =>
        last < first || last < 0 || first >= text.length
          ? text
          : `${text.slice(0, Math.max(first, 0))}${args[3] ?? ''}${text.slice(last + 1)}`,
      )(interp, args, refuse, name),
  ],
  reverse: ['string', (_, [value]) => [...`${value}`].reverse().join('')],
  tolower: changeCase(lower),
  toupper: changeCase(upper),
  totitle: changeCase(title),
  trim: trimming(true, true),
  trimleft: trimming(true, false),
  trimright: trimming(false, true),
  wordend: [
    'string index',
    indexed((text, index) => {
      const start = Math.max(index, 0);
      let end = start;
      while (inWord(text, end)) end++;
      return Math.min(Math.max(end, start + 1), text.length);
    }),
  ],
  wordstart: [
    'string index',
    indexed((text, index) => {
      let start = Math.max(Math.min(index, text.length - 1), 0);
      while (inWord(text, start) && inWord(text, start - 1)) start--;
      return start;
    }),
  ],
};

const startingWith = (table: Scalar, start: Scalar): string[] =>
  textsOf(table).filter((name) => name.startsWith(`${start}`));

function matchPrefix(_: Interp, args: Scalar[]): Scalar {
  const [table, word] = args.splice(-2);
  let [exact, kind] = [false, 'option'];
  let errorOptions: Scalar[] | undefined;
  for (let at = 0; at < args.length; at++) {
    const name = choose(args[at], ['-error', '-exact', '-message']);
    const value =
      name === '-exact' ? '' : (args[++at] ?? raise(`missing value for ${name}`, 'TCL', 'OPERATION', 'NOARG'));
    if (name === '-exact') exact = true;
    else if (name === '-message') kind = `${value}`;
    else errorOptions = itemsOf(value).slice();
    if ((errorOptions?.length ?? 0) % 2 !== 0)
      raise('error options must have an even number of elements', 'TCL', 'VALUE', 'DICTIONARY');
  }
  const names = textsOf(table);
  try {
    return choose(word, names, kind, exact);
  } catch (error) {
    if (errorOptions === undefined || !isError(error)) throw error;
    if (errorOptions.length === 0) return '';
    throw fromOptions(['-errorcode', errorCodeOf(error), ...errorOptions, '-code', 1], error.value);
  }
}

export const prefixRows: Rows = {
  all: ['table string', (_, [table, start]) => list(startingWith(table, start))],
  longest: [
    'table string',
    (_, [table, start]) => {
      const names = startingWith(table, start);
      let common = names[0] ?? '';
      while (!names.every((name) => name.startsWith(common))) common = common.slice(0, -1);
      return common;
    },
  ],
  match: ['?options? table string', matchPrefix, 2, MANY],
};
