// Characters that come with text pasted from a web page, and that cannot be told on screen from those of the language.

const NAMES: Readonly<Record<string, string>> = {
  '\u00a0': 'a no-break space',
  '\u202f': 'a narrow no-break space',
  '\u200b': 'a zero-width space',
  '\ufeff': 'a byte-order mark',
  '\u2018': 'a curly quote',
  '\u2019': 'a curly quote',
  '\u201c': 'a curly quote',
  '\u201d': 'a curly quote',
};

const LOOKALIKE = new RegExp(`[${Object.keys(NAMES).join('')}]`);
const APOSTROPHE = /(?<=\p{L})\u2019(?=\p{L})/gu;
const QUOTATION_OR_COMMENT = /'[^']*'|"[^"]*"|(?:^|[ \t])#.*/g;

/** Names the first of them in `text`. */
function lookalikeIn(text: string): string | undefined {
  const character = LOOKALIKE.test(text) ? LOOKALIKE.exec(text.replace(APOSTROPHE, ''))?.[0] : undefined;
  return character && `${NAMES[character]}, U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Likewise for a line of code, where one that is quoted or in a comment does no harm. */
export function lookalikeInCode(line: string): string | undefined {
  return LOOKALIKE.test(line) ? lookalikeIn(line.replace(QUOTATION_OR_COMMENT, '')) : undefined;
}

/** A message, with a remark on any such character in `suspect`. */
export function remarking(message: string, suspect = message): string {
  const found = lookalikeIn(suspect);
  return found === undefined ? message : `${message} (it has ${found})`;
}
