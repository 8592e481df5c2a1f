// The syntax of a printf format: %[n$][flags][width][.precision[.base]][(detail)]conversion.
import { fromByteForm } from '../text/bytes.ts';
import { escapeText, readEscape } from '../text/escapes.ts';

/** What a directive says about the shape of its output. A number that was not given is -1. */
export interface Layout {
  width: number;
  precision: number;
  /** The base of an integer; for %s and %c, the code of a character that separates a list. */
  base: number;
  align: 'right' | 'left' | 'centre';
  zeros: boolean;
  /** What precedes a number that is not negative. */
  sign: '' | ' ' | '+';
  alternate: boolean;
  /** What goes between groups of three digits. */
  thousands: string;
  /** The locale says what that is. */
  localGroups: boolean;
  /** Text wider than the field loses its beginning. */
  chop: boolean;
  /** Widths count terminal columns, and not bytes. */
  columns: boolean;
}

export type Measure = 'width' | 'precision' | 'base';

export interface Directive extends Layout {
  conversion: string;
  /** The text in parentheses, such as the format of a time. */
  detail: string;
  /** The argument named by `n$`, counted from 0; else -1. */
  position: number;
  /** The measures that `*` takes from arguments. */
  readonly starred: { measure: Measure; position: number }[];
}

const MEASURES: readonly Measure[] = ['width', 'precision', 'base'];

const FLAGS: Readonly<Record<string, (layout: Layout) => Partial<Layout>>> = {
  '-': () => ({ align: 'left', zeros: false }),
  '=': () => ({ align: 'centre', zeros: false }),
  '0': ({ align }) => ({ zeros: align === 'right' }),
  ' ': ({ sign }) => ({ sign: sign || ' ' }),
  '+': () => ({ sign: '+' }),
  '#': () => ({ alternate: true }),
  ',': () => ({ thousands: ',', localGroups: true }),
  "'": () => ({ localGroups: true }),
  L: () => ({ columns: true }),
};

/** C's size modifiers mean nothing here. */
const IGNORED = 'lhjtzI';

function closingParenthesis(format: string, open: number): number {
  for (let at = open, depth = 0; at < format.length; at++) {
    if (format[at] === '(') depth++;
    else if (format[at] === ')' && --depth === 0) return at;
  }
  return -1;
}

/** Parses what follows a percent sign. The conversion is empty if the format ends first. */
function parseDirective(format: string, start: number): { directive: Directive; end: number } {
  const directive: Directive = {
    ...{ width: -1, precision: -1, base: -1, align: 'right', zeros: false, sign: '', alternate: false },
    ...{
      thousands: '',
      localGroups: false,
      chop: false,
      columns: false,
      conversion: '',
      detail: '',
      position: -1,
      starred: [],
    },
  };
  const token = /(\d+)\$|\*(?:(\d+)\$)?|(?<=\.)\d+|[1-9]\d*|./suy;
  let dots = 0;
  token.lastIndex = start;
  for (let found = token.exec(format); found; found = token.exec(format)) {
    const [text, position, starPosition] = found;
    const measure = MEASURES[Math.min(dots, 2)];
    const close = text === '(' ? closingParenthesis(format, found.index) : -1;
    if (position) directive.position = Number(position) - 1;
    else if (text[0] === '*') directive.starred.push({ measure, position: Number(starPosition ?? 0) - 1 });
    else if (/^\d/.test(text) && (text !== '0' || dots > 0)) directive[measure] = Number(text);
    else if (dots === 2 && /^\W[sc]/.test(format.slice(found.index, found.index + 2)))
      directive.base = text.charCodeAt(0);
    else if (text === '.') {
      if (++dots === 2) directive.base = 0;
      else if (format[token.lastIndex] !== '.' && !directive.chop) directive.precision = 0;
    } else if (text === '-' && dots === 1) {
      Object.assign(directive, { precision: -1, chop: true });
      dots = 0;
    } else if (text in FLAGS) Object.assign(directive, FLAGS[text](directive));
    else if (close >= 0) {
      directive.detail = format.slice(token.lastIndex, close);
      token.lastIndex = close + 1;
    } else if (!IGNORED.includes(text)) {
      directive.conversion = text;
      return { directive, end: token.lastIndex };
    }
  }
  return { directive, end: format.length };
}

/** Expands the backslash escapes. A percent sign that one of them produces is only text. */
function expandEscapes(format: string): string {
  let text = '';
  let from = 0;
  for (let at = format.indexOf('\\'); at >= 0; at = format.indexOf('\\', from)) {
    const sequence = readEscape(format, at);
    text += format.slice(from, at) + escapeText(sequence).replace('%', '%%');
    from = sequence.end;
  }
  return fromByteForm(text + format.slice(from));
}

/** Splits a format into its literal texts and its directives. */
export function parseFormat(source: string): (string | Directive)[] {
  const format = expandEscapes(source);
  const pieces: (string | Directive)[] = [];
  let from = 0;
  for (let at = format.indexOf('%'); at >= 0; at = format.indexOf('%', from)) {
    const { directive, end } = parseDirective(format, at + 1);
    pieces.push(format.slice(from, at), directive.conversion === '' || directive.conversion === '%' ? '%' : directive);
    from = end;
  }
  return [...pieces, format.slice(from)].filter((piece) => piece !== '');
}
