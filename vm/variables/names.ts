// Finds the variable that a name or subscript, given at run time, stands for.
import { evaluate } from '../arithmetic/evaluate.ts';
import { toInteger } from '../arithmetic/operators.ts';
import { fail } from '../errors.ts';
import { FrameKind } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { endOfSubscript, IDENTIFIER, isIdentifier, unquoteSubscript } from '../text/names.ts';
import { type Scalar, toText } from '../value.ts';
import type { Scope } from './scope.ts';
import { elementAt, MAX_INDEX, member, resolve } from './structure.ts';
import { type Container, Flag, type Variable, type Vector } from './variable.ts';

const BASE = new RegExp(`^\\.?${IDENTIFIER}`);
const MEMBER = new RegExp(`\\.(${IDENTIFIER})|\\.?(?=\\[)|\\.$`, 'y');

/** The index that a subscript means in an indexed array. A negative one counts from the end. */
export function indexOf(task: Task, array: Variable, subscript: Scalar): number {
  const ordinal = typeof subscript === 'string' ? array.owner.traits.subscripts?.indexOf(subscript) : undefined;
  let index = ordinal !== undefined && ordinal >= 0 ? ordinal : Number(toInteger(evaluate(task, subscript)));
  if (index < 0) index += (array.array as Vector | undefined)?.items.length ?? Number(array.isSet);
  return index >= 0 && index <= MAX_INDEX ? index : fail(`${array.fullName}: subscript out of range`);
}

export function element(task: Task, start: Variable, subscript: Scalar): Variable {
  if ((start.flags & Flag.IndirectRead) === Flag.Array && start.parent === undefined) {
    const elements = start.value as Container;
    const found = elements.associative
      ? elements.get(toText(subscript))
      : typeof subscript === 'number' && subscript >= 0 && elements.get(subscript);
    if (found) return found;
  }
  return anyElement(task, start, subscript);
}

function anyElement(task: Task, start: Variable, subscript: Scalar): Variable {
  const array =
    start.flags & (Flag.Reference | Flag.Shadow | Flag.Hooked) || start.parent
      ? resolve(task, start, start.key === 0)
      : start;
  return elementAt(task, array, array.array?.associative ? toText(subscript) : indexOf(task, array, subscript));
}

export interface ParsedName {
  base: string;
  selectors: ({ member: string } | { subscript: string })[];
  /** What follows the name, such as `=value`. */
  rest: string;
}

export function parseName(text: string): ParsedName | undefined {
  const base = BASE.exec(text)?.[0];
  if (base === undefined) return undefined;
  const selectors: ParsedName['selectors'] = [];
  for (let at = base.length; ; ) {
    MEMBER.lastIndex = at;
    const match = MEMBER.exec(text);
    if (match === null) return { base, selectors, rest: text.slice(at) };
    at += match[0].length;
    if (match[1] !== undefined) {
      selectors.push({ member: match[1] });
    } else if (text[at] === '[') {
      const end = endOfSubscript(text, at);
      if (end < 0) return undefined;
      const subscript = text.slice(at + 1, end);
      selectors.push(match[0] === '.' ? { member: unquoteSubscript(subscript) } : { subscript });
      at = end + 1;
    }
  }
}

export function select(task: Task, base: Variable, selectors: ParsedName['selectors']): Variable {
  let variable = base;
  for (const selector of selectors) {
    if ('member' in selector) variable = member(task, variable, selector.member);
    else if (!/^[@*]$/.test(selector.subscript))
      variable = element(task, variable, expandSubscript(task, variable, selector.subscript));
  }
  return variable;
}

/** As in ksh93, `unset 'a[$i]'` expands the parameter, unless that text is itself a key. It runs no command. */
function expandSubscript(task: Task, array: Variable, text: string): string {
  const { array: elements } = resolve(task, array);
  if (elements?.associative && elements.get(text)) return text;
  if (!/^"?\$(\w+|\{\w+\})"?$/.test(text)) return unquoteSubscript(text);
  return task.machine.expand(task, text.replaceAll('"', ''));
}

/** The variable that `text` names, which may be a nameref; nothing if it is no name. */
export function findVariable(task: Task, text: string, scope: Scope = task.scope): Variable | undefined {
  if (isIdentifier(text)) return scope.lookup(text);
  const parsed = parseName(text);
  return parsed?.rest === '' ? select(task, scope.lookup(parsed.base), parsed.selectors) : undefined;
}

export function lookup(task: Task, text: string, scope?: Scope): Variable {
  return findVariable(task, text, scope) ?? fail(`${text}: invalid variable name`);
}

/**
 * The variable that `text` names, for `taker` to refer to. Scoping is static, but a name that came as an argument
 * means what it meant to the caller, and to that one's caller if it was passed on.
 */
export function lookupFromCaller(task: Task, taker: Variable, text: string): Variable {
  const base = parseName(text)?.base ?? text;
  let { scope } = task;
  for (let frame = task.code; frame && scope.caller; frame = frame.outer) {
    if (frame.kind !== FrameKind.Function) continue;
    const passed = frame.invocation.original.some(
      (argument) => argument.startsWith(base) && !/\w/.test(argument[base.length] ?? ''),
    );
    const own = scope.local(base);
    const isFirst = scope === task.scope;
    if (own ? own !== taker && !(passed && isFirst && scope.caller.lookup(base).exists) : !passed && !isFirst) break;
    scope = scope.caller;
  }
  return lookup(task, text, scope);
}

export function bindReference(task: Task, reference: Variable, text: string): void {
  const named = lookupFromCaller(task, reference, text);
  for (
    let link: Variable | undefined = named;
    link;
    link = link.flags & Flag.Reference ? (link.value as Variable) : link.parent
  ) {
    if (link === reference) fail(`${reference.fullName}: invalid self reference`);
  }
  const target = resolve(task, named, named.key === 0);
  task.versions.touch(reference);
  reference.flags = (reference.flags & (Flag.Identity | Flag.Export | Flag.Readonly)) | Flag.Reference;
  reference.value = target;
}
