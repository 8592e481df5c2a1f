// The shell's operations on a pattern, in terms of the engine.
import { splitsCharacter } from '../text/characters.ts';
import { Anchor, Matcher } from './matcher.ts';
import { type ParseSettings, parsePattern } from './parse.ts';
import { contains, type Spans } from './tree.ts';

export interface Pattern {
  readonly groupCount: number;
  /** The test of `[[ == ]]`. */
  matches(subject: string): boolean;
  /** The test of `case`, in which a `|` or `&` that came from an expansion is an operator even outside parentheses. */
  selects(subject: string): boolean;
  match(subject: string): Spans | undefined;
  /** The match of `${x#pattern}`, or of `${x##pattern}` if `longest`. */
  prefix(subject: string, longest: boolean): Spans | undefined;
  /** The match of `${x%pattern}`, or of `${x%%pattern}` if `longest`. */
  suffix(subject: string, longest: boolean): Spans | undefined;
  /** The leftmost, longest match in the text that begins at `from`. */
  search(subject: string, from: number): Spans | undefined;
}

function shifted(spans: Spans | undefined, distance: number): Spans | undefined {
  return spans?.map((offset) => (offset < 0 ? offset : offset + distance));
}

export class GeneralPattern implements Pattern {
  readonly groupCount: number;
  private readonly matcher: Matcher;
  /** The anchors that the pattern's options turn on, and those that they turn off. */
  private readonly added: number;
  private readonly removed: number;
  /** Whether the pattern can tell where its text begins. */
  private readonly seesStart: boolean;
  private variant: GeneralPattern | undefined;

  constructor(
    private readonly text: string,
    settings: ParseSettings = { groupedOperators: true },
  ) {
    const { tree, groupCount, left, right } = parsePattern(text, settings);
    this.groupCount = groupCount;
    this.matcher = new Matcher(tree, groupCount);
    this.added = (left ? Anchor.Start : 0) | (right ? Anchor.End : 0);
    this.removed = (left === false ? Anchor.Start : 0) | (right === false ? Anchor.End : 0);
    this.seesStart = contains(tree, ({ kind }) => kind === 'boundary' || kind === 'look');
    if (!settings.groupedOperators || !/[|&(]/.test(text)) this.variant = this;
  }

  matches(subject: string): boolean {
    return this.matcher.test(subject, this.anchors(Anchor.Both));
  }

  selects(subject: string): boolean {
    return this.ungrouped().matches(subject);
  }

  match(subject: string): Spans | undefined {
    return this.find(subject, 0, Anchor.Both, true);
  }

  prefix(subject: string, longest: boolean): Spans | undefined {
    return this.find(subject, 0, Anchor.Start, longest);
  }

  suffix(subject: string, longest: boolean): Spans | undefined {
    if (this.variant !== this) return this.ungrouped().suffix(subject, longest);
    if (longest) return this.find(subject, 0, Anchor.End, true);
    const direct = !this.seesStart && this.removed === 0 && this.matcher.shortestSuffix(subject);
    if (direct !== false) return direct;
    for (let start = subject.length; start >= 0; start--) {
      const spans = splitsCharacter(subject, start) ? undefined : this.find(subject, start, Anchor.Both, true);
      if (spans) return spans;
    }
    return undefined;
  }

  search(subject: string, from: number): Spans | undefined {
    return this.find(subject, from, Anchor.None, true);
  }

  /** The reading in which `|`, `&` and `(` are always operators. ksh93 uses it for `case` and for suffixes. */
  private ungrouped(): GeneralPattern {
    this.variant ??= new GeneralPattern(this.text, {});
    return this.variant;
  }

  private anchors(usual: number): number {
    return (usual | this.added) & ~this.removed;
  }

  private find(subject: string, from: number, anchors: number, longest: boolean): Spans | undefined {
    if (from > 0 && this.seesStart) return shifted(this.find(subject.slice(from), 0, anchors, longest), from);
    return this.matcher.find(subject, from, this.anchors(anchors), longest);
  }
}
