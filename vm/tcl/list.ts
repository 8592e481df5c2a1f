// Lists as values.
//
// A value never changes, and nothing counts its holders; yet `lappend` and `lset` must take constant time. So an update
// changes the array in place and shares it with the new list, and notes what it replaced in a journal that both share.
// An old list that is used again undoes the later notes in a copy, at the cost that the update saved.
import { LIMITS } from '../limits.ts';
import { parseCanonicalInteger } from '../text/numbers.ts';
import { MalformedList, quoteElement, splitList } from '../text/tcl-list.ts';
import { Form, type Scalar, toText } from '../value.ts';
import { raise } from './completion.ts';
import { indexOrNothing, toIndex } from './numbers.ts';

/** Notes beyond its length that an array takes before it is copied, which bounds the journal. */
export const SPARE_UPDATES = 64;

function joinList(items: readonly Scalar[]): string {
  let text = '';
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const element = typeof item === 'number' ? item : quoteElement(`${item}`, index === 0);
    text += index === 0 ? element : ` ${element}`;
  }
  return text;
}

export function checkListLength(length: number): void {
  if (length > LIMITS.listLength)
    raise(`max length of a Tcl list (${LIMITS.listLength} elements) exceeded`, 'TCL', 'MEMORY');
}

/** A value that has items without being parsed. */
export abstract class Collection extends Form {
  abstract toList(): List;
}

export class List extends Collection {
  readonly length: number;
  /** The same value as a dictionary, once it has been used as one. */
  dictionary: Collection | undefined = undefined;

  /** The list takes over the array. */
  constructor(
    private array: Scalar[],
    public text: string | undefined = undefined,
    /** Pairs of an index and the item that was there. */
    private journal: Scalar[] | undefined = undefined,
    /** How long the journal was when this list was made. */
    private position = 0,
  ) {
    super();
    this.length = array.length;
    checkListLength(array.length);
  }

  /** Valid until any list is next updated, and so not across a call of a script. */
  get items(): readonly Scalar[] {
    const { array, journal } = this;
    const isCurrent = journal === undefined || (journal.length === this.position && array.length === this.length);
    return isCurrent ? array : this.rebuild(journal);
  }

  private rebuild(journal: readonly Scalar[]): Scalar[] {
    const array = this.array.slice(0, this.length);
    for (let at = journal.length - 2; at >= this.position; at -= 2) {
      if ((journal[at] as number) < array.length) array[journal[at] as number] = journal[at + 1];
    }
    this.journal = undefined;
    this.position = 0;
    this.array = array;
    return array;
  }

  /** This list with `value` at `index`, which may be just past the end. */
  with(index: number, value: Scalar): List {
    const array = this.items as Scalar[];
    if (this.length === 0) return new List([value]);
    if (index < this.length && array[index] === value && this.text === undefined) return this;
    if (this.position > 2 * this.length + SPARE_UPDATES) return new List(array.slice()).with(index, value);
    this.journal ??= [];
    const { journal } = this;
    if (index === this.length) array.push(value);
    else {
      journal.push(index, array[index]);
      array[index] = value;
    }
    return new List(array, undefined, journal, journal.length);
  }

  toList(): List {
    return this;
  }

  override toString(): string {
    this.text ??= joinList(this.items);
    return this.text;
  }
}

export function list(items: Scalar[]): List {
  return new List(items);
}

/** A string cannot carry its list form, so the forms of the last ones parsed are kept here. */
const parsed = new Map<string, List>();
const PARSED_TEXTS = 512;
const PARSED_CHARACTERS = 1 << 23;
let parsedCharacters = 0;

export function toList(value: Scalar, kind: 'list' | 'dict' = 'list'): List {
  return value instanceof List ? value : convertToList(value, kind);
}

function convertToList(value: Scalar, kind: string): List {
  if (value instanceof Collection) return value.toList();
  if (typeof value === 'number') return new List([value]);
  const text = `${value}`;
  let found = parsed.get(text);
  if (found !== undefined) return found;
  const items = splitList(text);
  if (items instanceof MalformedList) {
    raise(items.message.replace('%s', kind), 'TCL', 'VALUE', kind === 'list' ? 'LIST' : 'DICTIONARY', items.code);
  }
  if (parsed.size >= PARSED_TEXTS || parsedCharacters > PARSED_CHARACTERS) {
    parsed.clear();
    parsedCharacters = 0;
  }
  found = new List(items, text);
  parsed.set(text, found);
  parsedCharacters += text.length;
  return found;
}

/** See `List.items` for how long these last. */
export function itemsOf(value: Scalar): readonly Scalar[] {
  return toList(value).items;
}

