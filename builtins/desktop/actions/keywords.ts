// The %keywords% in an action's fields. A field is cut into words first and filled in afterwards, so that nothing in
// a file's name is ever taken for syntax.
import { fail } from '../../../vm/errors.ts';

export interface Keyword {
  /** The number of a file, from 1; or all that no earlier keyword has used. */
  readonly file?: number | 'rest';
  readonly prompt?: string;
  readonly host?: string;
  /** It stands for an absolute path, and not for text as it was given. */
  readonly isPath: boolean;
}

export type Part = string | Keyword;
export type Word = readonly Part[];

const KEYWORD =
  /%(?:\((File|String)\))?(?:(Args)|Arg_([1-9]\d*)(?:"([^"]*)")?|"([^"]*)"|(Local|Database|Display|Session)Host)%/g;

export function parseKeywords(text: string): Part[] {
  const parts: Part[] = [];
  let start = 0;
  for (const match of text.matchAll(KEYWORD)) {
    const [whole, qualifier, rest, number, fallback, prompt, host] = match;
    const file = rest ? 'rest' : number ? Number(number) : undefined;
    const isPath = qualifier ? qualifier === 'File' : file !== undefined;
    parts.push(text.slice(start, match.index), { file, prompt: prompt ?? fallback, host, isPath });
    start = match.index + whole.length;
  }
  return [...parts, text.slice(start)].filter((part) => part !== '');
}

/** Splits at blanks, with the quotes of sh. A word with any quotes has some text in it, if only the empty one. */
export function splitWords(parts: readonly Part[]): Word[] {
  const words: Part[][] = [[]];
  const add = (part: Part): void => {
    const word = words[words.length - 1];
    if (typeof part === 'string' && typeof word.at(-1) === 'string') word[word.length - 1] += part;
    else word.push(part);
  };
  let quote = '';
  for (const part of parts) {
    if (typeof part !== 'string') add(part);
    for (let at = 0; typeof part === 'string' && at < part.length; at++) {
      const character = part[at];
      if (quote ? character === quote : character === '"' || character === "'") {
        quote = quote ? '' : character;
        add('');
      } else if (character === '\\' && (quote === '' || (quote === '"' && /["\\$`]/.test(part.charAt(at + 1))))) {
        add(part.charAt(++at));
      } else if (quote === '' && /[ \t\n]/.test(character)) words.push([]);
      else add(character);
    }
  }
  if (quote) fail(`a closing ${quote} is missing`);
  return words.filter((word) => word.length > 0);
}

export function keywordsIn(words: readonly Word[]): Keyword[] {
  return words.flat().filter((part) => typeof part !== 'string');
}

/** What a keyword stands for in one run: any number of texts. */
export type Values = (keyword: Keyword) => readonly string[];

export function fillText(word: Word, values: Values): string {
  return word.map((part) => (typeof part === 'string' ? part : values(part).join(' '))).join('');
}

/** A word that is one unquoted keyword becomes as many words as that has values. */
export function fillWord(word: Word, values: Values): readonly string[] {
  return word.length === 1 && typeof word[0] !== 'string' ? values(word[0]) : [fillText(word, values)];
}
