// Matching by trial, for what an automaton cannot do: back-references, look-around, nesting and lazy repetition.
// No choice is tried twice from the same position in the same circumstances, so the time stays polynomial.
import { splitsCharacter, unitCount } from '../text/characters.ts';
import { Automaton } from './automaton.ts';
import {
  contains,
  hasContext,
  hasGroups,
  hasLazyRepeat,
  isRegular,
  type Node,
  type NodeOf,
  type Spans,
  sideAfter,
  sideBefore,
} from './tree.ts';

/** What remains to be matched: `node`, of which `done` items or rounds are behind us, and then `next`. */
interface Goal {
  readonly node: Node;
  readonly done: number;
  /** Where the current round of a repetition, or the body of a group, began. */
  readonly mark: number;
  readonly next: Goal | undefined;
}

interface Thread {
  readonly goal: Goal | undefined;
  readonly at: number;
  readonly spans: Spans;
}

/** Is given each way of matching, best first, and returns true to see no more. */
type Visitor = (end: number, spans: Spans) => boolean;

function begin(node: Node, next: Goal | undefined): Goal {
  return { node, done: 0, mark: -1, next };
}

export class Backtracker {
  private readonly ids = new Map<Node, number>();
  /** The parts that can be left to an automaton, because only their extent matters. */
  private readonly automata = new Map<Node, Automaton | undefined>();
  private readonly referenced = new Set<number>();

  constructor(private readonly tree: Node) {
    contains(tree, (node) => {
      this.ids.set(node, this.ids.size);
      if (node.kind === 'backReference') this.referenced.add(node.index);
      return false;
    });
  }

  /** Visits the matches at `start`. Calls that share `tried` skip what an earlier one has explored. */
  explore(
    subject: string,
    start: number,
    spans: Spans,
    visit: Visitor,
    tried = new Set<string>(),
    root = this.tree,
  ): void {
    const pending: Thread[] = [{ goal: begin(root, undefined), at: start, spans }];
    for (let thread = pending.pop(); thread; thread = pending.pop()) {
      const { goal } = thread;
      if (!goal) {
        if (visit(thread.at, thread.spans)) return;
        continue;
      }
      if (goal.node.kind === 'repeat' || goal.node.kind === 'either' || goal.node.kind === 'not') {
        const key = this.circumstances(goal, thread);
        if (tried.has(key)) continue;
        tried.add(key);
      }
      const successors = this.advance(subject, goal, thread);
      for (let index = successors.length - 1; index >= 0; index--) pending.push(successors[index]);
    }
  }

  /** Everything on which the outcome of a thread depends. */
  private circumstances(goal: Goal, { at, spans }: Thread): string {
    let key = `${this.ids.get(goal.node)}@${at}`;
    for (let outer: Goal | undefined = goal; outer; outer = outer.next) {
      const { node, done, mark } = outer;
      if (node.kind === 'repeat')
        key += ` ${node.max === Infinity ? Math.min(done, node.min) : done}${mark === at ? '=' : ''}`;
      else if (node.kind === 'group' && this.referenced.has(node.index)) key += ` ${mark}`;
    }
    for (const index of this.referenced) key += ` ${spans[2 * index]}-${spans[2 * index + 1]}`;
    return key;
  }

  private automatonFor(node: Node): Automaton | undefined {
    if (!this.automata.has(node)) {
      const plain = node.kind !== 'set' && isRegular(node) && !hasGroups(node) && !hasLazyRepeat(node);
      this.automata.set(node, plain ? new Automaton(node) : undefined);
    }
    return this.automata.get(node);
  }

  /** The ends of the matches of `node` at `start`, best first, each with the spans of its best match. */
  private outcomes(subject: string, node: Node, start: number, spans: Spans, firstOnly = false): Map<number, Spans> {
    const outcomes = new Map<number, Spans>();
    const record: Visitor = (end, found) => {
      if (!outcomes.has(end)) outcomes.set(end, found);
      return firstOnly;
    };
    this.explore(subject, start, spans, record, new Set(), node);
    return outcomes;
  }

