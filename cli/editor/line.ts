// The text that is being edited, as the characters that a user sees: each with its combining marks.

/** Emoji that are joined, or have a skin tone, are one character too. */
const CHARACTER = /\P{C}(?:[\p{M}\p{Emoji_Modifier}]|\u200d\p{Extended_Pictographic}?)*|./gsu;

export function cellsOf(text: string): string[] {
  return text.match(CHARACTER) ?? [];
}

export const isBlank = (cell: string): boolean => /^\s/.test(cell);
export const isWordCharacter = (cell: string): boolean => /^[\p{L}\p{N}_]/u.test(cell);

export class Line {
  /** Replaced, never changed in place, so that it can be kept for undoing. */
  cells: readonly string[] = [];
  cursor = 0;

  get length(): number {
    return this.cells.length;
  }

  get text(): string {
    return this.cells.join('');
  }

  slice(from: number, to: number): string {
    return this.cells.slice(from, to).join('');
  }

  /** Leaves the cursor after the new text, and gives the old. */
  replace(from: number, to: number, text: string): string {
    const old = this.slice(from, to);
    // The text may begin with a mark that belongs to the character before it.
    const kept = Math.max(from - 1, 0);
    const added = cellsOf(this.slice(kept, from) + text);
    this.cells = this.cells.slice(0, kept).concat(added, this.cells.slice(to));
    this.cursor = kept + added.length;
    return old;
  }

  set(text: string): void {
    this.replace(0, this.length, text);
  }

  insert(text: string): void {
    this.replace(this.cursor, this.cursor, text);
  }

  moveTo(position: number): void {
    this.cursor = Math.min(Math.max(position, 0), this.length);
  }

  /** The first position from `start` on whose character fails the test. */
  skipForward(start: number, test: (cell: string) => boolean): number {
    let at = start;
    while (at < this.length && test(this.cells[at])) at++;
    return at;
  }

  /** The start of the run of characters before `start` that pass the test. */
  skipBack(start: number, test: (cell: string) => boolean): number {
    let at = start;
    while (at > 0 && test(this.cells[at - 1])) at--;
    return at;
  }

  /** The position of the `count`th such character on one side of the cursor. */
  find(cell: string, step: 1 | -1, count: number): number | undefined {
    let left = count;
    for (let at = this.cursor + step; at >= 0 && at < this.length; at += step) {
      if (this.cells[at] === cell && --left === 0) return at;
    }
    return undefined;
  }
}

/** Applies a motion `count` times, or until it gets no further. */
export function repeatMotion(start: number, count: number, motion: (at: number) => number): number {
  let at = start;
  for (let left = count, before = -1; left > 0 && at !== before; left--) [before, at] = [at, motion(at)];
  return at;
}
