// lsort and lsearch.
import type { Steps } from '../../vm/tasks/frame.ts';
import { isError, noting, raise } from '../../vm/tcl/completion.ts';
import { Role } from '../../vm/tcl/frame.ts';
import { globMatches } from '../../vm/tcl/glob.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { itemsOf, list } from '../../vm/tcl/list.ts';
import type { Outcome } from '../../vm/tcl/namespace.ts';
import { integerOrNothing, toDouble, toIndex, toInt, toWide } from '../../vm/tcl/numbers.ts';
import { compileRegexp, RegexpFlag } from '../../vm/tcl/regexp/index.ts';
import type { Scalar } from '../../vm/value.ts';
import { choose, MANY, type Rows } from './rows.ts';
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

type Key = string | number | bigint;

interface Order {
  key(value: Scalar): Key;
  compare(left: Key, right: Key): number;
}

const natural = (left: Key, right: Key): number => (left < right ? -1 : left > right ? 1 : 0);

function orderFor(kind: string, ignoresCase: boolean): Order {
  if (kind === '-dictionary') return { key: String, compare: compareDictionary as Order['compare'] };
  return {
    key: kind === '-integer' ? toWide : kind === '-real' ? toDouble : ignoresCase ? lower : String,
    compare: natural,
  };
}

function parsePath(value: Scalar): Scalar[] {
  return itemsOf(value).map((index, position) => {
    const canSelect = noting(`-index option item number ${position}`, () => toIndex(index, 2 ** 30));
    if (canSelect < 0 || (canSelect > 2 ** 30 && `${index}`[0] === 'e')) {
      raise(`index "${index}" cannot select an element from any list`, 'TCL', 'VALUE', 'INDEXOUTOFRANGE');
    }
    return index;
  });
}

function select(value: Scalar, path: readonly Scalar[]): Scalar {
  let item = value;
  for (const word of path) {
    const items = itemsOf(item);
    const index = toIndex(word, items.length - 1);
    item =
      items[index] ??
      raise(`element ${index} missing from sublist "${item}"`, 'TCL', 'OPERATION', 'LSORT', 'INDEXFAILED');
  }
  return item;
}

const missing = (message: string): never => raise(message, 'TCL', 'ARGUMENT', 'MISSING');

/** A stable merge sort whose comparisons can be suspended. With `unique`, the last of equal items stays. */
function* sortBy(
  positions: number[],
  compare: (left: number, right: number) => Steps,
  unique: boolean,
): Steps<number[]> {
  if (positions.length < 2) return positions;
  const half = 2 ** Math.ceil(Math.log2(positions.length) - 1);
  const left = yield* sortBy(positions.slice(0, half), compare, unique);
  const right = yield* sortBy(positions.slice(half), compare, unique);
  const merged: number[] = [];
  let [from, to] = [0, 0];
  while (from < left.length && to < right.length) {
    const order = yield* compare(left[from], right[to]);
    if (order === 0 && unique) from++;
    merged.push(order > 0 || (order === 0 && unique) ? right[to++] : left[from++]);
  }
  return merged.concat(left.slice(from), right.slice(to));
}

/** A stable merge sort. It is several times quicker than the engine's, which calls a function for each comparison. */
function sortByNumber(positions: number[], keys: Float64Array): void {
  const { length } = positions;
  let source = Int32Array.from(positions);
  let target = new Int32Array(length);
  for (let width = 1; width < length; width *= 2) {
    for (let start = 0; start < length; start += 2 * width)
      merge(keys, source, target, start, Math.min(start + width, length), Math.min(start + 2 * width, length));
    [source, target] = [target, source];
  }
  for (let at = 0; at < length; at++) positions[at] = source[at];
}

function merge(
  keys: Float64Array,
  source: Int32Array,
  target: Int32Array,
  start: number,
  middle: number,
  end: number,
): void {
  for (let at = start, left = start, right = middle; at < end; at++) {
    const takesLeft = right === end || (left < middle && keys[source[left]] <= keys[source[right]]);
    target[at] = source[takesLeft ? left++ : right++];
  }
}

const SORT_OPTIONS = [
  ...['-ascii', '-command', '-decreasing', '-dictionary', '-increasing', '-index', '-indices', '-integer'],
  ...['-nocase', '-real', '-stride', '-unique'],
];

function lsort(interp: Interp, args: Scalar[]): Outcome {
  const source = args.pop() as Scalar;
  const flags = new Set<string>();
  let [kind, sign, stride, path, command]: [string, number, number, Scalar[], Scalar] = ['-ascii', 1, 1, [], ''];
  for (let at = 0; at < args.length; at++) {
    const option = choose(args[at], SORT_OPTIONS);
    const argument = (what: string): Scalar => args[++at] ?? missing(`"${option}" option must be followed by ${what}`);
    if (option === '-index') path = parsePath(argument('list index'));
    else if (option === '-stride') {
      stride = toInt(argument('stride length'));
      if (stride < 2) raise('stride length must be at least 2', 'TCL', 'OPERATION', 'LSORT', 'BADSTRIDE');
    } else if (option.endsWith('creasing')) sign = option === '-increasing' ? 1 : -1;
    else if (['-indices', '-nocase', '-unique'].includes(option)) flags.add(option);
    else kind = option;
    if (option === '-command') command = argument('comparison command');
  }
  const items = itemsOf(source).slice();
  if (items.length % stride !== 0) {
    raise('list size must be a multiple of the stride length', 'TCL', 'OPERATION', 'LSORT', 'BADSTRIDE');
  }
  const offset = stride > 1 && path.length > 0 ? toIndex(path.shift() as Scalar, stride - 1) : 0;
  if (offset < 0 || offset >= stride) {
    const message = 'when used with "-stride", the leading "-index" value must be within the group';
    raise(message, 'TCL', 'OPERATION', 'LSORT', 'BADINDEX');
  }
  const positions = Array.from({ length: items.length / stride }, (_, position) => position);
  const values = positions.map((position) => select(items[position * stride + offset], path));
  const result = (sorted: number[]): Scalar => {
    const chosen: Scalar[] = [];
    const indices = flags.has('-indices');
    for (const position of sorted) {
      for (let at = position * stride; at < (position + 1) * stride; at++) chosen.push(indices ? at : items[at]);
    }
    return list(chosen);
  };
  if (kind === '-command')
    return sortWithCommand(interp, itemsOf(command).slice(), values, sign, flags.has('-unique'), result);
  const { key, compare } = orderFor(kind, flags.has('-nocase'));
  const keys = values.map((value) => key(value));
  const numeric = keys.every((one) => typeof one === 'number');
  if (numeric)
    sortByNumber(
      positions,
      Float64Array.from(keys as number[], (one) => sign * one),
    );
  else positions.sort((left, right) => sign * compare(keys[left], keys[right]));
  const isLast = (position: number, at: number): boolean =>
    at + 1 === positions.length || compare(keys[position], keys[positions[at + 1]]) !== 0;
  return result(flags.has('-unique') ? positions.filter(isLast) : positions);
}

