// Return options: a completion as the dictionary that `catch` gives and `return` takes.
import type { Scalar } from '../value.ts';
import { Code, Completion, quietly, raise } from './completion.ts';
import { Dict, toDict } from './dict.ts';
import { itemsOf, list, toList } from './list.ts';
import { integerOrNothing } from './numbers.ts';

const CODE_NAMES = ['ok', 'error', 'return', 'break', 'continue'];

export function errorCodeOf({ errorCode = 'NONE' }: Completion): Scalar {
  return Array.isArray(errorCode) ? list(errorCode.slice()) : (errorCode as Scalar);
}

export function optionsOf(completion: Completion): Dict {
  const { code, level, options, errorInfo, line, value, stack } = completion;
  const items: Scalar[] = [...(options ?? [])].flat();
  items.push('-code', code, '-level', level);
  if (completion.isError) items.push('-errorstack', list(stack?.slice() ?? []));
  if (code === Code.Error) items.push('-errorcode', errorCodeOf(completion));
  if (completion.isError || (code === Code.Error && errorInfo)) {
    items.push('-errorinfo', errorInfo ?? value, '-errorline', line);
  }
  return Dict.of(items);
}

export function toCode(value: Scalar): Code {
  const code =
    integerOrNothing(value) ?? (CODE_NAMES.includes(`${value}`) ? CODE_NAMES.indexOf(`${value}`) : undefined);
  if (typeof code === 'number' && Math.abs(code) <= 0xffffffff) return code | 0;
  const message = `bad completion code "${value}": must be ok, error, return, break, continue, or an integer`;
  return raise(message, 'TCL', 'RESULT', 'ILLEGAL_CODE');
}

function merge(options: Map<string, Scalar>, pairs: readonly Scalar[]): void {
  for (let at = 0; at + 1 < pairs.length; at += 2) {
    const [key, value] = [`${pairs[at]}`, pairs[at + 1]];
    if (key !== '-options') options.set(key, value);
    else {
      const inner = quietly(() => toDict(value));
      if (!inner)
        raise(`bad -options value: expected dictionary but got "${value}"`, 'TCL', 'RESULT', 'ILLEGAL_OPTIONS');
      merge(options, inner.flat());
    }
  }
}

function listOption(options: Map<string, Scalar>, name: string, code: string): Scalar[] | undefined {
  const value = options.get(name);
  if (value === undefined) return undefined;
  const items = quietly(() => toList(value))?.items.slice();
  return items ?? raise(`bad ${name} value: expected a list but got "${value}"`, 'TCL', 'RESULT', code);
}

/** What `return` raises, given its options and their values in turn. */
export function fromOptions(pairs: readonly Scalar[], value: Scalar): Completion {
  const options = new Map<string, Scalar>();
  merge(options, pairs);
  const completion = new Completion(toCode(options.get('-code') ?? Code.Ok), value);
  const level = integerOrNothing(options.get('-level') ?? 1);
  if (typeof level !== 'number' || level < 0) {
    const message = `bad -level value: expected non-negative integer but got "${options.get('-level')}"`;
    raise(message, 'TCL', 'RESULT', 'ILLEGAL_LEVEL');
  }
  options.delete('-code');
  options.delete('-level');
  listOption(options, '-errorcode', 'ILLEGAL_ERRORCODE');
  const stack = listOption(options, '-errorstack', 'NONLIST_ERRORSTACK');
  if (stack && stack.length % 2 !== 0) {
    const message = `forbidden odd-sized list for -errorstack: "${options.get('-errorstack')}"`;
    raise(message, 'TCL', 'RESULT', 'ODDSIZEDLIST_ERRORSTACK');
  }
  completion.level = completion.code === Code.Return ? level + 1 : level;
  if (completion.code === Code.Return) completion.code = Code.Ok;
  if (options.size > 0) completion.options = options;
  if (completion.code !== Code.Error) return completion;
  completion.errorCode = options.get('-errorcode');
  completion.errorInfo = `${options.get('-errorinfo') ?? ''}` || undefined;
  completion.logged = completion.errorInfo !== undefined;
  completion.line = Number(integerOrNothing(options.get('-errorline') ?? 1) ?? 1);
  completion.stack = stack;
  return completion;
}

/** The result of a completion, which is raised unless it is a plain success. */
export function resume(completion: Completion): Scalar {
  if (completion.seen === Code.Ok) return completion.value;
  completion.logged = completion.errorInfo !== undefined;
  throw completion;
}

/** Notes that a handler of `try` has failed while it dealt with `earlier`. */
export function interrupt(completion: Completion, earlier: Completion): void {
  if (completion.isError) completion.options = new Map(completion.options).set('-during', optionsOf(earlier));
}

/** Whether a handler for `code`, and for error codes that start with `pattern`, takes a completion. */
export function handles(completion: Completion, code: Code, pattern: Scalar): boolean {
  if (completion.seen !== code) return false;
  const actual = pattern === '' ? [] : itemsOf(errorCodeOf(completion));
  return itemsOf(pattern).every((word, index) => index < actual.length && `${word}` === `${actual[index]}`);
}
