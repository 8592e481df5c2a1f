// Puts what was read into variables.
import { ScriptSyntaxError } from '../../../vm/bytecode/compiler.ts';
import { ScriptError } from '../../../vm/errors.ts';
import { report, SYNTAX_STATUS, syntaxError } from '../../../vm/messages.ts';
import { CodeFrame, FrameKind, type Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { encode } from '../../../vm/text/bytes.ts';
import { isIdentifier } from '../../../vm/text/names.ts';
import { assign, checkWritable } from '../../../vm/variables/access.ts';
import { changeAttributes } from '../../../vm/variables/declare.ts';
import { findVariable, lookup } from '../../../vm/variables/names.ts';
import { attach, clear, elementAt, makeArray, resolve } from '../../../vm/variables/structure.ts';
import { Flag, type Variable } from '../../../vm/variables/variable.ts';
import type { ReadOptions } from './options.ts';
import { CompoundScanner } from './records.ts';

/** The variable that a name means under --local or --global, or nothing if it is no name. */
export function findTarget(task: Task, name: string, { local, global }: ReadOptions): Variable | undefined {
  if (!(local || global) || !isIdentifier(name)) return findVariable(task, name);
  return local ? task.scope.declare(name) : task.scope.outer(name);
}

export function isBinary(task: Task, variable: Variable): boolean {
  return (resolve(task, variable).owner.flags & Flag.Binary) !== 0;
}

function storeText(task: Task, variable: Variable, text: string): void {
  const binary = variable.flags & Flag.IndirectWrite && isBinary(task, variable);
  assign(task, variable, binary ? encode(text).toString('base64') : text);
}

function storeArray(task: Task, named: Variable, fields: readonly string[]): void {
  const resolved = resolve(task, named, true);
  checkWritable(task, resolved);
  const variable = attach(task, resolved);
  clear(task, variable);
  makeArray(task, variable, false);
  for (const [index, field] of fields.entries()) storeText(task, elementAt(task, variable, index), field);
}

/**
 * Gives each variable its field, or its list of them. One that refuses does not stop the rest. Tells whether all took
 * theirs.
 */
export function storeAll(
  task: Task,
  variables: readonly Variable[],
  values: readonly (string | readonly string[])[],
): boolean {
  let stored = true;
  for (let index = 0; index < variables.length; index++) {
    const value = index < values.length ? values[index] : '';
    try {
      if (typeof value === 'string') storeText(task, variables[index], value);
      else storeArray(task, variables[index], value);
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      report(task, error, 'read');
      stored = false;
    }
  }
  return stored;
}

export function changeExport(task: Task, variables: readonly Variable[], exported: boolean): void {
  const change = { add: exported ? Flag.Export : 0, remove: exported ? 0 : Flag.Export, traits: {} };
  for (const variable of variables) changeAttributes(task, resolve(task, variable, true), change);
}

/** A compound value is shell text, and is assigned by running it. A lone word is a value too; nothing else is run. */
export function* storeCompound(task: Task, name: string, text: string): Steps<void> {
  if (/^\s*[\w.,:/+-]+\s*$/.test(text)) {
    assign(task, lookup(task, name), text.trim());
    return;
  }
  const scanner = new CompoundScanner();
  const lines = text.split('\n');
  for (const line of lines) scanner.continues(line);
  if (scanner.stray || !scanner.complete)
    throw new ScriptError('syntax error: a compound value in parentheses is expected', SYNTAX_STATUS);
  const value = lines.slice(lines.findIndex((line) => /^[\s;]*\(/.test(line))).join('\n');
  try {
    yield CodeFrame.within(task, FrameKind.Eval, task.machine.compile(`${name}=${value.slice(value.indexOf('('))}`));
  } catch (error) {
    throw error instanceof ScriptSyntaxError ? syntaxError(error) : error;
  }
}
