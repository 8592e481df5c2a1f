import { boundedCache } from '../text/cache.ts';
import { affixPattern } from './affix.ts';
import { GeneralPattern, type Pattern } from './pattern.ts';

export { hasWildcards, quotePattern, quoteRegex, unquotePattern } from './quoting.ts';
export type { Spans } from './tree.ts';
export type { Pattern };

const CACHE_SIZE = 256;

/** Compiles a ksh pattern, whose quoted parts have been through `quotePattern`. It never fails. */
export const compilePattern = boundedCache<Pattern>(
  CACHE_SIZE,
  (text) => affixPattern(text) ?? new GeneralPattern(text),
);

/** Compiles the extended regular expression of `[[ =~ ]]`, which may match anywhere in the text. */
export const compileRegex = boundedCache<Pattern>(CACHE_SIZE, (text) => new GeneralPattern(`~(E)${text}`));
