// Lists as values.
//
// A value never changes, and nothing counts its holders; yet `lappend` and `lset` must take constant time. So an update
// hands the array to the new list, and leaves in the old one a note of how the two differ. An old list that is used
// again rebuilds its own array from the notes, at the cost of the copy that the update saved. Appending
// needs no note, since an old list is just the start of the array, and most lists are only ever appended to.
import { MalformedList, quoteElement, splitList } from '../text/tcl-list.ts';
import { Form, type Scalar } from '../value.ts';
import { raise } from './completion.ts';
import { indexOrNothing, toIndex } from './numbers.ts';

/** Updates beyond its length that an array takes before it is copied, which bounds the notes that an old list holds. */
export const SPARE_UPDATES = 64;

/** In place of a count of updates: shorter lists share the array, so its items must not be replaced. */
const SHARED = -1;

export function joinList(items: readonly Scalar[]): string {
  let text = '';
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const element = typeof item === 'number' ? item : quoteElement(`${item}`, index === 0);
    text += index === 0 ? element : ` ${element}`;
  }
  return text;
}

/** A value that has items without being parsed. */
export abstract class Collection extends Form {
  abstract toList(): List;
}

export class List extends Collection {
  readonly length: number;
  /** The same value as a dictionary, once it has been used as one. */
  dictionary: Collection | undefined = undefined;
  private successor: List | undefined = undefined;
  /** Where the successor differs, other than by being longer. */
  changedAt = -1;
  changedFrom: Scalar = '';

  /** The list takes over the array. */
  constructor(
    private array: Scalar[] | undefined,
    public text: string | undefined = undefined,
    private updates = 0,
  ) {
    super();
    this.length = (array as Scalar[]).length;
  }

  /** Valid until any list is next updated, and so not across a call of a script. */
  get items(): readonly Scalar[] {
    const { array } = this;
    return array !== undefined && array.length === this.length ? array : this.rebuild();
  }

  private rebuild(): Scalar[] {
    const chain: List[] = [];
    let newest: List = this;
    for (; newest.array === undefined; newest = newest.successor as List) chain.push(newest);
    const array = newest.array.slice(0, this.length);
    for (const { changedAt, changedFrom } of chain.reverse()) {
      if (changedAt >= 0 && changedAt < array.length) array[changedAt] = changedFrom;
    }
    this.successor = undefined;
    this.updates = 0;
    this.array = array;
    return array;
  }

  /** This list with `value` at `index`, which may be just past the end. */
  with(index: number, value: Scalar): List {
    let array = this.items as Scalar[];
    if (this.length === 0) return new List([value]);
    if (index === this.length && this.updates <= 0) {
      array.push(value);
      this.updates = SHARED;
      return new List(array, undefined, SHARED);
    }
    if (this.updates === SHARED || this.updates > this.length / 2 + SPARE_UPDATES) {
      array = array.slice();
      array[index] = value;
      return new List(array, undefined, 1);
    }
    if (index < this.length) {
      this.changedFrom = array[index];
      this.changedAt = index;
    } else this.changedAt = -1;
    array[index] = value;
    this.array = undefined;
    this.successor = new List(array, undefined, this.updates + 1);
    return this.successor;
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

export function itemAt(value: Scalar, path: readonly Scalar[]): Scalar {
  let item = value;
  for (const index of path) {
    const items = itemsOf(item);
    item = items[toIndex(index, items.length - 1)] ?? '';
  }
  return item;
}

export function withItemAt(value: Scalar, path: readonly Scalar[], item: Scalar, depth = 0): Scalar {
  if (depth === path.length) return item;
  const outer = toList(value);
  const index = toIndex(path[depth], outer.length - 1);
  if (index < 0 || index > outer.length) raise('list index out of range', 'TCL', 'OPERATION', 'LSET', 'BADINDEX');
  return outer.with(index, withItemAt(outer.items[index] ?? '', path, item, depth + 1));
}

/** What `foreach` assigns, round by round. `groups` alternates a count of variables and their list. */
export function rounds(groups: readonly Scalar[]): Scalar[] {
  const sources: { width: number; items: readonly Scalar[] }[] = [];
  for (let at = 0; at < groups.length; at += 2)
    sources.push({ width: groups[at] as number, items: itemsOf(groups[at + 1]) });
  const count = Math.max(...sources.map(({ width, items }) => Math.ceil(items.length / width)));
  const values: Scalar[] = [];
  for (let round = 0; round < count; round++) {
    for (const { width, items } of sources)
      for (let at = 0; at < width; at++) values.push(items[round * width + at] ?? '');
  }
  return values;
}
