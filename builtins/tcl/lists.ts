// The commands on lists, apart from sorting and searching.
import { raise } from '../../vm/tcl/completion.ts';
import { EDITS } from '../../vm/tcl/edits.ts';
import { checkListLength, concatenate, indexPath, itemAt, itemsOf, list, toList } from '../../vm/tcl/list.ts';
import { toIndex, toInt } from '../../vm/tcl/numbers.ts';
import { readVariable, writeVariable } from '../../vm/tcl/variables.ts';
import { boundedCache } from '../../vm/text/cache.ts';
import { type Scalar, toText } from '../../vm/value.ts';
import type { Rows } from './rows.ts';

const pathOf = (indexes: readonly Scalar[]): readonly Scalar[] =>
  indexes.length === 1 ? indexPath(indexes[0]) : indexes;

const codesOf = boundedCache(32, (text) => {
  const all = new Set(text.split('').map((unit) => unit.charCodeAt(0)));
  return { all, highest: [...all].reduce((left, right) => Math.max(left, right)) };
});

/** The engine's `split` leaves JavaScript, which costs more than a short line takes. */
function splitAt(text: string, separator: string): string[] {
  const items: string[] = [];
  let start = 0;
  for (let end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
    checkListLength(items.push(text.slice(start, end)));
    start = end + 1;
  }
  items.push(text.slice(start));
  return items;
}

function split(text: string, separators: string): string[] {
  if (text === '') return [];
  if (separators === '') {
    checkListLength(text.length);
    return [...text];
  }
  if (separators.length === 1) return splitAt(text, separators);
  const items: string[] = [];
  let start = 0;
  const codes = codesOf(separators);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > codes.highest || !codes.all.has(code)) continue;
    checkListLength(items.push(text.slice(start, at)));
    start = at + 1;
  }
  items.push(text.slice(start));
  return items;
}

/** `toSpliced` takes its items as arguments, of which there can be only so many. */
const replaced = (items: readonly Scalar[], start: number, end: number, inserted: Scalar[]): Scalar[] =>
  inserted.length < 100
    ? items.toSpliced(start, end - start, ...inserted)
    : items.slice(0, start).concat(inserted, items.slice(end));

export const listRows: Rows = {
  list: ['...', (_, items) => list(items)],
  llength: ['list', (_, [value]) => toList(value).length],
  concat: ['...', (_, values) => concatenate(values)],
  lindex: ['list ?index ...?', (_, args) => itemAt(args[0], pathOf(args.slice(1)))],
  lreverse: ['list', (_, [value]) => list(itemsOf(value).toReversed())],
  join: [
    'list ?joinString?',
    (_, args) =>
      itemsOf(args[0])
        .map(toText)
        .join(`${args[1] ?? ' '}`),
  ],
  split: ['string ?splitChars?', (_, [text, separators = ' \t\n\r']) => list(split(`${text}`, `${separators}`))],
  lrange: [
    'list first last',
    (_, args) => {
      const items = itemsOf(args[0]);
      const end = items.length - 1;
      return list(items.slice(Math.max(toIndex(args[1], end), 0), Math.max(toIndex(args[2], end) + 1, 0)));
    },
  ],
  linsert: [
    'list index ?element ...?',
    (_, [value, index, ...inserted]) => {
      const items = itemsOf(value);
      const at = Math.max(toIndex(index, items.length), 0);
      return list(replaced(items, at, at, inserted));
    },
  ],
  lreplace: [
    'list first last ?element ...?',
    (_, [value, first, last, ...inserted]) => {
      const items = itemsOf(value);
      const start = Math.max(toIndex(first, items.length - 1), 0);
      const end = Math.max(toIndex(last, items.length - 1) + 1, start);
      return list(replaced(items, start, end, inserted));
    },
  ],
  lrepeat: [
    'count ?value ...?',
    (_, [times, ...items]) => {
      const count = toInt(times);
      if (count < 0) raise(`bad count "${times}": must be integer >= 0`, 'TCL', 'OPERATION', 'LREPEAT', 'NEGARG');
      checkListLength(count * items.length);
      if (items.length === 1) return list(new Array(count).fill(items[0]));
      const repeated: Scalar[] = [];
      for (let index = 0; index < count * items.length; index++) repeated.push(items[index % items.length]);
      return list(repeated);
    },
  ],
  lassign: [
    'list ?varName ...?',
    ({ level }, args) => {
      const source = toList(args[0]);
      for (let at = 1; at < args.length; at++) writeVariable(level, args[at], undefined, source.items[at - 1] ?? '');
      return list(source.items.slice(args.length - 1));
    },
  ],
  lset: [
    'listVar ?index? ?index ...? value',
    ({ level }, args) =>
      writeVariable(level, args[0], undefined, EDITS.lset(readVariable(level, args[0]), args.slice(1))),
  ],
};