/** Where a list first has an item with the text of `wanted`, or -1. */
export function indexOfText(value: Scalar, wanted: Scalar): number {
  const items = itemsOf(value);
  const text = toText(wanted);
  const integer = parseCanonicalInteger(text);
  for (let at = 0; at < items.length; at++) {
    const item = items[at];
    if (typeof item === 'number' && integer !== undefined ? item === integer : toText(item) === text) return at;
  }
  return -1;
}

export function textsOf(value: Scalar): string[] {
  return itemsOf(value).map(String);
}

/** A list with no text of its own can be run as a command, or joined to another, with no parsing. */
export function isPureList(value: Scalar): value is List {
  return value instanceof List && value.text === undefined;
}

export function concatenate(values: readonly Scalar[]): Scalar {
  if (values.some(isPureList) && values.every((value) => isPureList(value) || value === '')) {
    const items: Scalar[] = [];
    let hasComment = false;
    for (let at = 0; at < values.length; at++) {
      const more = itemsOf(values[at]);
      checkListLength(items.length + more.length);
      hasComment ||= at > 0 && more.length > 0 && typeof more[0] !== 'number' && `${more[0]}`.startsWith('#');
      for (let index = 0; index < more.length; index++) items.push(more[index]);
    }
    if (!hasComment) return list(items);
  }
  const trimmed = values.map((value) => {
    const text = `${value}`.replace(/^[ \t-\r]+/, '');
    let end = text.length;
    while (end > 0 && /[ \t-\r]/.test(text[end - 1])) end--;
    return text.slice(0, text[end - 1] === '\\' ? end + 1 : end);
  });
  return trimmed.filter((text) => text !== '').join(' ');
}

/** One word where indexes go may be a list of them. */
export function indexPath(word: Scalar): readonly Scalar[] {
  if (indexOrNothing(word, 0) !== undefined) return [word];
  const items = splitList(`${word}`);
  return items instanceof MalformedList ? [word] : items;
}

export function oneItem(value: Scalar, index: Scalar): Scalar {
  const items = itemsOf(value);
  return items[toIndex(index, items.length - 1)] ?? '';
}

export function itemAt(value: Scalar, path: readonly Scalar[]): Scalar {
  let item = value;
  for (let at = 0; at < path.length; at++) item = oneItem(item, path[at]);
  return item;
}

export function withItemAt(value: Scalar, path: readonly Scalar[], item: Scalar, depth = 0): Scalar {
  if (depth === path.length) return item;
  const outer = toList(value);
  const index = toIndex(path[depth], outer.length - 1);
  if (index < 0 || index > outer.length) raise('list index out of range', 'TCL', 'OPERATION', 'LSET', 'BADINDEX');
  return outer.with(index, withItemAt(outer.items[index] ?? '', path, item, depth + 1));
}

/** `lappend`, with one item. */
export function withItem(old: Scalar | undefined, item: Scalar): Scalar {
  if (old === undefined) return list([item]);
  const items = toList(old);
  return items.with(items.length, item);
}

/** `lset`, with one word for the indexes. */
export function withItemSet(old: Scalar, index: Scalar, item: Scalar): Scalar {
  const inRange = old instanceof List && typeof index === 'number' && index >= 0 && index < old.length;
  return inRange ? old.with(index, item) : withItemAt(old, indexPath(index), item);
}

/** The compiler counts rightly, but a forged .kbc file could ask for rounds without end. */
function variableCount(count: Scalar): number {
  if (typeof count === 'number' && Number.isInteger(count) && count > 0 && count <= LIMITS.words) return count;
  return raise('damaged bytecode: invalid count of loop variables');
}

/** What `foreach` assigns, round by round. `groups` alternates a count of variables and their list. */
export function rounds(groups: readonly Scalar[]): Scalar[] {
  if (groups.length === 2) {
    const width = variableCount(groups[0]);
    const values = itemsOf(groups[1]).slice();
    while (values.length % width !== 0) values.push('');
    return values;
  }
  const sources: { width: number; items: readonly Scalar[] }[] = [];
  for (let at = 0; at < groups.length; at += 2)
    sources.push({ width: variableCount(groups[at]), items: itemsOf(groups[at + 1]) });
  const count = Math.max(...sources.map(({ width, items }) => Math.ceil(items.length / width)));
  const values: Scalar[] = [];
  for (let round = 0; round < count; round++) {
    for (const { width, items } of sources)
      for (let at = 0; at < width; at++) values.push(items[round * width + at] ?? '');
  }
  return values;
}
