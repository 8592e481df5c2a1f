// regexp and regsub.
import type { Spans } from '../../vm/pattern/tree.ts';
import { raise } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { list } from '../../vm/tcl/list.ts';
import { toIndex } from '../../vm/tcl/numbers.ts';
import { compileRegexp, type Regexp, RegexpFlag } from '../../vm/tcl/regexp/index.ts';
import { writeVariable } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import { choose, MANY, type Rows } from './rows.ts';

const FLAGS: Record<string, RegexpFlag> = {
  '-expanded': RegexpFlag.Expanded,
  '-line': RegexpFlag.Line,
  '-linestop': RegexpFlag.LineStop,
  '-lineanchor': RegexpFlag.LineAnchor,
  '-nocase': RegexpFlag.IgnoreCase,
};

const REGEXP_OPTIONS = ['-all', '-about', '-indices', '-inline', ...Object.keys(FLAGS), '-start', '--'];
const REGSUB_OPTIONS = ['-all', '-nocase', ...Object.keys(FLAGS).slice(0, -1), '-start', '--'];

/** Takes the options off the front of `args`. */
function takeOptions(args: Scalar[], names: string[]) {
  const given: string[] = [];
  let flags = 0;
  let start: Scalar = 0;
  while (args.length > 0 && `${args[0]}`[0] === '-') {
    const option = choose(args.shift() as Scalar, names, 'option', true);
    if (option === '--') break;
    if (option === '-start') start = args.shift() ?? 0;
    toIndex(start, 0);
    flags |= FLAGS[option] ?? 0;
    given.push(option);
  }
  return { given, flags, start };
}

/** The first match from `from` on. As in Tcl, the text before that is out of sight, but `^` knows if it ends a line. */
function search(regexp: Regexp, text: string, from: number): Spans | undefined {
  if (from <= text.length) return regexp.findInTail(text, from);
  return regexp.findInTail(text, text.length)?.map((at) => (at < 0 ? at : at + from - text.length));
}

function regexp(interp: Interp, args: Scalar[], refuse: () => never): Scalar {
  const { given, flags, start } = takeOptions(args, REGEXP_OPTIONS);
  const [all, inline, indices] = [given.includes('-all'), given.includes('-inline'), given.includes('-indices')];
  if (args.length < (given.includes('-about') ? 1 : 2)) refuse();
  const [pattern, subject, ...names] = args;
  if (inline && names.length > 0) {
    raise('regexp match variables not allowed when using -inline', 'TCL', 'OPERATION', 'REGEXP', 'MIX_VAR_INLINE');
  }
  const compiled = compileRegexp(`${pattern}`, flags);
  if (given.includes('-about')) return list([compiled.groupCount, '']);
  const text = `${subject}`;
  if (!all && !inline && names.length === 0 && start === 0) return +compiled.test(text);
  const show = (spans: Spans, group: number): Scalar => {
    const [first = -1, end = -1] = [spans[2 * group], spans[2 * group + 1]];
    return indices ? list([first, first < 0 ? -1 : end - 1]) : text.slice(first, end);
  };
  const items: Scalar[] = [];
  let [count, from] = [0, Math.max(toIndex(start, text.length), 0)];
  let last: Spans | undefined;
  do {
    const spans = search(compiled, text, from);
    if (spans === undefined) break;
    count++;
    last = spans;
    for (let group = 0; inline && group <= compiled.groupCount; group++) items.push(show(spans, group));
    from = spans[1] + +(spans[1] === spans[0]);
  } while (all && from < text.length);
  for (let group = 0; last && group < names.length; group++)
    writeVariable(interp.level, names[group], undefined, show(last, group));
  return inline ? list(items) : count;
}

function regsub(interp: Interp, args: Scalar[], refuse: () => never): Scalar {
  const { given, flags, start } = takeOptions(args, REGSUB_OPTIONS);
  if (args.length < 3 || args.length > 4) refuse();
  const [pattern, text, template] = args.map(String);
  const compiled = compileRegexp(pattern, flags);
  const all = given.includes('-all');
  const isPlain = !/[&\\]/.test(template);
  let [result, count, copied] = ['', 0, 0];
  // An empty pattern with a plain replacement goes before each character, and so not at the end.
  const limit = pattern === '' && all && isPlain && start === 0 ? text.length - 1 : text.length;
  for (let from = Math.max(toIndex(start, text.length), 0); from <= limit && (all || count === 0); count++) {
    const spans = search(compiled, text, from);
    if (spans === undefined) break;
    const expand = (symbol: string): string => {
      const group = symbol === '&' ? 0 : Number(symbol[1]);
      return Number.isNaN(group) ? symbol[1] : text.slice(spans[2 * group] ?? 0, spans[2 * group + 1] ?? 0);
    };
    result += text.slice(copied, spans[0]) + (isPlain ? template : template.replace(/&|\\[\d&\\]/g, expand));
    copied = spans[1];
    from = spans[1] + +(spans[1] === spans[0]);
  }
  result += text.slice(copied);
  if (args.length === 3) return result;
  writeVariable(interp.level, args[3], undefined, result);
  return count;
}

export const regexpRows: Rows = {
  regexp: ['?-option ...? exp string ?matchVar? ?subMatchVar ...?', regexp, 0, MANY],
  regsub: ['?-option ...? exp string subSpec ?varName?', regsub, 0, MANY],
};
