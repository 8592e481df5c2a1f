// Keeps the screen equal to a view of the line, by writing only what differs from the last picture.
import { cropped, type Glyph, ORIGIN, type Picture, type Point, type View, windowed, wrapped } from './layout.ts';

export interface Size {
  readonly rows: number;
  readonly columns: number;
}

const CSI = '\x1b[';
const ERASE_ROW = `${CSI}K`;
const ERASE_BELOW = `${CSI}J`;

const same = (left: Glyph, right: Glyph | undefined): boolean =>
  left.text === right?.text && left.row === right.row && left.column === right.column;

export class Screen {
  /** The line was taken away for other output, and must be drawn again below that. */
  erased = false;
  private view: View | undefined = undefined;
  private shown: readonly Glyph[] = [];
  private at = ORIGIN;
  /** The first row or character on view, when not all fit. */
  private scroll = 0;

  constructor(
    private readonly write: (text: string) => void,
    private size: Size,
    /** The terminal knows only backspace, return and newline. */
    private readonly dumb: boolean,
    private readonly singleRow: boolean,
  ) {}

  hasSize({ rows, columns }: Size): boolean {
    return rows === this.size.rows && columns === this.size.columns;
  }

  /** Terminals fold their rows again for a new width, and so move the cursor to where a new layout has it. */
  resize(size: Size): void {
    if (this.hasSize(size)) return;
    const refolds = size.columns !== this.size.columns && !this.singleRow && this.scroll === 0;
    this.size = size;
    if (refolds && this.view && this.shown.length > 0) this.at = wrapped(this.view, size.columns).cursor;
    const { erased } = this;
    this.erase();
    this.erased = erased;
  }

  show(view: View, whole = false): void {
    const { glyphs, cursor } = this.arrange(view, whole);
    // Blanks that fill a row move on to the next only if other output has left this one unfinished.
    let text = this.erased ? (this.dumb ? '\r' : `${' '.repeat(this.size.columns)}\r${ERASE_ROW}`) : '';
    const old = this.shown;
    const differs = glyphs.findIndex((glyph, index) => !same(glyph, old[index]));
    let kept = differs < 0 ? glyphs.length : differs;
    if (kept < Math.max(glyphs.length, old.length)) {
      // Erasing a whole row makes a terminal forget that it continues the row above.
      if (kept > 0 && this.after(glyphs[kept - 1]) !== glyphs[kept - 1].end) kept--;
      text += this.move(kept === 0 ? ORIGIN : this.after(glyphs[kept - 1]));
      if (kept < old.length && !this.dumb) text += this.eraseBelow();
      for (const glyph of glyphs.slice(kept)) text += this.move(glyph) + this.put(glyph);
      const surplus = this.dumb ? (old.at(-1)?.end.column ?? 0) - this.at.column : 0;
      if (surplus > 0) text += ' '.repeat(surplus) + '\b'.repeat(surplus);
    }
    this.shown = glyphs;
    this.view = view;
    this.erased = false;
    text += this.move(cursor);
    if (text !== '') this.write(text);
  }

  /** Leaves the line on the screen, and goes to the start of the row below it. */
  leave(view: View, newline = true): void {
    this.show(this.singleRow ? view : { ...view, cursor: view.cells.length }, true);
    const last = this.shown.at(-1);
    if (newline && (this.singleRow || !last || last.end.column < this.size.columns)) this.write('\n');
    this.forget();
  }

  erase(): void {
    const last = this.shown.at(-1);
    if (last === undefined) return;
    const up = this.at.row > 0 ? `${CSI}${this.at.row}A` : '';
    this.write(this.dumb ? `\r${' '.repeat(last.end.column)}\r` : `${up}\r${ERASE_ROW}${this.eraseBelow()}`);
    this.forget();
    this.erased = true;
  }

  clear(): void {
    this.write(this.dumb ? '\n' : `${CSI}H${CSI}2J`);
    this.forget();
  }

  /** Some terminals take erasing from their top left corner as clearing the screen, and save what was on it. */
  private eraseBelow(): string {
    return (this.shown.at(-1) ? this.after(this.shown.at(-1) as Glyph).row : 0) > 0 ? ERASE_BELOW : ERASE_ROW;
  }

  private forget(): void {
    this.shown = [];
    this.at = ORIGIN;
    this.scroll = 0;
  }

  private arrange(view: View, whole: boolean): Picture {
    const { rows, columns } = this.size;
    if (this.singleRow) {
      const picture = windowed(view, columns, this.scroll);
      this.scroll = picture.first;
      return picture;
    }
    const picture = wrapped(view, columns);
    const height = this.after(picture.glyphs.at(-1) as Glyph).row + 1;
    const { row } = picture.cursor;
    const fits = whole || height <= rows || rows < 2;
    this.scroll = fits ? 0 : Math.min(Math.max(this.scroll, row - rows + 1), row, height - rows);
    return fits ? picture : cropped(picture, this.scroll, rows, columns);
  }

  private after({ end }: Glyph): Point {
    return end.column >= this.size.columns && !this.singleRow ? { row: end.row + 1, column: 0 } : end;
  }

  /** A terminal goes on to the next row only with the character after the one that fills this row. */
  private put(glyph: Glyph): string {
    this.at = this.after(glyph);
    return this.at === glyph.end ? glyph.text : `${glyph.text} \r`;
  }

  /** Moves are relative, so that text which was on the row before the prompt does no harm. */
  private move(to: Point): string {
    const from = this.at;
    const [down, right] = [to.row - from.row, to.column - from.column];
    this.at = { row: to.row, column: to.column };
    if (this.dumb && right > 0) {
      const passed = this.shown.slice(1).filter(({ column }) => column >= from.column && column < to.column);
      return passed.map(({ text }) => text).join('');
    }
    if (this.dumb) return '\b'.repeat(-right);
    const step = (count: number, forward: string, back: string): string =>
      count === 0 ? '' : `${CSI}${Math.abs(count)}${count > 0 ? forward : back}`;
    if (down !== 0) return `${step(down, 'B', 'A')}\r${step(to.column, 'C', 'D')}`;
    return right === -1 ? '\b' : step(right, 'C', 'D');
  }
}
