// Where the motions of vi mode lead.
import { isBlank, isWordCharacter, type Line, repeatMotion } from './line.ts';

/** Gives nothing if there is nowhere to go. */
type Motion = (line: Line, count: number) => number | undefined;

/** A word is a run of characters of one kind. Blanks are kind 0. */
type Kind = (cell: string) => number;
const SMALL: Kind = (cell) => (isBlank(cell) ? 0 : isWordCharacter(cell) ? 1 : 2);
const BIG: Kind = (cell) => (isBlank(cell) ? 0 : 1);
const BRACKETS = '([{)]}';

function like(kind: Kind, model: string | undefined): (cell: string) => boolean {
  return (cell) => model !== undefined && kind(cell) === kind(model);
}

const nextWord =
  (kind: Kind): Motion =>
  (line, count) =>
    repeatMotion(line.cursor, count, (at) =>
      line.skipForward(line.skipForward(at, like(kind, line.cells[at])), isBlank),
    );

const endOfWord =
  (kind: Kind): Motion =>
  (line, count) =>
    repeatMotion(line.cursor, count, (at) => {
      const start = line.skipForward(at + 1, isBlank);
      return Math.min(line.skipForward(start, like(kind, line.cells[start])), line.length) - 1;
    });

const previousWord =
  (kind: Kind): Motion =>
  (line, count) =>
    repeatMotion(line.cursor, count, (at) => {
      const end = line.skipBack(at, isBlank);
      return line.skipBack(end, like(kind, line.cells[end - 1]));
    });

function matchingBracket(line: Line): number | undefined {
  const start = line.skipForward(line.cursor, (cell) => !BRACKETS.includes(cell));
  const index = start < line.length ? BRACKETS.indexOf(line.cells[start]) : -1;
  for (let at = start, depth = 0; index >= 0 && at >= 0 && at < line.length; at += index < 3 ? 1 : -1) {
    if (line.cells[at] === BRACKETS[index]) depth++;
    else if (line.cells[at] === BRACKETS[(index + 3) % 6] && --depth === 0) return at;
  }
  return undefined;
}

export const MOTIONS: Record<string, Motion | undefined> = {
  h: ({ cursor }, count) => (cursor > 0 ? Math.max(cursor - count, 0) : undefined),
  l: ({ cursor, length }, count) => Math.min(cursor + count, length),
  w: nextWord(SMALL),
  W: nextWord(BIG),
  e: endOfWord(SMALL),
  E: endOfWord(BIG),
  b: previousWord(SMALL),
  B: previousWord(BIG),
  0: () => 0,
  '^': (line) => line.skipForward(0, isBlank),
  $: ({ length }) => length,
  '|': ({ length }, count) => Math.min(count - 1, length),
  '%': matchingBracket,
};

/** A search for a character, which `;` and `,` repeat. */
export interface CharacterSearch {
  readonly character: string;
  readonly step: 1 | -1;
  /** It stops just short of the character. */
  readonly short: boolean;
}

export function findCharacter(
  line: Line,
  { character, step, short }: CharacterSearch,
  count: number,
): number | undefined {
  const found = line.find(character, step, count);
  return found !== undefined && short ? found - step : found;
}
