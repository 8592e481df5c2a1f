// The patterns of `string match`. They are too simple to be worth compiling, and take at most quadratic time.

/** Where the bracket expression at `start` ends if it holds `character`, or else -1. */
function matchBracket(pattern: string, start: number, character: string): number {
  for (let at = start + 1; ; ) {
    if (at >= pattern.length || pattern[at] === ']') return -1;
    const first = pattern[at++];
    let last = first;
    if (pattern[at] === '-') {
      if (at + 1 >= pattern.length) return -1;
      last = pattern[at + 1];
      at += 2;
    }
    if ((first <= character && character <= last) || (last <= character && character <= first)) {
      return pattern.indexOf(']', at) + 1 || pattern.length;
    }
  }
}

export function globMatches(pattern: string, text: string): boolean {
  let [afterStar, retryAt] = [-1, 0];
  for (let from = 0, at = 0; ; ) {
    const symbol = pattern[from];
    if (symbol === '*') {
      if (++from === pattern.length) return true;
      afterStar = from;
      retryAt = at;
      continue;
    }
    if (at === text.length) return from === pattern.length;
    let next = -1;
    if (symbol === '[') next = matchBracket(pattern, from, text[at]);
    else if (symbol === '\\') next = pattern[from + 1] === text[at] ? from + 2 : -1;
    else if (symbol === '?' || symbol === text[at]) next = from + 1;
    if (next < 0 && afterStar < 0) return false;
    from = next < 0 ? afterStar : next;
    at = next < 0 ? ++retryAt : at + 1;
  }
}

export const isPlainName = (pattern: string): boolean => !/[*?[\\]/.test(pattern);

/** The names that match, or all of them if there is no pattern. */
export function matching(names: Iterable<string>, pattern: unknown): string[] {
  const all = [...names];
  return pattern === undefined ? all : all.filter((name) => globMatches(`${pattern}`, name));
}
