// lsort and lsearch.
import type { Steps } from '../../vm/tasks/frame.ts';
import { isError, noting, raise } from '../../vm/tcl/completion.ts';
import { Role } from '../../vm/tcl/frame.ts';
import { globMatches } from '../../vm/tcl/glob.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { indexOfText, itemsOf, list } from '../../vm/tcl/list.ts';
import type { Outcome } from '../../vm/tcl/namespace.ts';
import { integerOrNothing, toIndex, toInt } from '../../vm/tcl/numbers.ts';
import { compileRegexp, RegexpFlag } from '../../vm/tcl/regexp/index.ts';
import { type Scalar, toText } from '../../vm/value.ts';
import { type Key, orderFor, sortedPositions } from './orders.ts';
import { choose, MANY, type Rows } from './rows.ts';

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
  for (let at = 0; at < path.length; at++) {
    const items = itemsOf(item);
    const index = toIndex(path[at], items.length - 1);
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

const SORT_OPTIONS = [
  ...['-ascii', '-command', '-decreasing', '-dictionary', '-increasing', '-index', '-indices', '-integer'],
  ...['-nocase', '-real', '-stride', '-unique'],
];

function lsort(interp: Interp, args: Scalar[]): Outcome {
  const source = args.pop() as Scalar;
  if (args.length === 0) return list(itemsOf(source).map(toText).sort());
  const flags: string[] = [];
  let [kind, sign, stride, path, command]: [string, number, number, Scalar[], Scalar] = ['-ascii', 1, 1, [], ''];
  for (let at = 0; at < args.length; at++) {
    const option = choose(args[at], SORT_OPTIONS);
    const argument = (what: string): Scalar => args[++at] ?? missing(`"${option}" option must be followed by ${what}`);
    if (option === '-index') path = parsePath(argument('list index'));
    else if (option === '-stride') {
      stride = toInt(argument('stride length'));
      if (stride < 2) raise('stride length must be at least 2', 'TCL', 'OPERATION', 'LSORT', 'BADSTRIDE');
    } else if (option.endsWith('creasing')) sign = option === '-increasing' ? 1 : -1;
    else if (['-indices', '-nocase', '-unique'].includes(option)) flags.push(option);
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
  const values = stride === 1 && path.length === 0 ? items : [];
  for (let at = offset; values !== items && at < items.length; at += stride) values.push(select(items[at], path));
  const result = (sorted: number[]): Scalar => {
    const indices = flags.includes('-indices');
    if (stride === 1) return list(indices ? sorted : sorted.map((position) => items[position]));
    const chosen: Scalar[] = [];
    for (const position of sorted) {
      for (let at = position * stride; at < (position + 1) * stride; at++) chosen.push(indices ? at : items[at]);
    }
    return list(chosen);
  };
  if (kind === '-command')
    return sortWithCommand(interp, itemsOf(command).slice(), values, sign, flags.includes('-unique'), result);
  const { key, compare } = orderFor(kind, flags.includes('-nocase'));
  const keys = values.map((value) => key(value));
  const positions = sortedPositions(keys, compare, sign);
  const isLast = (position: number, at: number): boolean =>
    at + 1 === positions.length || compare(keys[position], keys[positions[at + 1]]) !== 0;
  return result(flags.includes('-unique') ? positions.filter(isLast) : positions);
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

const hasWildcard = (pattern: string): boolean => /[*?[\\]/.test(pattern);

function lsearch(_: Interp, args: Scalar[]): Scalar {
  const pattern = args.pop() as Scalar;
  const source = args.pop() as Scalar;
  const isPlain = args.length === 0 ? !hasWildcard(toText(pattern)) : args.length === 1 && args[0] === '-exact';
  if (isPlain) return indexOfText(source, pattern);
  const flags: string[] = [];
  let [mode, kind, sign, path, start]: [string, string, number, Scalar[], Scalar] = ['-glob', '-ascii', 1, [], 0];
  for (let at = 0; at < args.length; at++) {
    const option = choose(args[at], SEARCH_OPTIONS);
    flags.push(option);
    if (option === '-index') path = parsePath(args[++at] ?? missing('"-index" option must be followed by list index'));
    else if (option === '-start') start = args[++at] ?? missing('missing starting index');
    else if (option.endsWith('creasing')) sign = option === '-increasing' ? 1 : -1;
    else if (['-exact', '-glob', '-regexp', '-sorted', '-bisect'].includes(option)) mode = option;
    else if (['-ascii', '-dictionary', '-integer', '-real'].includes(option)) kind = option;
  }
  const [all, negated, bisects, ignoresCase] = ['-all', '-not', '-bisect', '-nocase'].map((flag) =>
    flags.includes(flag),
  );
  const clash = (message: string): never => raise(message, 'TCL', 'OPERATION', 'LSEARCH', 'BAD_OPTION_MIX');
  if (flags.includes('-subindices') && path.length === 0) clash('-subindices cannot be used without -index option');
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
    const isGlob = mode === '-glob' && hasWildcard(wanted as string);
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
    const deep = flags.includes('-subindices');
    if (flags.includes('-inline')) return index < 0 ? '' : deep && all ? select(items[index], path) : items[index];
    return deep ? list([index, ...path.map((word) => toIndex(word, items.length))]) : index;
  };
  return all ? list(found.map(show)) : show(found[0] ?? -1);
}

export const sortingRows: Rows = {
  lsort: ['?-option value ...? list', lsort, 1, MANY],
  lsearch: ['?-option value ...? list pattern', lsearch, 2, MANY],
};
