// ksh's %(...) sub-pattern, which matches balanced brackets: %({}[]Q"E\) lists pairs, quotes and an escape.
import type { Node } from './tree.ts';

type Role = 'close' | 'quote' | 'literal' | 'escape' | 'delimiter' | 'terminator' | 'separator';

const ROLE_LETTERS: Readonly<Record<string, Role>> = {
  D: 'delimiter',
  E: 'escape',
  L: 'literal',
  Q: 'quote',
  S: 'separator',
  T: 'terminator',
};

interface Rules {
  readonly closers: Map<string, string>;
  readonly roles: Map<string, Role>;
}

/** Where the group that opens at `start` ends, or -1. */
function balancedEnd({ closers, roles }: Rules, subject: string, start: number): number {
  const open = [subject[start]];
  for (let at = start + 1; at < subject.length; at++) {
    const character = subject[at];
    const role = roles.get(character);
    const innermost = open[open.length - 1];
    const within = roles.get(innermost);
    if (character === closers.get(innermost)) {
      open.pop();
      if (open.length === 0) return at + 1;
    } else if (role === 'terminator') return -1;
    else if (role === 'escape' && within !== 'literal') at++;
    else if (within === 'quote' || within === 'literal') continue;
    else if (closers.has(character)) open.push(character);
    else if (role === 'close' || role === 'delimiter') return -1;
  }
  return -1;
}

/** Parses the text after `%(`. Gives the node and the index after the closing parenthesis, unless it is malformed. */
export function parseNesting(text: string, start: number): { node: Node; end: number } | undefined {
  const rules: Rules = { closers: new Map(), roles: new Map() };
  let at = start;
  let depth = 1;
  const take = (counted: boolean): string | undefined => {
    const quoted = text[at] === '\\';
    if (quoted) at++;
    else if (counted && text[at] === '(') depth++;
    else if (counted && text[at] === ')') depth--;
    return text[at++];
  };
  for (let first = take(true); depth > 0; first = take(true)) {
    if (first === undefined) return undefined;
    const role = ROLE_LETTERS[first];
    const second = take(role === undefined);
    if (second === undefined || depth === 0 || (!role && /\w/.test(first))) return undefined;
    if (!role) rules.closers.set(first, second);
    else if (role === 'quote' || role === 'literal') rules.closers.set(second, second);
    rules.roles.set(second, role ?? 'close');
  }
  // Only the first pair may be the outermost one.
  const outermost = /\w/.test(text[start]) ? undefined : rules.closers.keys().next().value;
  const opens = (character: string) =>
    outermost === undefined ? rules.closers.has(character) : character === outermost;
  const end = (subject: string, from: number) => (opens(subject[from]) ? balancedEnd(rules, subject, from) : -1);
  return { node: { kind: 'scanner', end }, end: at };
}
