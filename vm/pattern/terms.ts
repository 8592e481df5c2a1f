// Regular expressions as algebra. The derivative of a term by a character is the term that matches what may follow
// that character, so terms serve as the states of an automaton. Unlike the usual construction from an NFA, this
// handles "and" and "not" as easily as "or".
import type { CharacterTest } from '../text/characters.ts';
import { ALL_CONTEXTS, ANY, type Contexts, contextsWhere, hasContext, type Node } from './tree.ts';

type Shape =
  | { readonly kind: 'empty' }
  | { readonly kind: 'set'; readonly test: CharacterTest }
  | { readonly kind: 'pair'; readonly head: Term; readonly tail: Term }
  | { readonly kind: 'either' | 'both'; readonly items: readonly Term[] }
  | { readonly kind: 'not'; readonly body: Term }
  | { readonly kind: 'repeat'; readonly body: Term; readonly min: number; readonly max: number };

export interface Term {
  readonly id: number;
  /** Where the term matches the empty string. */
  readonly nullable: Contexts;
  readonly shape: Shape;
  /** For a pair: its longest tail that starts with a star, and that so matches all that the pair does. */
  readonly starredTail?: Term;
}

export const NEVER: Term = { id: 0, nullable: 0, shape: { kind: 'empty' } };
export const ANYTHING: Term = { id: 1, nullable: ALL_CONTEXTS, shape: { kind: 'not', body: NEVER } };
const EMPTY: Term = { id: 2, nullable: ALL_CONTEXTS, shape: { kind: 'empty' } };

/** One step of input: a character, and the sides of the position before it. */
export interface Step {
  readonly codePoint: number;
  readonly before: number;
  readonly after: number;
}

/** Makes terms in a normal form and shares equal ones, which is what keeps the derivatives of a term finite. */
export class Terms {
  private readonly shared = new Map<string, Term>();
  private lastId = EMPTY.id;

  /** Frees the memory used for sharing. Existing terms stay valid. */
  forget(): void {
    this.shared.clear();
  }

  /** The term for a regular node, or for its mirror image. */
  fromNode(node: Node, backward: boolean): Term {
    switch (node.kind) {
      case 'set':
        return { id: ++this.lastId, nullable: 0, shape: { kind: 'set', test: node.test } };
      case 'sequence': {
        const lastFirst = backward ? node.items : node.items.toReversed();
        return lastFirst.reduce((tail, item) => this.pair(this.fromNode(item, backward), tail), EMPTY);
      }
      case 'either':
      case 'both':
        return this[node.kind](node.items.map((item) => this.fromNode(item, backward)));
      case 'repeat':
        if (node.body === ANY && node.min === 0 && node.max === Infinity) return ANYTHING;
        return this.repeat(this.fromNode(node.body, backward), node.min, node.max);
      case 'group':
        return this.fromNode(node.body, backward);
      case 'not':
        return this.not(this.fromNode(node.body, backward));
      case 'boundary': {
        const { contexts } = node;
        const nullable = backward ? contextsWhere((before, after) => hasContext(contexts, after, before)) : contexts;
        return this.share(`=${nullable}`, nullable, EMPTY.shape);
      }
      default:
        throw new TypeError(`a ${node.kind} is not regular`);
    }
  }

  derive(term: Term, step: Step): Term {
    const choices: Term[] = [];
    this.collect(term, EMPTY, step, choices, new Set());
    // Once a later star is reached, the choices before it add nothing. Without this `*a*a*a...` would pile them up.
    const reached = new Set<Term | undefined>(choices);
    return this.either(choices.filter(({ starredTail }) => !reached.has(starredTail)));
  }

  /** Adds to `choices` the ways in which `start` can consume the step, each followed by `then`. */
  private collect(start: Term, then: Term, step: Step, choices: Term[], seen: Set<string>): void {
    for (let term = start; ; ) {
      const { shape } = term;
      const visit = `${term.id} ${then.id}`;
      if (seen.has(visit)) return;
      seen.add(visit);
      switch (shape.kind) {
        case 'pair':
          this.collect(shape.head, this.pair(shape.tail, then), step, choices, seen);
          if (!hasContext(shape.head.nullable, step.before, step.after)) return;
          term = shape.tail;
          continue;
        case 'set':
          if (shape.test(step.codePoint)) choices.push(then);
          return;
        case 'either':
          for (const item of shape.items) this.collect(item, then, step, choices, seen);
          return;
        case 'both':
          choices.push(this.pair(this.both(shape.items.map((item) => this.derive(item, step))), then));
          return;
        case 'not':
          choices.push(this.pair(term === ANYTHING ? term : this.not(this.derive(shape.body, step)), then));
          return;
        case 'repeat': {
          const min = hasContext(shape.body.nullable, step.before, step.after) ? 0 : Math.max(shape.min - 1, 0);
          this.collect(shape.body, this.pair(this.repeat(shape.body, min, shape.max - 1), then), step, choices, seen);
          return;
        }
        case 'empty':
          return;
      }
    }
  }

  private share(key: string, nullable: Contexts, shape: Shape, starredTail?: Term): Term {
    let term = this.shared.get(key);
    if (!term) {
      term = { id: ++this.lastId, nullable, shape, starredTail };
      this.shared.set(key, term);
    }
    return term;
  }

  private pair(head: Term, tail: Term): Term {
    if (head === NEVER || tail === NEVER) return NEVER;
    if (head === EMPTY) return tail;
    if (tail === EMPTY || (head === ANYTHING && tail === ANYTHING)) return head;
    const starredTail = tail.shape.kind === 'pair' && tail.shape.head === ANYTHING ? tail : tail.starredTail;
    return this.share(
      `${head.id} ${tail.id}`,
      head.nullable & tail.nullable,
      { kind: 'pair', head, tail },
      starredTail,
    );
  }

  private either(items: readonly Term[]): Term {
    return this.combine('either', items, NEVER, ANYTHING);
  }

  private both(items: readonly Term[]): Term {
    return this.combine('both', items, ANYTHING, NEVER);
  }

  private combine(kind: 'either' | 'both', operands: readonly Term[], neutral: Term, decisive: Term): Term {
    const distinct = new Set(operands.flatMap((term) => (term.shape.kind === kind ? term.shape.items : term)));
    distinct.delete(neutral);
    if (distinct.has(decisive)) return decisive;
    const items = [...distinct].sort((left, right) => left.id - right.id);
    if (items.length <= 1) return items[0] ?? neutral;
    const nullable = items.reduce(
      (contexts, item) => (kind === 'both' ? contexts & item.nullable : contexts | item.nullable),
      neutral.nullable,
    );
    return this.share(kind + items.map((item) => item.id).join(), nullable, { kind, items });
  }

  private not(body: Term): Term {
    if (body === NEVER) return ANYTHING;
    if (body.shape.kind === 'not') return body.shape.body;
    return this.share(`!${body.id}`, ALL_CONTEXTS ^ body.nullable, { kind: 'not', body });
  }

  private repeat(body: Term, min: number, max: number): Term {
    if (max === 0) return EMPTY;
    if (body === ANYTHING || (min === 1 && max === 1)) return body;
    const nullable = min === 0 ? ALL_CONTEXTS : body.nullable;
    return this.share(`${body.id}{${min},${max}`, nullable, { kind: 'repeat', body, min, max });
  }
}
