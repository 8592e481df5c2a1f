// The commands that replace a variable's list or dictionary with a changed one, as functions of the old value.
// The commands, compiled code and pure procedures all use these.
import { type Scalar, toText } from '../value.ts';
import { Dict, dictGet, toDict } from './dict.ts';
import { indexPath, toList, withItem, withItemAt } from './list.ts';

/** `words` are those after the name of the variable, and are the edit's to use up. */
export type Edit = (old: Scalar | undefined, words: Scalar[]) => Scalar;

const NO_ENTRIES = Dict.of([]);

/** With no `value`, the last key is removed, and the ones before it must be there. */
export function withPath(outer: Scalar, keys: readonly Scalar[], value: Scalar | undefined, depth = 0): Dict {
  const dict = toDict(outer);
  const key = keys[depth];
  if (depth + 1 === keys.length) return dict.with(key, value);
  const deeper = (inner: Scalar | undefined): Scalar =>
    withPath(inner ?? (value === undefined ? dictGet(dict, key) : NO_ENTRIES), keys, value, depth + 1);
  return dict.changed(key, deeper, undefined);
}

function withItems(old: Scalar | undefined, words: readonly Scalar[], first: number): Scalar {
  let items: Scalar = toList(old ?? '');
  for (let at = first; at < words.length; at++) items = withItem(items, words[at]);
  return items;
}

const withItemsAfterKey: Edit = (old, words) => withItems(old, words, 1);

function withTextAfterKey(old: Scalar | undefined, words: Scalar[]): Scalar {
  let text = toText(old ?? '');
  for (let at = 1; at < words.length; at++) text += toText(words[at]);
  return text;
}

export const EDITS = {
  lappend: (old, words) => withItems(old, words, 0),
  lset(old, words) {
    const item = words.pop() as Scalar;
    return withItemAt(old as Scalar, words.length === 1 ? indexPath(words[0]) : words, item);
  },
  'dict set': (old, words) => withPath(old ?? NO_ENTRIES, words, words.pop()),
  'dict unset': (old, words) => withPath(old ?? NO_ENTRIES, words, undefined),
  'dict append': (old, words) => toDict(old ?? NO_ENTRIES).changed(words[0], withTextAfterKey, words),
  'dict lappend': (old, words) => toDict(old ?? NO_ENTRIES).changed(words[0], withItemsAfterKey, words),
} satisfies Record<string, Edit>;

export type EditName = keyof typeof EDITS;
