// A pattern is text in which a backslash precedes each quoted character that could otherwise be special.

const SPECIAL = /[\\*?[\]()|&!@+~%{},.^$-]/;
const EVERY_SPECIAL = new RegExp(SPECIAL, 'g');

/** The pattern that matches `text` and nothing else, in any of the shell's syntaxes. */
export function quotePattern(text: string): string {
  return SPECIAL.test(text) ? text.replace(EVERY_SPECIAL, '\\$&') : text;
}

/** After `=~`, ksh93's quotes leave `.`, `+`, `^`, `$` and `-` their meaning, so `"^name"` is anchored. */
export function quoteRegex(text: string): string {
  return text.replace(EVERY_SPECIAL, (character) => ('.+^$-'.includes(character) ? character : `\\${character}`));
}

export function unquotePattern(pattern: string): string {
  return pattern.includes('\\') ? pattern.replace(/\\(.)/gs, '$1') : pattern;
}

/** Whether pathname expansion has anything to do for `pattern`. */
export function hasWildcards(pattern: string): boolean {
  let inBrackets = false;
  for (let at = 0; at < pattern.length; at++) {
    const character = pattern[at];
    if (character === '\\') at++;
    else if (character === '[') inBrackets = true;
    else if (character === '*' || character === '?' || character === '(' || (character === ']' && inBrackets))
      return true;
  }
  return false;
}
