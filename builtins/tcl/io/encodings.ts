// Character encodings. A Tcl byte string is text with one character for each byte.
import { readFileSync } from 'node:fs';
import { raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { list, textsOf } from '../../../vm/tcl/list.ts';
import { decode, encode, sequenceLength } from '../../../vm/text/bytes.ts';
import type { Scalar } from '../../../vm/value.ts';
import { done, type Rows } from '../rows.ts';

export interface Encoding {
  readonly name: string;
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
  /** How many of the bytes make whole characters. */
  complete(bytes: Buffer): number;
}

export const bytesOf = (value: Scalar): Buffer => Buffer.from(`${value}`, 'latin1');
export const fromBytes = (bytes: Buffer): string => bytes.toString('latin1');

function limited(name: string, beyond?: RegExp): Encoding {
  return {
    name,
    decode: fromBytes,
    encode: (text) => bytesOf(beyond ? text.replace(beyond, '?') : text),
    complete: ({ length }) => length,
  };
}

export const BINARY = limited('binary');

/** As in Tcl, a byte that is not part of a character stands for the Latin-1 character with its code. */
export const UTF8: Encoding = {
  name: 'utf-8',
  decode: (bytes) => decode(bytes).replace(/[\udc80-\udcff]/gu, (raw) => String.fromCharCode(raw.charCodeAt(0) & 0xff)),
  encode,
  complete(bytes) {
    let lead = bytes.length - 1;
    while (lead > 0 && lead > bytes.length - 4 && (bytes[lead] & 0xc0) === 0x80) lead--;
    return lead >= 0 && lead + sequenceLength(bytes[lead]) > bytes.length ? lead : bytes.length;
  },
};

const BUILT_IN: Encoding[] = [
  UTF8,
  limited('iso8859-1', /[^\0-\xff]/gu),
  limited('ascii', /[^\0-\x7f]/gu),
  { ...limited('identity'), encode },
  {
    name: 'unicode',
    decode: (bytes) => bytes.toString('utf16le'),
    encode: (text) => Buffer.from(text, 'utf16le'),
    complete: ({ length }) => length & ~1,
  },
];

/** Tcl's names for the encodings that the platform's decoder knows. */
const LABELS: Record<string, string> = {
  ...Object.fromEntries(
    [2, 3, 4, 5, 6, 7, 8, 9, 10, 13, 14, 15].map((part) => [`iso8859-${part}`, `iso-8859-${part}`]),
  ),
  ...Object.fromEntries(
    [874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => [`cp${page}`, `windows-${page}`]),
  ),
  ...{ cp866: 'ibm866', 'koi8-r': 'koi8-r', 'koi8-u': 'koi8-u', macRoman: 'macintosh', macCyrillic: 'x-mac-cyrillic' },
  ...{ shiftjis: 'shift_jis', cp932: 'shift_jis', 'euc-jp': 'euc-jp', 'euc-kr': 'euc-kr', cp949: 'euc-kr' },
  ...{ big5: 'big5', cp950: 'big5', 'euc-cn': 'gbk', gb2312: 'gbk', cp936: 'gbk' },
};

/** An encoding of one or two bytes a character, from the character that each code stands for. */
function fromTable(name: string, characters: Map<number, string>): Encoding {
  const codes = new Map([...characters].reverse().map(([code, character]) => [character, code]));
  const leads = new Set([...characters.keys()].filter((code) => code > 0xff).map((code) => code >> 8));
  return {
    name,
    decode(bytes) {
      let text = '';
      for (let at = 0; at < bytes.length; at++) {
        const code = leads.has(bytes[at]) && at + 1 < bytes.length ? (bytes[at] << 8) | bytes[++at] : bytes[at];
        text += characters.get(code) ?? String.fromCharCode(code & 0xff);
      }
      return text;
    },
    encode: (text) =>
      Buffer.from(
        [...text].map((one) => codes.get(one) ?? 63).flatMap((code) => (code > 0xff ? [code >> 8, code & 0xff] : code)),
      ),
    complete(bytes) {
      let at = 0;
      while (at < bytes.length) at += leads.has(bytes[at]) ? 2 : 1;
      return at > bytes.length ? bytes.length - 1 : at;
    },
  };
}

function fromDecoder(name: string): Encoding {
  const decoder = new TextDecoder(LABELS[name]);
  const characters = new Map<number, string>();
  // Streaming avoids the shortcut that takes windows-1252 for Latin-1.
  const add = (code: number, ...bytes: number[]): boolean => {
    const text = decoder.decode(Uint8Array.from(bytes), { stream: true }) + decoder.decode();
    return text.length === 1 && text !== '\ufffd' && characters.set(code, text).size > 0;
  };
  for (let lead = 0; lead < 256; lead++) {
    if (!add(lead, lead)) for (let trail = 0x40; trail < 256; trail++) add((lead << 8) | trail, lead, trail);
  }
  return fromTable(name, characters);
}

/** One of Tcl's own `.enc` tables, which hold pages of 256 characters in hexadecimal. */
function fromFile(name: string, directories: string[]): Encoding | undefined {
  for (const directory of /^[\w-]+$/.test(name) ? directories : []) {
    let text: string;
    try {
      text = readFileSync(`${directory}/${name}.enc`, 'latin1');
    } catch {
      continue;
    }
    const characters = new Map([[0, '\0']]);
    for (const [, page, rows] of text.matchAll(/^([\dA-F]{2})\n((?:[\dA-F]{64}\n){16})/gm)) {
      rows.match(/\w{4}/g)?.forEach((digits, index) => {
        if (digits !== '0000')
          characters.set(Number.parseInt(page, 16) * 256 + index, String.fromCharCode(Number.parseInt(digits, 16)));
      });
    }
    if (characters.size > 1) return fromTable(name, characters);
  }
  return undefined;
}

class Encodings {
  system = UTF8;
  directories: Scalar = '';
  private readonly known = new Map(BUILT_IN.map((encoding) => [encoding.name, encoding]));

  named(word: Scalar | undefined): Encoding {
    const name = `${word ?? this.system.name}`;
    const encoding =
      this.known.get(name) ??
      fromFile(name, textsOf(this.directories)) ??
      (Object.hasOwn(LABELS, name) ? fromDecoder(name) : undefined);
    if (encoding === undefined) raise(`unknown encoding "${name}"`, 'TCL', 'LOOKUP', 'ENCODING', name);
    this.known.set(name, encoding);
    return encoding;
  }

  names(): string[] {
    return [...new Set([...this.known.keys(), ...Object.keys(LABELS)])];
  }
}

export const encodingsOf = (interp: Interp): Encodings =>
  interp.parent ? encodingsOf(interp.parent) : interp.state(Encodings);

export const encodingRows: Rows = {
  convertfrom: [
    '?encoding? data',
    (interp, args) =>
      encodingsOf(interp)
        .named(args.at(-2))
        .decode(bytesOf(args.at(-1) as Scalar)),
  ],
  convertto: [
    '?encoding? data',
    (interp, args) =>
      fromBytes(
        encodingsOf(interp)
          .named(args.at(-2))
          .encode(`${args.at(-1)}`),
      ),
  ],
  dirs: [
    '?dirList?',
    (interp, [directories]) => {
      const encodings = encodingsOf(interp);
      if (directories !== undefined) encodings.directories = list(textsOf(directories));
      return encodings.directories;
    },
  ],
  names: ['', (interp) => list(encodingsOf(interp).names())],
  system: [
    '?encoding?',
    (interp, [name]) => {
      const encodings = encodingsOf(interp);
      return name === undefined
        ? encodings.system.name
        : done(Object.assign(encodings, { system: encodings.named(name) }));
    },
  ],
};
