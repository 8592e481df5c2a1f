import { codePointAt, codePointBefore, unitCount } from '../text/characters.ts';
import { ANYTHING, NEVER, type Term, Terms } from './terms.ts';
import { contains, type Node, Side, sideAfter, sideBefore, sideOf } from './tree.ts';

// The states that every automaton has. In the table, UNKNOWN marks a move that has not been worked out yet.
const UNKNOWN = 0;
const DEAD = 1;
const ACCEPT_ALL = 2;

const ASCII = 128;
const CODE_POINTS = 0x110000;
const ALL_SIDES = 0xf;

/** Past these sizes an automaton starts afresh, so that its memory is bounded whatever the input. */
const MAX_STATES = 2048;
const MAX_WIDE_MOVES = 65536;

/**
 * A deterministic automaton for a regular node, built as the input calls for its states. It reads each character
 * once, from left to right or, if `backward`, from right to left.
 */
export class Automaton {
  private readonly algebra = new Terms();
  private readonly root: Term;
  /** Whether the pattern has boundaries, so that a state must remember what kind of character came last. */
  private readonly contextual: boolean;
  private moves = new Uint16Array(0);
  private readonly wideMoves = new Map<number, number>();
  private readonly stateOf = new Map<number, number>();
  private states: { term: Term; side: number }[] = [];
  /** For each state, a bit for each kind of next character before which it accepts. */
  private accepts: number[] = [];
  private starts: number[] = [];

  constructor(
    node: Node,
    private readonly backward = false,
  ) {
    this.root = this.algebra.fromNode(node, backward);
    this.contextual = contains(node, ({ kind }) => kind === 'boundary');
    this.reset();
  }

  /** Whether a forward automaton matches the whole of `subject`. */
  matches(subject: string): boolean {
    let state = this.starts[Side.Edge];
    let moves = this.moves;
    for (let at = 0; at < subject.length && state > ACCEPT_ALL; at++) {
      const unit = subject.charCodeAt(at);
      const next = unit < ASCII ? moves[state * ASCII + unit] : UNKNOWN;
      if (next !== UNKNOWN) {
        state = next;
      } else {
        const codePoint = codePointAt(subject, at);
        at += unitCount(codePoint) - 1;
        state = this.move(state, codePoint);
        moves = this.moves;
      }
    }
    return (this.accepts[state] & (1 << Side.Edge)) !== 0;
  }

  /**
   * Runs from `from` towards `limit`, and returns the far end of the longest or the shortest match, or -1.
   * The end of every match on the way is added to `ends`.
   */
  scan(subject: string, from: number, limit: number, longest: boolean, ends?: number[]): number {
    const { backward, contextual } = this;
    let state = this.starts[contextual ? (backward ? sideAfter : sideBefore)(subject, from) : Side.Edge];
    let found = -1;
    for (let at = from; state !== DEAD; ) {
      const sides = this.accepts[state];
      if (sides === ALL_SIDES || (sides !== 0 && (sides >> (backward ? sideBefore : sideAfter)(subject, at)) & 1)) {
        if (!longest) return at;
        if (ends) ends.push(at);
        else if (state === ACCEPT_ALL) return limit;
        found = at;
      }
      if (backward ? at <= limit : at >= limit) break;
      const unit = subject.charCodeAt(backward ? at - 1 : at);
      if (unit < ASCII) {
        state = this.moves[state * ASCII + unit] || this.move(state, unit);
        at += backward ? -1 : 1;
      } else {
        const codePoint = backward ? codePointBefore(subject, at) : codePointAt(subject, at);
        state = this.move(state, codePoint);
        at += backward ? -unitCount(codePoint) : unitCount(codePoint);
      }
    }
    return found;
  }

  /** The far ends of all matches that start at `from`, nearest first. */
  ends(subject: string, from: number, limit: number): number[] {
    const ends: number[] = [];
    this.scan(subject, from, limit, true, ends);
    return ends;
  }

  private move(state: number, codePoint: number): number {
    const known =
      codePoint < ASCII ? this.moves[state * ASCII + codePoint] : this.wideMoves.get(state * CODE_POINTS + codePoint);
    if (known) return known;
    const { term, side: before } = this.states[state];
    const after = this.contextual ? sideOf(codePoint) : Side.Edge;
    const derived = this.algebra.derive(term, { codePoint, before, after });
    if (this.states.length >= MAX_STATES || this.wideMoves.size >= MAX_WIDE_MOVES) {
      this.algebra.forget();
      this.reset();
      return this.stateFor(derived, after);
    }
    const next = this.stateFor(derived, after);
    if (codePoint < ASCII) this.moves[state * ASCII + codePoint] = next;
    else this.wideMoves.set(state * CODE_POINTS + codePoint, next);
    return next;
  }

  private stateFor(term: Term, side: number): number {
    if (term === NEVER) return DEAD;
    if (term === ANYTHING) return ACCEPT_ALL;
    const key = term.id * 4 + side;
    let state = this.stateOf.get(key);
    if (state === undefined) {
      state = this.addState(term, side);
      this.stateOf.set(key, state);
    }
    return state;
  }

  private addState(term: Term, side: number): number {
    if (this.states.length * ASCII === this.moves.length) {
      const larger = new Uint16Array(this.moves.length * 2);
      larger.set(this.moves);
      this.moves = larger;
    }
    this.accepts.push((term.nullable >> (4 * side)) & ALL_SIDES);
    return this.states.push({ term, side }) - 1;
  }

  private reset(): void {
    this.moves = new Uint16Array(8 * ASCII);
    this.wideMoves.clear();
    this.stateOf.clear();
    this.states = [];
    this.accepts = [];
    for (const term of [NEVER, NEVER, ANYTHING]) this.addState(term, Side.Edge);
    this.starts = (this.contextual ? Object.values(Side) : [Side.Edge]).map((side) => this.stateFor(this.root, side));
  }
}
