// The holes of a `$` template or a Tk binding. Each is parsed as a mark in the text and then becomes a quoted reference
// to a variable of its own, so that no value ever meets the parser.
import type { Holes } from '../../vm/bytecode/compiler.ts';
import { NUMERIC_TESTS } from '../../vm/bytecode/tests.ts';
import type { Command, Part, Reference, Word } from './syntax/tree.ts';
import { type Node, walk } from './syntax/walk.ts';

/** Unicode keeps these two characters out of all text, for uses such as this. */
const MARK = /\ufdd0(\d+)\ufdd1/;

export const markFor = (hole: number): string => `\ufdd0${hole}\ufdd1`;

type Path = readonly (readonly [holder: Node, key: string])[];

function evaluates({ kind, operator }: Node, key: string): boolean {
  if (kind === 'binary') return NUMERIC_TESTS.has(operator as string);
  return kind === 'arithmetic' || kind === 'slice' || key === 'range' || (kind === 'count' && key !== 'body');
}

/** Looks outwards from a word, as far as the command that holds it. */
function evaluationAt(path: Path): { array?: string } | undefined {
  const own = path.slice(path.findLastIndex(([holder]) => 'position' in holder));
  if (own.some(([holder, key]) => evaluates(holder, key))) return {};
  const at = own.findLastIndex(([holder, key]) => key === 'subscript' && !holder.namesMember);
  const { name, selectors } = (own[at - 2]?.[0] ?? {}) as Partial<Reference>;
  if (at < 0 || name === undefined) return undefined;
  const before = selectors?.slice(0, Number(own[at - 1][1])) ?? [];
  return { array: [name, ...before.map((selector) => ('member' in selector ? selector.member : ''))].join('.') };
}

/** Changes the tree in place. */
export function openHoles(script: Command): Holes {
  const holes: Holes = { variables: new Map(), evaluated: [] };
  const partFor = (hole: number, inQuotes: boolean, path: Path): Part => {
    const evaluation = evaluationAt(path);
    if (evaluation) holes.evaluated.push({ hole, ...evaluation });
    const joined = inQuotes || evaluation !== undefined;
    const reference = { name: `value ${hole + 1}${joined ? '' : ' as words'}`, selectors: [] };
    holes.variables.set(reference.name, { hole, joined });
    const subject = joined
      ? ({ kind: 'variable', reference } as const)
      : ({ kind: 'elements', reference, joiner: '@' } as const);
    return { kind: 'parameter', subject, source: reference.name, quoted: true };
  };
  walk(script, (node, path) => {
    if (!Array.isArray(node) || !node.some((part) => part?.kind === 'text' && MARK.test(part.text))) return;
    const word = node as Word;
    const parts = word.flatMap((part): Part[] => {
      if (part.kind !== 'text' || !MARK.test(part.text)) return [part];
      return part.text.split(MARK).flatMap((piece, index): Part[] => {
        if (index % 2 === 1) return [partFor(Number(piece), part.quoted, path)];
        return piece === '' ? [] : [{ ...part, text: piece }];
      });
    });
    word.splice(0, word.length, ...parts);
  });
  return holes;
}
