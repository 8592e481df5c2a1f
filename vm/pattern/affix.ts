import type { Pattern } from './pattern.ts';
import { unquotePattern } from './quoting.ts';
import type { Spans } from './tree.ts';

/** Surrogates are left to the engine, which never finds a raw byte in the second half of a character. */
const NOT_PLAIN = /[*?[(|&{\\\ud800-\udfff]/;
const QUOTED_PUNCTUATION = /\\[!-/:-@[-`{-~]/g;

/** Plain text with at most a `*` on either side. Most patterns are like this, and need only a string search. */
class AffixPattern implements Pattern {
  readonly groupCount = 0;

  constructor(
    private readonly starBefore: boolean,
    private readonly text: string,
    private readonly starAfter: boolean,
  ) {}

  matches(subject: string): boolean {
    if (this.starBefore) return this.starAfter ? subject.includes(this.text) : subject.endsWith(this.text);
    return this.starAfter ? subject.startsWith(this.text) : subject === this.text;
  }

  selects(subject: string): boolean {
    return this.matches(subject);
  }

  match(subject: string): Spans | undefined {
    return this.matches(subject) ? [0, subject.length] : undefined;
  }

  prefix(subject: string, longest: boolean): Spans | undefined {
    const { text } = this;
    let at = 0;
    if (this.starBefore) at = longest ? subject.lastIndexOf(text) : subject.indexOf(text);
    else if (!subject.startsWith(text)) return undefined;
    return at < 0 ? undefined : [0, longest && this.starAfter ? subject.length : at + text.length];
  }

  suffix(subject: string, longest: boolean): Spans | undefined {
    const { text } = this;
    let at = subject.length - text.length;
    if (this.starAfter) at = longest ? subject.indexOf(text) : subject.lastIndexOf(text);
    else if (!subject.endsWith(text)) return undefined;
    return at < 0 ? undefined : [longest && this.starBefore ? 0 : at, subject.length];
  }

  search(subject: string, from: number): Spans | undefined {
    const at = this.starBefore ? subject.lastIndexOf(this.text) : subject.indexOf(this.text, from);
    if (at < from) return undefined;
    return [this.starBefore ? from : at, this.starAfter ? subject.length : at + this.text.length];
  }
}

/** The fast form of `pattern`, if it has one. */
export function affixPattern(pattern: string): Pattern | undefined {
  const unquoted = pattern.includes('\\') ? pattern.replace(QUOTED_PUNCTUATION, '__') : pattern;
  const starBefore = unquoted.startsWith('*');
  const starAfter = unquoted.length > 1 && unquoted.endsWith('*');
  const start = starBefore ? 1 : 0;
  const end = pattern.length - (starAfter ? 1 : 0);
  if (NOT_PLAIN.test(unquoted.slice(start, end))) return undefined;
  return new AffixPattern(starBefore, unquotePattern(pattern.slice(start, end)), starAfter);
}
