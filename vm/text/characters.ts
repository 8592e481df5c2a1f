// Character classes and code points, as the C library has them in a UTF-8 locale.

export type CharacterTest = (codePoint: number) => boolean;

/** Unicode properties are slow to compile, so each class has a plain form for ASCII and makes the other on demand. */
export function characterClass(ascii: RegExp, unicode?: string): CharacterTest {
  let wide: RegExp | undefined;
  let table: boolean[] | undefined;
  return (codePoint) => {
    table ??= Array.from({ length: 0x80 }, (_, code) => ascii.test(String.fromCharCode(code)));
    if (codePoint < 0x80) return table[codePoint] === true;
    if (unicode === undefined) return false;
    wide ??= new RegExp(unicode, 'u');
    return wide.test(String.fromCodePoint(codePoint));
  };
}

const LETTERS = '\\p{Alphabetic}\\p{Nd}';
const BLANKS = '\\u1680\\u2000-\\u2006\\u2008-\\u200a\\u205f\\u3000';
const CONTROLS = '\\p{Cc}\\u2028\\u2029';
const UNPRINTABLE = `${CONTROLS}\\p{Cs}\\p{Cn}`;

export const CHARACTER_CLASSES = {
  alnum: characterClass(/[A-Za-z0-9]/, `[${LETTERS}]`),
  alpha: characterClass(/[A-Za-z]/, `[${LETTERS}]`),
  blank: characterClass(/[ \t]/, `[${BLANKS}]`),
  cntrl: characterClass(/[^ -~]/, `[${CONTROLS}]`),
  digit: characterClass(/[0-9]/),
  graph: characterClass(/[!-~]/, `[^${UNPRINTABLE}${BLANKS}]`),
  lower: characterClass(/[a-z]/, '\\p{Lowercase}'),
  print: characterClass(/[ -~]/, `[^${UNPRINTABLE}]`),
  punct: characterClass(/[!-/:-@[-`{-~]/, `[^${UNPRINTABLE}${BLANKS}${LETTERS}]`),
  space: characterClass(/[ \t-\r]/, `[${BLANKS}\\u2028\\u2029]`),
  upper: characterClass(/[A-Z]/, '\\p{Uppercase}'),
  word: characterClass(/\w/, `[${LETTERS}]`),
  xdigit: characterClass(/[0-9A-Fa-f]/),
} satisfies Record<string, CharacterTest>;

export function characterClassNamed(name: string): CharacterTest | undefined {
  return Object.hasOwn(CHARACTER_CLASSES, name) ? CHARACTER_CLASSES[name as keyof typeof CHARACTER_CLASSES] : undefined;
}

/** How many UTF-16 units a code point takes. */
export function unitCount(codePoint: number): number {
  return codePoint > 0xffff ? 2 : 1;
}

/** The code point that starts at `index`, which must be inside the text. */
export function codePointAt(text: string, index: number): number {
  return text.codePointAt(index) as number;
}

/** The code point that ends just before `index`, which must be positive. */
export function codePointBefore(text: string, index: number): number {
  const pair = index > 1 ? codePointAt(text, index - 2) : 0;
  return pair > 0xffff ? pair : text.charCodeAt(index - 1);
}

/** Whether `index` falls between the two halves of one character. */
export function splitsCharacter(text: string, index: number): boolean {
  return index > 0 && codePointAt(text, index - 1) > 0xffff;
}

function singleCharacter(mapped: string, original: number): number {
  const codePoint = codePointAt(mapped, 0);
  return mapped.length === unitCount(codePoint) ? codePoint : original;
}

export function toUpper(codePoint: number): number {
  return singleCharacter(String.fromCodePoint(codePoint).toUpperCase(), codePoint);
}

export function toLower(codePoint: number): number {
  return singleCharacter(String.fromCodePoint(codePoint).toLowerCase(), codePoint);
}
