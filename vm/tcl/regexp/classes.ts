// Tcl's character classes, which follow Unicode's general categories.
import { type CharacterTest, characterClass } from '../../text/characters.ts';

export const TCL_CLASSES: Record<string, CharacterTest> = {
  alnum: characterClass(/[A-Za-z0-9]/, '[\\p{L}\\p{Nd}]'),
  alpha: characterClass(/[A-Za-z]/, '\\p{L}'),
  ascii: characterClass(/[\s\S]/),
  blank: characterClass(/[ \t]/),
  cntrl: characterClass(/[^ -~]/, '[\\p{Cc}\\p{Cf}\\p{Co}]'),
  digit: characterClass(/\d/, '\\p{Nd}'),
  graph: characterClass(/[!-~]/, '[\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}]'),
  lower: characterClass(/[a-z]/, '\\p{Ll}'),
  print: characterClass(/[ -~]/, '[\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}\\p{Z}]'),
  punct: characterClass(/[!-#%-*,-/:;?@[-\]_{}]/, '\\p{P}'),
  space: characterClass(/[ \t-\r]/, '[\\p{Z}\\x85\\u180e\\u200b\\u2060\\ufeff]'),
  upper: characterClass(/[A-Z]/, '\\p{Lu}'),
  word: characterClass(/\w/, '[\\p{L}\\p{Nd}\\p{Pc}]'),
  xdigit: characterClass(/[\dA-Fa-f]/),
};
