// The syntax tree that every pattern language is parsed into, and that the matching engine runs.
import {
  CHARACTER_CLASSES,
  type CharacterTest,
  codePointAt,
  codePointBefore,
  toLower,
  toUpper,
} from '../text/characters.ts';

/** Start and end offsets of the whole match and then of each group; -1 for a group that took no part. */
export type Spans = number[];

export type Node =
  | { readonly kind: 'set'; readonly test: CharacterTest }
  | { readonly kind: 'sequence'; readonly items: readonly Node[] }
  | { readonly kind: 'either' | 'both'; readonly items: readonly Node[] }
  | { readonly kind: 'repeat'; readonly body: Node; readonly min: number; readonly max: number; readonly lazy: boolean }
  | { readonly kind: 'group'; readonly body: Node; readonly index: number }
  | { readonly kind: 'not' | 'atomic'; readonly body: Node }
  | { readonly kind: 'look'; readonly body: Node; readonly behind: boolean; readonly negated: boolean }
  | { readonly kind: 'boundary'; readonly contexts: Contexts }
  | { readonly kind: 'backReference'; readonly index: number; readonly ignoreCase: boolean }
  /** Text that only code can recognise: `end` gives where it ends, or -1. */
  | { readonly kind: 'scanner'; readonly end: (subject: string, start: number) => number };

export type NodeOf<Kind> = Node & { readonly kind: Kind };

/** What lies on one side of a position, as far as a boundary can tell. */
export const Side = { Edge: 0, Newline: 1, Word: 2, Other: 3 } as const;

/** A set of positions, described by their two sides: bit `4 * before + after`. */
export type Contexts = number;

export const ALL_CONTEXTS = 0xffff;

export function contextsWhere(holds: (before: number, after: number) => boolean): Contexts {
  let contexts = 0;
  for (let bit = 0; bit < 16; bit++) if (holds(bit >> 2, bit & 3)) contexts |= 1 << bit;
  return contexts;
}

export function hasContext(contexts: Contexts, before: number, after: number): boolean {
  return ((contexts >> (4 * before + after)) & 1) === 1;
}

export function sideOf(codePoint: number): number {
  return codePoint === 10 ? Side.Newline : CHARACTER_CLASSES.word(codePoint) ? Side.Word : Side.Other;
}

export function sideBefore(subject: string, index: number): number {
  return index === 0 ? Side.Edge : sideOf(codePointBefore(subject, index));
}

export function sideAfter(subject: string, index: number): number {
  return index === subject.length ? Side.Edge : sideOf(codePointAt(subject, index));
}

export function boundary(holds: (before: number, after: number) => boolean): Node {
  return { kind: 'boundary', contexts: contextsWhere(holds) };
}

export const ANY: Node = { kind: 'set', test: () => true };
export const NOTHING: Node = { kind: 'either', items: [] };

export function ignoringCase(test: CharacterTest): CharacterTest {
  return (codePoint) => test(codePoint) || test(toLower(codePoint)) || test(toUpper(codePoint));
}

export function character(literal: number, ignoreCase: boolean): Node {
  if (!ignoreCase) return { kind: 'set', test: (codePoint) => codePoint === literal };
  const upper = toUpper(literal);
  return { kind: 'set', test: (codePoint) => toUpper(codePoint) === upper };
}

export function sequence(items: readonly Node[]): Node {
  return items.length === 1 ? items[0] : { kind: 'sequence', items };
}

export function repeat(body: Node, min: number, max: number, lazy = false): Node {
  return { kind: 'repeat', body, min, max, lazy };
}

/** Whether `node` or anything inside it passes `test`. */
export function contains(node: Node, test: (node: Node) => boolean): boolean {
  if (test(node)) return true;
  return 'body' in node
    ? contains(node.body, test)
    : 'items' in node && node.items.some((item) => contains(item, test));
}

export function hasGroups(node: Node): boolean {
  return contains(node, ({ kind }) => kind === 'group');
}

export function hasLazyRepeat(node: Node): boolean {
  return contains(node, (part) => part.kind === 'repeat' && part.lazy);
}

/** Whether a finite automaton can recognise `node`. */
export function isRegular(node: Node): boolean {
  return !contains(
    node,
    ({ kind }) => kind === 'backReference' || kind === 'scanner' || kind === 'look' || kind === 'atomic',
  );
}
