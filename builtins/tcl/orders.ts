// The orders of lsort and lsearch, and sorting by them.
import { toDouble, toWide } from '../../vm/tcl/numbers.ts';
import { type Scalar, toText } from '../../vm/value.ts';
import { lower } from './text.ts';

const DIGITS = /0*(\d+)/y;

/** Numbers compare as numbers and case is ignored; leading zeros and case only break ties. */
function compareDictionary(left: string, right: string): number {
  let [from, to, tie] = [0, 0, 0];
  const digitsAt = (text: string, at: number): RegExpExecArray | null => {
    DIGITS.lastIndex = at;
    return DIGITS.exec(text);
  };
  while (from < left.length && to < right.length) {
    const [one, other] = [left[from], right[to]];
    const first = one <= '9' && other <= '9' ? digitsAt(left, from) : null;
    const second = first && digitsAt(right, to);
    if (first && second) {
      if (first[1] !== second[1]) return first[1].length - second[1].length || (first[1] < second[1] ? -1 : 1);
      tie ||= first[0].length - second[0].length;
      from += first[0].length;
      to += second[0].length;
      continue;
    }
    if (one !== other) {
      const [small, smallOther] = [lower(one), lower(other)];
      if (small !== smallOther) return small < smallOther ? -1 : 1;
      tie ||= one === small ? 1 : -1;
    }
    from++;
    to++;
  }
  return left.length - from - (right.length - to) || tie;
}

export type Key = string | number | bigint;

interface Order {
  key(value: Scalar): Key;
  compare(left: Key, right: Key): number;
}

const natural = (left: Key, right: Key): number => (left < right ? -1 : left > right ? 1 : 0);

export function orderFor(kind: string, ignoresCase: boolean): Order {
  if (kind === '-dictionary') return { key: toText, compare: compareDictionary as Order['compare'] };
  return {
    key: kind === '-integer' ? toWide : kind === '-real' ? toDouble : ignoresCase ? lower : toText,
    compare: natural,
  };
}

/** Fewer keys than this do not pay for typed arrays. */
const MANY_KEYS = 64;

/** The positions of `keys` in their order, which `sign` can reverse. Equal ones stay as they were. */
export function sortedPositions(keys: readonly Key[], compare: Order['compare'], sign: number): number[] {
  const positions = keys.map((_, position) => position);
  if (keys.length < MANY_KEYS || keys.some((key) => typeof key !== 'number'))
    return positions.sort((left, right) => sign * compare(keys[left], keys[right]));
  // The engine's sort calls a function for each comparison, and is several times slower than this merge sort.
  const { length } = keys;
  let source = new Float64Array(2 * length);
  let target = new Float64Array(2 * length);
  for (let at = 0; at < length; at++) {
    source[2 * at] = sign * (keys[at] as number);
    source[2 * at + 1] = at;
  }
  for (let width = 2; width < 2 * length; width *= 2) {
    for (let start = 0; start < 2 * length; start += 2 * width)
      merge(source, target, start, Math.min(start + width, 2 * length), Math.min(start + 2 * width, 2 * length));
    [source, target] = [target, source];
  }
  return positions.map((at) => source[2 * at + 1] | 0);
}

/** The arrays hold pairs of a key and its position, so that memory is read in order. */
function merge(source: Float64Array, target: Float64Array, start: number, middle: number, end: number): void {
  for (let at = start, left = start, right = middle; at < end; at += 2) {
    const takesLeft = right === end || (left < middle && source[left] <= source[right]);
    const from = takesLeft ? left : right;
    target[at] = source[from];
    target[at + 1] = source[from + 1];
    if (takesLeft) left += 2;
    else right += 2;
  }
}
