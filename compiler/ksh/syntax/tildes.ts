import type { Part, Word } from './tree.ts';

/** Marks the `~user` at the start of a word and, in an assignment, after each colon. */
export function markTildes(word: Word, inAssignment = false): Word {
  if (!word.some((part) => part.kind === 'text' && part.text.includes('~'))) return word;
  return word.flatMap((part, index): Part[] => {
    if (part.kind !== 'text' || part.quoted) return [part];
    const before = [index === 0 ? '^' : '(?!)', ...(inAssignment ? [':'] : [])].join('|');
    const after = ['/', ...(inAssignment ? [':'] : []), ...(index === word.length - 1 ? ['$'] : [])].join('|');
    return part.text
      .split(new RegExp(`(?<=${before})~([\\w.+-]*)(?=${after})`))
      .map(
        (text, piece, pieces): Part =>
          piece % 2
            ? { kind: 'tilde', user: text, beforeSlash: pieces[piece + 1].startsWith('/') }
            : { kind: 'text', text, quoted: false },
      )
      .filter((piece) => piece.kind !== 'text' || piece.text !== '');
  });
}
