// The `magic` file of the shared MIME database. Bytes are held as text with one character for each.

interface Rule {
  readonly offset: number;
  /** At how many offsets the value may start. */
  readonly range: number;
  readonly value: string;
  readonly mask: string | undefined;
  /** If there are any, one of these must match too. */
  readonly rules: Rule[];
}

export interface MagicSection {
  readonly priority: number;
  readonly type: string;
  readonly rules: Rule[];
  /** How many bytes of a file its rules can look at. */
  extent: number;
}

const SIGNATURE = 'MIME-Magic\0\n';
const HEADING = /\[(\d+):([^\]\n]+)\]\n/y;
const RULE_START = /(\d{0,2})>(\d+)=(..)/sy;
const RULE_END = /(?:~(\d+))?(?:\+(\d+))?\n/y;

/** Numbers of a `wordSize` are stored big-endian, and meant in the host's order. */
function inHostOrder(text: string, wordSize: string | undefined): string {
  const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const size = Number(wordSize);
  if (!isLittleEndian || (size !== 2 && size !== 4) || text.length % size !== 0) return text;
  const bytes = Buffer.from(text, 'latin1');
  return (size === 2 ? bytes.swap16() : bytes.swap32()).toString('latin1');
}

/** A line that is not understood is skipped, as the format asks. */
export function parseMagic(bytes: Buffer): MagicSection[] {
  const text = bytes.toString('latin1');
  const sections: MagicSection[] = [];
  /** The list that a rule of each depth would join. */
  let levels: Rule[][] = [];
  let at = text.startsWith(SIGNATURE) ? SIGNATURE.length : text.length;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const takeBytes = (count: number): string => {
    at += count;
    return text.slice(at - count, at);
  };
  const takeRule = (): boolean => {
    const [, indent, offset, size] = take(RULE_START) ?? [];
    if (size === undefined) return false;
    const value = takeBytes(size.charCodeAt(0) * 256 + size.charCodeAt(1));
    const mask = text[at] === '&' ? takeBytes(value.length + 1).slice(1) : undefined;
    const [end, wordSize, range = 1] = take(RULE_END) ?? [];
    const [section, siblings] = [sections.at(-1), levels[Number(indent)]];
    if (!end || !section || !siblings) return end !== undefined;
    const rule = {
      offset: Number(offset),
      range: Number(range),
      value: inHostOrder(value, wordSize),
      mask: mask && inHostOrder(mask, wordSize),
      rules: [],
    };
    siblings.push(rule);
    levels = [...levels.slice(0, Number(indent) + 1), rule.rules];
    section.extent = Math.max(section.extent, rule.offset + rule.range + value.length);
    return true;
  };
  while (at < text.length) {
    const heading = take(HEADING);
    if (heading) {
      levels = [[]];
      sections.push({ priority: Number(heading[1]), type: heading[2], rules: levels[0], extent: 0 });
    } else if (!takeRule()) {
      at = text.indexOf('\n', at) + 1 || text.length;
    }
  }
  return sections;
}

function holds({ offset, range, value, mask }: Rule, text: string): boolean {
  if (mask === undefined) {
    if (range > 1) return text.slice(offset, offset + range + value.length - 1).includes(value);
    return offset < text.length && text.charCodeAt(offset) === value.charCodeAt(0) && text.startsWith(value, offset);
  }
  for (let start = offset; start < offset + range && start + value.length <= text.length; start++) {
    let at = 0;
    while (at < value.length && ((text.charCodeAt(start + at) ^ value.charCodeAt(at)) & mask.charCodeAt(at)) === 0)
      at++;
    if (at === value.length) return true;
  }
  return false;
}

export function matchesMagic(rules: readonly Rule[], text: string): boolean {
  for (const rule of rules) {
    if (holds(rule, text) && (rule.rules.length === 0 || matchesMagic(rule.rules, text))) return true;
  }
  return false;
}
