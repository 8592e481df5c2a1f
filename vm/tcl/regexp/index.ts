// Tcl's rules of matching: the leftmost match wins, and of those the longest, unless the first quantifier is lazy.
import { Anchor, Matcher } from '../../pattern/matcher.ts';
import { contains, type Node, type Spans } from '../../pattern/tree.ts';
import { boundedCache } from '../../text/cache.ts';
import { RegexpFlag, RegexpParser } from './parse.ts';

export { RegexpFlag };

export class Regexp {
  readonly groupCount: number;
  private readonly matcher: Matcher;
  private readonly longest: boolean;
  private readonly looksBack: boolean;

  constructor(
    private readonly pattern: string,
    private readonly flags: number,
  ) {
    const parser = new RegexpParser(pattern, flags);
    const tree = parser.parse();
    const preference = (node: Node): boolean | undefined => {
      if (node.kind === 'either') return true;
      if (node.kind === 'sequence') return node.items.map(preference).find((found) => found !== undefined);
      if (node.kind === 'repeat' && !parser.neutral.has(node)) return !node.lazy;
      return node.kind === 'repeat' || node.kind === 'group' ? preference(node.body) : undefined;
    };
    this.looksBack = contains(tree, ({ kind }) => kind === 'boundary');
    this.groupCount = parser.groupCount;
    this.longest = preference(tree) ?? true;
    this.matcher = new Matcher(tree, this.groupCount, (node) => preference(node) ?? true);
  }

  test(subject: string): boolean {
    return this.matcher.test(subject, Anchor.None);
  }

  /** Like `find`, but the text before `from` is out of sight, except that `^` needs it to end a line. */
  findInTail(subject: string, from: number): Spans | undefined {
    if (from === 0 || !this.looksBack) return this.find(subject, from);
    const whole = subject[from - 1] === '\n' ? this : compileRegexp(this.pattern, this.flags | RegexpFlag.MidLine);
    return whole.find(subject.slice(from), 0)?.map((at) => (at < 0 ? at : at + from));
  }

  find(subject: string, from: number): Spans | undefined {
    return this.matcher.find(subject, from, Anchor.None, this.longest);
  }
}

/** By flags. */
const caches: ((pattern: string) => Regexp)[] = [];

export function compileRegexp(pattern: string, flags: number): Regexp {
  caches[flags] ??= boundedCache(128, (text) => new Regexp(text, flags));
  return caches[flags](pattern);
}
