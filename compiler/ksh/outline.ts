// What can be told about a script's commands without running it, for `kornc --check`.
import type { Position } from '../../vm/bytecode/compiler.ts';
import { constantField } from './codegen/fields.ts';
import { type Assignment, type Command, literalText, type Word } from './syntax/tree.ts';
import { walk } from './syntax/walk.ts';

export interface CallSite {
  readonly name: string;
  /** Undefined where an argument is known only at run time. */
  readonly args: readonly (string | undefined)[];
  /** How many of them are sure to be one word each. */
  readonly certain: number;
  readonly position: Position;
}

export interface Outline {
  readonly calls: CallSite[];
  readonly functions: Set<string>;
}

function isOneField(word: Word): boolean {
  if (constantField(word) !== undefined) return true;
  return word.every((part) => {
    if (part.kind === 'parameter' && 'joiner' in part.subject) return part.quoted && part.subject.joiner === '*';
    return part.kind === 'text' ? part.quoted || !/[*?[{(]/.test(part.text) : !('quoted' in part) || part.quoted;
  });
}

function literal(word: Word | Assignment): string | undefined {
  if (Array.isArray(word)) return constantField(word);
  const value = word.value.kind === 'scalar' ? literalText(word.value.word) : undefined;
  return value === undefined ? undefined : `${word.target.name}=${value}`;
}

export function outlineOf(script: Command): Outline {
  const outline: Outline = { calls: [], functions: new Set() };
  walk(script, (node) => {
    const command = node as unknown as Command;
    if (command.kind === 'function') outline.functions.add(command.name);
    if (command.kind !== 'simple') return;
    const [name, ...args] = command.words.map(literal);
    const certain = command.words.slice(1).filter((word) => !Array.isArray(word) || isOneField(word)).length;
    if (name !== undefined) outline.calls.push({ name, args, certain, position: command.position });
  });
  return outline;
}