function* sortWithCommand(
  interp: Interp,
  prefix: Scalar[],
  values: Scalar[],
  sign: number,
  unique: boolean,
  result: (sorted: number[]) => Scalar,
): Steps<Scalar> {
  function* compare(left: number, right: number): Steps {
    let answer: Scalar;
    try {
      answer = (yield interp.call([...prefix, values[left], values[right]], interp.level, Role.LoggedCall)) as Scalar;
    } catch (thrown) {
      throw isError(thrown) ? thrown.note('-compare command') : thrown;
    }
    const order = integerOrNothing(answer);
    if (order === undefined)
      raise('-compare command returned non-integer result', 'TCL', 'OPERATION', 'LSORT', 'COMPARISONFAILED');
    return sign * Number(order);
  }
  return result(yield* sortBy([...values.keys()], compare, unique));
}

const SEARCH_OPTIONS = [
  ...['-all', '-ascii', '-bisect', '-decreasing', '-dictionary', '-exact', '-glob', '-increasing', '-index'],
  ...['-inline', '-integer', '-nocase', '-not', '-real', '-regexp', '-sorted', '-start', '-subindices'],
];

function lsearch(_: Interp, args: Scalar[]): Scalar {
  const [source, pattern] = args.splice(-2);
  const flags = new Set<string>();
  let [mode, kind, sign, path, start]: [string, string, number, Scalar[], Scalar] = ['-glob', '-ascii', 1, [], 0];
  for (let at = 0; at < args.length; at++) {
    const option = choose(args[at], SEARCH_OPTIONS);
    flags.add(option);
    if (option === '-index') path = parsePath(args[++at] ?? missing('"-index" option must be followed by list index'));
    else if (option === '-start') start = args[++at] ?? missing('missing starting index');
    else if (option.endsWith('creasing')) sign = option === '-increasing' ? 1 : -1;
    else if (['-exact', '-glob', '-regexp', '-sorted', '-bisect'].includes(option)) mode = option;
    else if (['-ascii', '-dictionary', '-integer', '-real'].includes(option)) kind = option;
  }
  const [all, negated, bisects, ignoresCase] = ['-all', '-not', '-bisect', '-nocase'].map((flag) => flags.has(flag));
  const clash = (message: string): never => raise(message, 'TCL', 'OPERATION', 'LSEARCH', 'BAD_OPTION_MIX');
  if (flags.has('-subindices') && path.length === 0) clash('-subindices cannot be used without -index option');
  if (bisects && (all || negated)) clash('-bisect is not compatible with -all or -not');
  const regexp = mode === '-regexp' ? compileRegexp(`${pattern}`, ignoresCase ? RegexpFlag.IgnoreCase : 0) : undefined;
  const items = itemsOf(source);
  const first = Math.max(toIndex(start, items.length - 1), 0);
  const { key, compare } = orderFor(mode === '-glob' || regexp ? '-ascii' : kind, ignoresCase && !regexp);
  const wanted = key(pattern);
  const keyAt = (index: number): Key => key(path.length > 0 ? select(items[index], path) : items[index]);
  const found: number[] = [];
  if ((mode === '-sorted' || mode === '-bisect') && !all && !negated) {
    let [low, high] = [first, items.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order = sign * compare(keyAt(middle), wanted);
      if (order < 0 || (order === 0 && bisects)) low = middle + 1;
      else high = middle;
    }
    if (bisects ? low > 0 : low < items.length && compare(keyAt(low), wanted) === 0)
      found.push(bisects ? low - 1 : low);
  } else {
    const isGlob = mode === '-glob' && /[*?[\\]/.test(wanted as string);
    for (let index = first; index < items.length && (all || found.length === 0); index++) {
      const item = keyAt(index) as string;
      const matches = regexp
        ? regexp.test(item)
        : isGlob
          ? globMatches(wanted as string, item)
          : compare(item, wanted) === 0;
      if (matches !== negated) found.push(index);
    }
  }
  const show = (index: number): Scalar => {
    const deep = flags.has('-subindices');
    if (flags.has('-inline')) return index < 0 ? '' : deep && all ? select(items[index], path) : items[index];
    return deep ? list([index, ...path.map((word) => toIndex(word, items.length))]) : index;
  };
  return all ? list(found.map(show)) : show(found[0] ?? -1);
}

export const sortingRows: Rows = {
  lsort: ['?-option value ...? list', lsort, 1, MANY],
  lsearch: ['?-option value ...? list pattern', lsearch, 2, MANY],
};
