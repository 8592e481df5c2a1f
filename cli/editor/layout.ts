// Decides where on the screen the prompt and each character of the line go. Row 0 is the prompt's first.
import { isRawByte } from '../../vm/text/bytes.ts';
import { displayWidth } from '../../vm/text/width.ts';

export interface Point {
  readonly row: number;
  readonly column: number;
}

/** What to write at a point, and where that leaves the cursor. At the right margin, `end.column` is the width. */
export interface Glyph extends Point {
  readonly text: string;
  readonly end: Point;
}

export interface Picture {
  readonly glyphs: readonly Glyph[];
  readonly cursor: Point;
}

export interface View {
  readonly prompt: string;
  readonly rightPrompt?: string;
  readonly cells: readonly string[];
  readonly cursor: number;
}

export const ORIGIN: Point = { row: 0, column: 0 };
const TAB_STOP = 8;
/** A prompt is cut short rather than leave the line fewer columns than this. */
const LEAST_ROOM = 8;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are a terminal's control sequences.
const PROMPT_PIECE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|[\]Pk_^].*?(?:\x07|\x1b\\)|[ -/]*.)|./gsu;

/** Spells out whatever a terminal would act on, or could not show. */
function visible(cell: string): string {
  const code = cell.codePointAt(0) as number;
  if (code < 0x20 || code === 0x7f) return `^${String.fromCharCode(code ^ 0x40)}`;
  if (isRawByte(code) || (code >= 0x80 && code < 0xa0)) return `\\x${(code & 0xff).toString(16)}`;
  return displayWidth(cell) === 0 ? `<${code.toString(16)}>` : cell;
}

/** Joined emoji take the room of the first. */
const widthOf = (text: string): number =>
  displayWidth(text.length > 2 ? text.replace(/(?<=.)(\u200d.|\p{Emoji_Modifier})/gu, '') : text);

/** Where the cursor is once a prompt has been written. */
function endOfPrompt(prompt: string, columns: number): Point {
  let [row, column] = [0, 0];
  for (const piece of prompt.match(PROMPT_PIECE) ?? []) {
    const width = piece < ' ' ? 0 : displayWidth(piece);
    if (piece === '\n' || column + width > columns) [row, column] = [row + 1, 0];
    if (piece === '\r') column = 0;
    else if (piece === '\b') column = Math.max(column - 1, 0);
    else if (piece === '\t') column = Math.min(column + TAB_STOP - (column % TAB_STOP), columns - 1);
    else column += width;
  }
  return { row, column };
}

class Pen {
  readonly glyphs: Glyph[] = [];
  at = ORIGIN;

  constructor(private readonly columns: number) {}

  put(text: string, end: Point): void {
    this.glyphs.push({ row: this.at.row, column: this.at.column, text, end });
    this.at = end.column >= this.columns ? { row: end.row + 1, column: 0 } : end;
  }

  /** Gives the point at which the text went. */
  write(text: string, width = widthOf(text)): Point {
    if (this.at.column + width > this.columns && this.at.column > 0) this.fill(this.columns);
    const { at } = this;
    this.put(text, { row: at.row, column: at.column + width });
    return at;
  }

  fill(column: number): void {
    this.put(' '.repeat(column - this.at.column), { row: this.at.row, column });
  }

  /** It is left out once the line comes near it. */
  rightPrompt(text: string | undefined): void {
    const width = text ? endOfPrompt(text, Infinity).column : Infinity;
    if (this.at.row > this.glyphs[0].end.row || this.at.column >= this.columns - 1 - width) return;
    this.fill(this.columns - 1 - width);
    this.write(text as string, width);
  }
}

/** The line runs over as many rows as it needs. */
export function wrapped({ prompt, rightPrompt, cells, cursor }: View, columns: number): Picture {
  const pen = new Pen(columns);
  pen.put(prompt, endOfPrompt(prompt, columns));
  const points = cells.map((cell) => {
    const { at } = pen;
    if (cell === '\n') pen.put(cell, { row: at.row + 1, column: 0 });
    else if (cell === '\t') pen.fill(Math.min(at.column + TAB_STOP - (at.column % TAB_STOP), columns));
    else return pen.write(visible(cell));
    return at;
  });
  const end = pen.at;
  pen.rightPrompt(rightPrompt);
  return { glyphs: pen.glyphs, cursor: points[cursor] ?? end };
}

/** The rows from `top` on, of a picture that is taller than the screen. */
export function cropped({ glyphs, cursor }: Picture, top: number, rows: number, columns: number): Picture {
  const raise = ({ row, column }: Point): Point => ({ row: row - top, column });
  const goesBelow = ({ end }: Glyph): boolean => end.row + Number(end.column >= columns) >= top + rows;
  const shown = glyphs.filter((glyph) => glyph.row >= top && !goesBelow(glyph));
  return {
    glyphs: shown.map((glyph) => ({ ...raise(glyph), text: glyph.text, end: raise(glyph.end) })),
    cursor: raise(cursor),
  };
}

/**
 * A window on the line, within one row, from the character `first` if the cursor then shows. A mark says where there is
 * more.
 */
export function windowed(view: View, columns: number, first: number): Picture & { first: number } {
  const pen = new Pen(Infinity);
  let { prompt } = view;
  const lastRow = prompt.lastIndexOf('\n') + 1;
  while (prompt.length > lastRow && endOfPrompt(prompt, Infinity).column > columns - LEAST_ROOM - 2)
    prompt = prompt.slice(0, lastRow) + prompt.slice(lastRow).replace(new RegExp(PROMPT_PIECE.source, 'su'), '');
  pen.put(prompt, endOfPrompt(prompt, Infinity));
  const texts = view.cells.map((cell) => (cell === '\t' ? ' ' : visible(cell)));
  const room = Math.max(columns - 2 - pen.at.column, 2);
  const reach = (from: number, step: 1 | -1, width: number): number => {
    let [at, left] = [from, width];
    for (; texts[at] !== undefined && widthOf(texts[at]) <= left; at += step) left -= widthOf(texts[at]);
    return at;
  };
  const hidesCursor =
    view.cursor < first || (first > 0 && view.cursor === first) || view.cursor > reach(first, 1, room - 1);
  const start = hidesCursor ? reach(view.cursor - 1, -1, room >> 1) + 1 : first;
  const stop = reach(start, 1, room);
  const points = texts.slice(start, stop).map((text) => pen.write(text));
  const cursor = points[view.cursor - start] ?? pen.at;
  const mark = ['', '<', '>', '*'][Number(start > 0) + 2 * Number(stop < texts.length)];
  if (mark) {
    while (pen.at.column < columns - 2) pen.write(' ');
    pen.write(mark);
  }
  return { glyphs: pen.glyphs, cursor, first: start };
}
