// What a help dialog shows: plain text, some stretches of which are links. Positions count characters, as Motif does.
import { fail } from '../../../vm/errors.ts';

/** The resources that say what a dialog shows. */
export const PLACE_RESOURCES = ['helpType', 'helpVolume', 'locationId', 'stringData', 'helpFile', 'manPage'] as const;
export type Place = Partial<Record<(typeof PLACE_RESOURCES)[number], string>>;

export type Target =
  | { readonly kind: 'place'; readonly place: Place; readonly wantsWindow?: boolean }
  | { readonly kind: 'application' | 'command'; readonly text: string };

export interface Span {
  readonly start: number;
  readonly end: number;
  /** Without one, it is only underlined. */
  readonly target?: Target;
}

const LONGEST_PAGE = 1 << 22;

export class Page {
  title = '';
  readonly spans: Span[] = [];
  /** The positions of ids, which are in lower case. */
  readonly anchors = new Map<string, number>();
  length = 0;
  private readonly pieces: string[] = [];
  /** What goes before the next text, if any follows. */
  private gap = '';

  constructor(text = '') {
    this.add(text);
  }

  /** Fit for a widget: with no NUL, and bytes that are not UTF-8 taken as Latin-1. */
  get text(): string {
    const latin1 = (unit: string): string => String.fromCharCode(unit.charCodeAt(0) & 0xff || 32);
    return this.pieces.join('').replace(/[\0\ud800-\udfff]/gu, latin1);
  }

  /** Where the next text will start. */
  get position(): number {
    return this.length + this.gap.length;
  }

  add(text: string): void {
    if (text === '') return;
    this.pieces.push(this.gap, text);
    this.length += this.gap.length + text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
    this.gap = '';
    if (this.length > LONGEST_PAGE) fail('it is too long to show');
  }

  /** Adds text in which any run of white space is one blank. */
  fill(text: string): void {
    const words = text.replace(/[ \t\r\n]+/g, ' ');
    if (words.startsWith(' ')) this.gap ||= this.length > 0 ? ' ' : '';
    this.add(words.replace(/^ | $/g, ''));
    if (words.endsWith(' ')) this.gap ||= this.length > 0 ? ' ' : '';
  }

  /** Of two separators with no text between them, the one with more line ends stands. */
  separate(gap: string): void {
    const lineEnds = (text: string): number => text.lastIndexOf('\n');
    if (this.length > 0 && lineEnds(gap) >= lineEnds(this.gap)) this.gap = gap;
  }

  /** Makes a span of what `write` adds. */
  mark(target: Target | undefined, write: () => void): void {
    const start = this.position;
    write();
    if (this.length > start) this.spans.push({ start, end: this.length, target });
  }
}