  /** The threads that follow from one step towards `goal`, best first. */
  private advance(subject: string, goal: Goal, { at, spans }: Thread): Thread[] {
    const { node, done, next } = goal;
    const endingAt = (end: number, found = spans): Thread => ({ goal: next, at: end, spans: found });
    const automaton = this.automatonFor(node);
    if (automaton)
      return automaton
        .ends(subject, at, subject.length)
        .reverse()
        .map((end) => endingAt(end));
    switch (node.kind) {
      case 'set': {
        const codePoint = subject.codePointAt(at);
        return codePoint !== undefined && node.test(codePoint) ? [endingAt(at + unitCount(codePoint))] : [];
      }
      case 'sequence': {
        const rest = done + 1 < node.items.length ? { ...goal, done: done + 1 } : next;
        return [{ goal: begin(node.items[done], rest), at, spans }];
      }
      case 'either':
        return node.items.map((item) => ({ goal: begin(item, next), at, spans }));
      case 'repeat': {
        const canStop = done >= node.min;
        const canGoOn = done < node.max && !(canStop && goal.mark === at);
        const another = { goal: begin(node.body, { node, done: done + 1, mark: at, next }), at, spans };
        const threads = [...(canGoOn ? [another] : []), ...(canStop ? [endingAt(at)] : [])];
        return node.lazy ? threads.reverse() : threads;
      }
      case 'group':
        // Trial alone would favour the last bracket that `*%(())` can find, and not the longest text.
        if (done === 0 && contains(node, ({ kind }) => kind === 'scanner') && !hasLazyRepeat(this.tree)) {
          return [...this.outcomes(subject, node.body, at, spans)]
            .sort(([left], [right]) => right - left)
            .map(([end, found]) => endingAt(end, found.toSpliced(2 * node.index, 2, at, end)));
        }
        if (done === 0) return [{ goal: begin(node.body, { node, done: 1, mark: at, next }), at, spans }];
        return [endingAt(at, spans.toSpliced(2 * node.index, 2, goal.mark, at))];
      case 'both': {
        let threads = [...this.outcomes(subject, node.items[0], at, spans)];
        for (const item of node.items.slice(1)) {
          threads = threads.flatMap(([end, found]) =>
            [...this.outcomes(subject, item, at, found)].filter(([other]) => other === end),
          );
        }
        return threads.map(([end, found]) => endingAt(end, found));
      }
      case 'not': {
        const excluded = this.outcomes(subject, node.body, at, spans);
        const threads: Thread[] = [];
        for (let end = subject.length; end >= at; end--) {
          if (!excluded.has(end) && !splitsCharacter(subject, end)) threads.push(endingAt(end));
        }
        return threads;
      }
      case 'atomic':
        return [...this.outcomes(subject, node.body, at, spans, true)].map(([end, found]) => endingAt(end, found));
      case 'look': {
        const found = this.look(subject, node, at, spans);
        return (found === undefined) === node.negated ? [endingAt(at, found)] : [];
      }
      case 'boundary':
        return hasContext(node.contexts, sideBefore(subject, at), sideAfter(subject, at)) ? [endingAt(at)] : [];
      case 'backReference':
      case 'scanner': {
        const end = node.kind === 'scanner' ? node.end(subject, at) : referenceEnd(subject, node, at, spans);
        return end < 0 ? [] : [endingAt(end)];
      }
    }
  }

  private look(subject: string, { body, behind }: NodeOf<'look'>, at: number, spans: Spans): Spans | undefined {
    if (!behind) return this.outcomes(subject, body, at, spans, true).values().next().value;
    for (let start = at; start >= 0; start--) {
      const found = this.outcomes(subject, body, start, spans).get(at);
      if (found) return found;
    }
    return undefined;
  }
}

function referenceEnd(
  subject: string,
  { index, ignoreCase }: NodeOf<'backReference'>,
  at: number,
  spans: Spans,
): number {
  if (spans[2 * index] < 0) return -1;
  const wanted = subject.slice(spans[2 * index], spans[2 * index + 1]);
  const found = subject.slice(at, at + wanted.length);
  return found === wanted || (ignoreCase && found.toUpperCase() === wanted.toUpperCase()) ? at + wanted.length : -1;
}
