// Dictionaries as values. They are updated in constant time in the way that list.ts describes.
import { LIMITS } from '../limits.ts';
import type { Scalar } from '../value.ts';
import { quietly, raise } from './completion.ts';
import { Collection, List, SPARE_UPDATES, toList } from './list.ts';
import { increased } from './variables.ts';

export interface Entry {
  /** Changed in place, so no two maps may share an entry. */
  value: Scalar;
  /** Orders the keys, so that one that was removed can be put back in its place. */
  readonly rank: number;
}

const NOTE_LENGTH = 3;

function copyOf(entries: ReadonlyMap<string, Entry>): Map<string, Entry> {
  const copy = new Map<string, Entry>();
  entries.forEach(({ value, rank }, key) => {
    copy.set(key, { value, rank });
  });
  return copy;
}

const replacement = (_: unknown, value: Scalar | undefined): Scalar | undefined => value;

export class Dict extends Collection {
  private asList: List | undefined = undefined;

  private constructor(
    private map: Map<string, Entry>,
    private readonly nextRank: number,
    /** For each update: its key, and the value and rank that were under that. */
    private journal: (Scalar | undefined)[] | undefined = undefined,
    private position = 0,
  ) {
    super();
  }

  /** From keys and values in turn. */
  static of(items: readonly Scalar[]): Dict {
    const map = new Map<string, Entry>();
    for (let at = 0; at < items.length; at += 2) {
      const key = `${items[at]}`;
      const entry = map.get(key);
      if (entry) entry.value = items[at + 1];
      else map.set(key, { value: items[at + 1], rank: at });
    }
    return new Dict(map, items.length);
  }

  /** Valid until any dictionary is next updated. */
  get entries(): ReadonlyMap<string, Entry> {
    const { journal } = this;
    return journal === undefined || journal.length === this.position ? this.map : this.rebuild(journal);
  }

  private rebuild(journal: readonly (Scalar | undefined)[]): Map<string, Entry> {
    let map = copyOf(this.map);
    let disordered = false;
    for (let at = journal.length - NOTE_LENGTH; at >= this.position; at -= NOTE_LENGTH) {
      const [key, value, rank] = journal.slice(at, at + NOTE_LENGTH) as [string, Scalar | undefined, number];
      disordered ||= value !== undefined && map.get(key)?.rank !== rank;
      if (value === undefined) map.delete(key);
      else map.set(key, { value, rank });
    }
    if (disordered) map = new Map([...map].sort((left, right) => left[1].rank - right[1].rank));
    this.journal = undefined;
    this.position = 0;
    this.map = map;
    return map;
  }

  get(key: Scalar): Scalar | undefined {
    return this.entries.get(`${key}`)?.value;
  }

  /** This dictionary with `key` set or, if there is no value, removed. */
  with(name: Scalar, value: Scalar | undefined): Dict {
    return this.changed(name, replacement, value);
  }

  /** Likewise, with the value that `change` makes of the old one and of `operand`. It must not update this dictionary. */
  changed<Operand>(
    name: Scalar,
    change: (old: Scalar | undefined, operand: Operand) => Scalar | undefined,
    operand: Operand,
  ): Dict {
    const key = `${name}`;
    const old = this.entries.get(key);
    const value = change(old?.value, operand);
    if (old?.value === value) return this;
    const { size } = this.map;
    if (size >= LIMITS.arraySize && old === undefined) throw new RangeError('dictionary is too large');
    const copies = size === 0 || this.position > 4 * NOTE_LENGTH * size + SPARE_UPDATES;
    const map = copies ? copyOf(this.map) : this.map;
    const entry = copies ? map.get(key) : old;
    if (!copies) this.journal ??= [];
    const journal = copies ? undefined : this.journal;
    journal?.push(key, entry?.value, entry?.rank);
    const next = new Dict(map, this.nextRank + 1, journal, journal?.length ?? 0);
    if (value === undefined) map.delete(key);
    else if (entry) entry.value = value;
    else map.set(key, { value, rank: this.nextRank });
    return next;
  }

  /** Keys and values in turn, in a new array. */
  flat(): Scalar[] {
    const items: Scalar[] = [];
    this.entries.forEach(({ value }, key) => {
      items.push(key, value);
    });
    return items;
  }

  toList(): List {
    this.asList ??= new List(this.flat());
    return this.asList;
  }

  override toString(): string {
    return this.toList().toString();
  }
}

export function toDict(value: Scalar): Dict {
  if (value instanceof Dict) return value;
  const source = toList(value, 'dict');
  if (source.length % 2 !== 0) raise('missing value to go with key', 'TCL', 'VALUE', 'DICTIONARY');
  source.dictionary ??= Dict.of(source.items);
  return source.dictionary as Dict;
}

export function dictGet(value: Scalar, key: Scalar): Scalar {
  return toDict(value).get(key) ?? raise(`key "${key}" not known in dictionary`, 'TCL', 'LOOKUP', 'DICT', key);
}

/** Nothing too if the value is no dictionary. */
export function entryIfAny(value: Scalar, key: Scalar): Scalar | undefined {
  return (value instanceof Dict ? value : quietly(() => toDict(value)))?.get(key);
}

/** `dict set`, with one key. */
export function withEntry(old: Scalar | undefined, key: Scalar, value: Scalar): Dict {
  return toDict(old ?? '').with(key, value);
}

/** `dict incr` */
export function withEntryIncreased(old: Scalar | undefined, key: Scalar, amount: Scalar): Dict {
  return toDict(old ?? '').changed(key, increased, amount);
}
