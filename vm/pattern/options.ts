// The letters of ~(options), which switch a ksh pattern between syntaxes and change how it matches.

export type Syntax = 'ksh' | 'shell' | 'basic' | 'extended' | 'augmented' | 'literal';

export interface Options {
  readonly syntax: Syntax;
  readonly ignoreCase?: boolean;
  readonly lazy?: boolean;
  /** `^` and `$` match at each line, and `.` does not match a newline unless `dotAll`. */
  readonly multiline?: boolean;
  readonly dotAll?: boolean;
  /** White space and comments in the pattern are ignored. */
  readonly spaced?: boolean;
  /** Whether a match must reach that end of the text. Where undefined, the operation decides. */
  readonly left?: boolean;
  readonly right?: boolean;
}

export function isShellSyntax(syntax: Syntax): boolean {
  return syntax === 'ksh' || syntax === 'shell';
}

function switchTo(syntax: Syntax): () => Partial<Options> {
  return () => ({ syntax, left: isShellSyntax(syntax), right: isShellSyntax(syntax) });
}

const unchanged = () => ({});

/** `on` is false for a letter that follows a minus sign. */
const LETTERS: Readonly<Record<string, (on: boolean) => Partial<Options>>> = {
  a: (on) => ({ left: on, right: on }),
  g: (on) => ({ lazy: !on }),
  i: (on) => ({ ignoreCase: on }),
  l: (on) => ({ left: on }),
  m: (on) => ({ multiline: on }),
  p: unchanged,
  r: (on) => ({ right: on }),
  s: (on) => ({ dotAll: on }),
  x: (on) => ({ spaced: on }),
  A: switchTo('augmented'),
  B: switchTo('basic'),
  E: switchTo('extended'),
  F: switchTo('literal'),
  G: switchTo('basic'),
  K: switchTo('ksh'),
  L: switchTo('literal'),
  M: unchanged,
  N: unchanged,
  O: unchanged,
  P: switchTo('extended'),
  S: switchTo('shell'),
  U: (on) => ({ lazy: on }),
  V: switchTo('basic'),
  X: switchTo('augmented'),
};

/** The options after `letters` have been applied, or undefined if one of them is unknown. */
export function applyOptions(initial: Options, letters: string): Options | undefined {
  let options = initial;
  let on = true;
  for (const letter of letters) {
    if (letter === '+' || letter === '-') on = letter === '+';
    else if (letter in LETTERS) options = { ...options, ...LETTERS[letter](on) };
    else return undefined;
  }
  return options;
}
