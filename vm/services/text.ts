// The operators of `${...}` that work on text, and quoting for patterns.
import { posix } from '../../native/posix/index.ts';
import { toInteger } from '../arithmetic/operators.ts';
import { inBytes, matches, patternFor } from '../expansion/matching.ts';
import { characters } from '../locale.ts';
import { type Pattern, quotePattern, quoteRegex, type Spans } from '../pattern/index.ts';
import { Block, FrameKind } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { fromByteForm, toByteForm } from '../text/bytes.ts';
import { codePointAt, unitCount } from '../text/characters.ts';
import { quoteSubscript } from '../text/names.ts';
import { type Numeric, type Scalar, toText } from '../value.ts';
import { assign, readText, setting } from '../variables/access.ts';
import { changeCase } from '../variables/attributes.ts';
import { type Expansion, isList } from './parameters.ts';
import type { Services } from './types.ts';

interface Replacement {
  readonly operator: string;
  readonly text: Scalar | Block;
}

function each(value: Expansion, change: (text: string) => string): Expansion {
  return isList(value) ? value.map((item) => change(toText(item))) : change(toText(value ?? ''));
}

function strip(task: Task, subject: string, source: string, operator: string): string {
  const bytes = inBytes(task, subject);
  const text = bytes ? toByteForm(subject) : subject;
  const pattern = patternFor(source, bytes);
  const fromStart = operator[0] === '#';
  const spans = fromStart ? pattern.prefix(text, operator.length === 2) : pattern.suffix(text, operator.length === 2);
  task.lastMatch = spans && { text, spans: [spans] };
  if (spans === undefined) return subject;
  const rest = fromStart ? text.slice(spans[1]) : text.slice(0, spans[0]);
  return bytes ? fromByteForm(rest) : rest;
}

function occurrences(pattern: Pattern, text: string, operator: string): Spans[] {
  if (operator !== '//') {
    const spans =
      operator === '/'
        ? pattern.search(text, 0)
        : operator === '/#'
          ? pattern.prefix(text, true)
          : pattern.suffix(text, true);
    return spans ? [spans] : [];
  }
  const found: Spans[] = [];
  for (let from = 0, lastEnd = -1; ; ) {
    const spans = pattern.search(text, from);
    if (spans === undefined) return found;
    // An empty match does not count where the last one ended, and the search then moves on by one character.
    const end = spans[1];
    if (end !== lastEnd) found.push(spans);
    if (end === text.length) return found;
    from = end > from ? end : end + unitCount(codePointAt(text, end));
    lastEnd = end;
  }
}

/** Fills in `\0` to `\9`. */
function withGroups(replacement: string, text: string, spans: Spans): string {
  if (!replacement.includes('\\')) return replacement;
  return replacement.replace(/\\([\\\d])/g, (_, name: string) => {
    const start = spans[Number(name) * 2];
    return name === '\\' ? name : (start ?? -1) < 0 ? '' : text.slice(start, spans[Number(name) * 2 + 1]);
  });
}

function replace(task: Task, subject: string, source: string, { operator, text: replacement }: Replacement): string {
  if (source === '' && !/[#%]/.test(operator)) return subject;
  const bytes = inBytes(task, subject);
  const text = bytes ? toByteForm(subject) : subject;
  const found = occurrences(patternFor(source, bytes), text, operator);
  let [result, done] = ['', 0];
  for (const spans of found) {
    if (replacement instanceof Block) task.lastMatch = { text, spans: [spans] };
    const given =
      replacement instanceof Block ? (task.runNested(replacement.frame(task, FrameKind.Block)) as Scalar) : replacement;
    result += text.slice(done, spans[0]) + withGroups(toText(given), text, spans);
    done = spans[1];
  }
  task.lastMatch = found.length > 0 ? { text, spans: found } : undefined;
  return bytes ? fromByteForm(result + text.slice(done)) : result + text.slice(done);
}

/** The disciplines of `.sh.tilde` can give any `~name` a meaning. */
function customTilde(task: Task, text: string): string | undefined {
  const variable = task.globals.get('.sh').members?.get('tilde');
  if (!variable?.traits.functions?.size || task.discipline?.variable === variable) return undefined;
  assign(task, variable, text);
  const result = readText(task, variable);
  return result === text ? undefined : result || undefined;
}

export const textServices = {
  Length: (task, value: Expansion) => (isList(value) ? value.length : characters(task, toText(value ?? '')).length),

  Strip: (task, value: Expansion, pattern: Scalar, operator: string) =>
    typeof value === 'string'
      ? strip(task, value, toText(pattern), operator)
      : each(value, (text) => strip(task, text, toText(pattern), operator)),

  Replacement: (_, operator: string, text: Scalar | Block): Replacement => ({ operator, text }),

  Replace: (task, value: Expansion, pattern: Scalar, replacement: Replacement) =>
    each(value, (text) => replace(task, text, toText(pattern), replacement)),

  Substring(task, value: Expansion, offset: Numeric, length: Numeric | undefined): Expansion {
    const whole = isList(value) ? value : characters(task, toText(value ?? ''));
    const from = Number(toInteger(offset));
    const start = from < 0 ? Math.max(from + whole.length, 0) : from;
    return whole.slice(start, length === undefined ? whole.length : start + Math.max(Number(toInteger(length)), 0));
  },

  ChangeCase: (task, value: Expansion, pattern: Scalar, operator: string) =>
    each(value, (text) =>
      text.replace(operator.length === 2 ? /./gsu : /^./su, (character) =>
        pattern === '' || matches(task, character, toText(pattern))
          ? changeCase(task, character, operator[0] === '^')
          : character,
      ),
    ),

  Tilde(task, user: string, beforeSlash: number): string {
    const custom = customTilde(task, `~${user}`);
    if (custom !== undefined) return custom;
    if (user === '+') return setting(task, 'PWD') ?? task.directory.path;
    if (user === '-') return setting(task, 'OLDPWD') ?? '~-';
    const home = user === '' ? setting(task, 'HOME') : undefined;
    const directory = home ?? posix().homeOf(user) ?? `~${user}`;
    return directory === '/' && beforeSlash ? '' : directory;
  },

  QuoteRegex: (_, value: Scalar) => quoteRegex(toText(value)),
  QuotePattern: (_, value: Scalar) => quotePattern(toText(value)),
  QuoteReplacement: (_, value: Scalar) => toText(value).replaceAll('\\', '\\\\'),
  QuoteSubscript: (_, value: Scalar) => quoteSubscript(toText(value)),
} satisfies Services;
