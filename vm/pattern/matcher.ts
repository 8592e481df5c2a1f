// The matching engine. It knows no syntax: any pattern language that can be parsed into a tree can use it.
import { splitsCharacter } from '../text/characters.ts';
import { Automaton } from './automaton.ts';
import { Backtracker } from './backtrack.ts';
import { type Dissector, dissector, type Preference } from './dissect.ts';
import { ANY, hasLazyRepeat, isRegular, type Node, repeat, type Spans, sequence } from './tree.ts';

/** Which ends of the text a match must reach. */
export const Anchor = { None: 0, Start: 1, End: 2, Both: 3 } as const;

export class Matcher {
  private readonly regular: boolean;
  /** Where something is lazy the first match in order of preference wins, and not the longest. */
  private readonly lazy: boolean;
  private forwardAutomaton: Automaton | undefined;
  private backwardAutomaton: Automaton | undefined;
  private searchAutomaton: Automaton | undefined;
  private backtracker: Backtracker | undefined;
  private readonly dissectors: Dissector[] = [];

  constructor(
    private readonly tree: Node,
    readonly groupCount: number,
    /** Tcl's rule: laziness only chooses how a match of known extent is divided among its parts. */
    private readonly preference?: Preference,
  ) {
    this.regular = isRegular(tree);
    this.lazy = preference === undefined && hasLazyRepeat(tree);
  }

  /** Whether there is a match at all, which is cheaper to know than where it is. */
  test(subject: string, anchors: number): boolean {
    if (this.regular && anchors === Anchor.Both) return this.forward().matches(subject);
    if (this.regular && anchors === Anchor.None) return this.earliestEnd(subject, 0) >= 0;
    return this.find(subject, 0, anchors, true) !== undefined;
  }

  /** The leftmost match that starts at or after `from`; of those, the longest or the shortest. */
  find(subject: string, from: number, anchors: number, longest: boolean): Spans | undefined {
    if (!this.regular || this.lazy) return this.findByTrial(subject, from, anchors, longest);
    const { length } = subject;
    if (anchors === Anchor.Both && from === 0) {
      return this.forward().matches(subject) ? this.spans(subject, 0, length, longest) : undefined;
    }
    if (anchors & Anchor.End) {
      const start = this.backward().scan(subject, length, from, true);
      return start < 0 || (anchors & Anchor.Start && start > from)
        ? undefined
        : this.spans(subject, start, length, longest);
    }
    const lastStart = anchors & Anchor.Start ? from : this.earliestEnd(subject, from);
    const forward = this.forward();
    for (let start = from; start <= lastStart; start++) {
      const end = forward.scan(subject, start, length, longest);
      if (end >= 0 && !splitsCharacter(subject, start)) return this.spans(subject, start, end, longest);
    }
    return undefined;
  }

  /** The shortest match that ends the text, if an automaton can find it; `false` if it cannot. */
  shortestSuffix(subject: string): Spans | undefined | false {
    if (!this.regular || this.lazy) return false;
    const start = this.backward().scan(subject, subject.length, 0, false);
    return start < 0 ? undefined : this.spans(subject, start, subject.length, true);
  }

  private forward(): Automaton {
    this.forwardAutomaton ??= new Automaton(this.tree);
    return this.forwardAutomaton;
  }

  private backward(): Automaton {
    this.backwardAutomaton ??= new Automaton(this.tree, true);
    return this.backwardAutomaton;
  }

  /** Where the first match to end does so, or -1. One pass, however many starts there are to try. */
  private earliestEnd(subject: string, from: number): number {
    this.searchAutomaton ??= new Automaton(sequence([repeat(ANY, 0, Infinity), this.tree]));
    return this.searchAutomaton.scan(subject, from, subject.length, false);
  }

  private blankSpans(start: number, end: number): Spans {
    const spans = [start, end];
    for (let group = 0; group < this.groupCount; group++) spans.push(-1, -1);
    return spans;
  }

  private spans(subject: string, start: number, end: number, longest: boolean): Spans {
    if (this.groupCount === 0) return [start, end];
    const spans = this.blankSpans(start, end);
    this.dissectors[+longest] ??= dissector(this.tree, this.preference ?? (() => longest));
    this.dissectors[+longest](subject, start, end, spans);
    return spans;
  }

  private findByTrial(subject: string, from: number, anchors: number, longest: boolean): Spans | undefined {
    if (this.regular && this.earliestEnd(subject, from) < 0) return undefined;
    this.backtracker ??= new Backtracker(this.tree);
    const tried = new Set<string>();
    const lastStart = anchors & Anchor.Start ? from : subject.length;
    let best: Spans | undefined;
    const consider = (end: number, spans: Spans): boolean => {
      if (anchors & Anchor.End && end < subject.length) return false;
      if (!best || (longest ? end > best[1] : end < best[1])) best = spans.with(1, end);
      return longest && (this.lazy || end === subject.length);
    };
    for (let start = from; start <= lastStart && !best; start++) {
      if (!splitsCharacter(subject, start))
        this.backtracker.explore(subject, start, this.blankSpans(start, -1), consider, tried);
    }
    return best;
  }
}
