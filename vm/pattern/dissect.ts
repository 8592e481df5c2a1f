// Finds what each group matched, once the extent of the whole match is known. As POSIX requires, each part in turn
// takes the longest text that still lets the rest match: a forward automaton says where the part can end, and a
// backward one where the rest can start.
import { codePointAt, unitCount } from '../text/characters.ts';
import { Automaton } from './automaton.ts';
import { hasGroups, type Node, type NodeOf, repeat, type Spans, sequence } from './tree.ts';

/** Records in `spans` the groups of a node that is known to match from `start` to `end`. */
export type Dissector = (subject: string, start: number, end: number, spans: Spans) => void;

/** Whether a part takes the longest text that it can, or else the shortest. */
export type Preference = (node: Node) => boolean;

const ignore: Dissector = () => {};

type Ends = (subject: string, from: number, limit: number) => number[];

function endsOf(node: () => Node, backward: boolean): Ends {
  let automaton: Automaton | undefined;
  return (subject, from, limit) => {
    automaton ??= new Automaton(node(), backward);
    return automaton.ends(subject, from, limit);
  };
}

/** The greatest or least position that is in both an ascending and a descending list. */
function meet(ascending: number[], descending: number[], greatest: boolean): number {
  let found = -1;
  for (let up = ascending.length - 1, down = 0; up >= 0 && down < descending.length; ) {
    if (ascending[up] > descending[down]) up--;
    else if (ascending[up] < descending[down]) down++;
    else if (greatest) return ascending[up];
    else found = ascending[up--];
  }
  return found;
}

function dissectSequence({ items }: NodeOf<'sequence'>, prefers: Preference): Dissector {
  const parts = items.slice(0, items.findLastIndex(hasGroups) + 1).map((item, index) => ({
    isSet: item.kind === 'set',
    longest: prefers(item),
    isLast: index === items.length - 1,
    ends: endsOf(() => item, false),
    restStarts: endsOf(() => sequence(items.slice(index + 1)), true),
    dissect: dissector(item, prefers),
  }));
  return (subject, start, end, spans) => {
    let at = start;
    for (const part of parts) {
      let next = end;
      if (part.isSet) {
        next = at + unitCount(codePointAt(subject, at));
      } else if (!part.isLast) {
        const ends = part.ends(subject, at, end);
        next = ends.length === 1 ? ends[0] : meet(ends, part.restStarts(subject, end, at), part.longest);
      }
      part.dissect(subject, at, next, spans);
      at = next;
    }
  };
}

/** The groups inside a repetition report its last round. */
function dissectRepeat({ body, min, max }: NodeOf<'repeat'>, prefers: Preference): Dissector {
  const roundEnds = endsOf(() => body, false);
  const longest = prefers(body);
  const dissectRound = dissector(body, prefers);
  const restStarts: Ends[] = [];
  const countedRounds = max === Infinity ? Math.max(min, 1) : max;
  return (subject, start, end, spans) => {
    let rest = new Set<number>();
    for (let at = start, round = 1; round <= max; round++) {
      if (round <= countedRounds) {
        restStarts[round] ??= endsOf(() => repeat(body, Math.max(min - round, 0), max - round), true);
        rest = new Set(restStarts[round](subject, end, at));
      }
      const ends = roundEnds(subject, at, end).filter((position) => rest.has(position));
      const next = longest ? ends.at(-1) : (ends.find((position) => position > at) ?? ends[0]);
      if (next === undefined || (next === at && next < end && round > min)) return;
      if (next === end && round >= min) {
        dissectRound(subject, at, end, spans);
        return;
      }
      at = next;
    }
  };
}

export function dissector(node: Node, prefers: Preference): Dissector {
  if (!hasGroups(node)) return ignore;
  switch (node.kind) {
    case 'group': {
      const { body, index } = node;
      const dissectBody = dissector(body, prefers);
      return (subject, start, end, spans) => {
        spans[2 * index] = start;
        spans[2 * index + 1] = end;
        dissectBody(subject, start, end, spans);
      };
    }
    case 'sequence':
      return dissectSequence(node, prefers);
    case 'repeat':
      return dissectRepeat(node, prefers);
    case 'either':
    case 'both': {
      const { items, kind } = node;
      const branches = items.map((item) => ({ ends: endsOf(() => item, false), dissect: dissector(item, prefers) }));
      return (subject, start, end, spans) => {
        for (const branch of branches) {
          if (branch.ends(subject, start, end).at(-1) !== end) continue;
          branch.dissect(subject, start, end, spans);
          if (kind === 'either') return;
        }
      };
    }
    default:
      return ignore;
  }
}
