// `binary encode` and `binary decode`.
import { raise } from '../../../vm/tcl/completion.ts';
import { toInt } from '../../../vm/tcl/numbers.ts';
import type { Scalar } from '../../../vm/value.ts';
import { bytesOf, fromBytes } from '../io/encodings.ts';
import { choose, pairs, type Row, type Rows } from '../rows.ts';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

function pieces(text: string, length: number): string[] {
  return Array.from({ length: Math.ceil(text.length / length) }, (_, index) => text.substr(index * length, length));
}

/** `limits` are those of the length of a line, the last being the usual one. */
function encoder(
  limits: [least: number, most: number, usual: number],
  encode: (data: string, length: number, ending: string) => string,
): Row {
  return [
    '?-maxlen len? ?-wrapchar char? data',
    (_, args, refuse) => {
      const data = args.length % 2 === 0 ? refuse() : `${args.pop()}`;
      const options = Object.fromEntries(
        pairs(args).map(([word, value]) => [choose(word, ['-maxlen', '-wrapchar'], 'option', true), value]),
      );
      const length = toInt(options['-maxlen'] ?? limits[2]);
      if (length < limits[0] || length > limits[1])
        raise('line length out of range', 'TCL', 'BINARY', 'ENCODE', 'LINE_LENGTH');
      return encode(data, length, `${options['-wrapchar'] ?? '\n'}`);
    },
    1,
    Infinity,
  ];
}

function decoder(decode: (text: string, strict: boolean) => Buffer): Row {
  return [
    '?options? data',
    (_, args) =>
      fromBytes(decode(`${args.pop()}`, args.length > 0 && choose(args[0], ['-strict'], 'option', true) !== undefined)),
  ];
}

/** Refuses the first character that `bad` finds. */
function check(text: string, bad: RegExp, kind: string): void {
  const match = bad.exec(text);
  if (match) raise(`invalid ${kind} "${match[0][0]}" at position ${match.index}`, 'TCL', 'BINARY', 'DECODE', 'INVALID');
}

const uuCharacter = (value: number): string => String.fromCharCode(value === 0 ? 96 : value + 32);

function uuLine(data: string): string {
  const digits = bytesOf(data).toString('base64').replace(/=+$/, '');
  return uuCharacter(data.length) + digits.replace(/./g, (digit) => uuCharacter(BASE64.indexOf(digit)));
}

function uudecode(text: string, strict: boolean): Buffer {
  check(text, strict ? /[^ -`\n]/ : /(?!)/, 'uuencode character');
  const lines = text
    .split('\n')
    .map((line) => line.replace(/[^ -`]/g, ''))
    .filter((line) => line !== '');
  const decoded = lines.map((line) => {
    const count = (line.charCodeAt(0) - 32) & 63;
    const bytes = Buffer.from(
      line.slice(1).replace(/./g, (one) => BASE64[(one.charCodeAt(0) - 32) & 63]),
      'base64',
    );
    if (strict && bytes.length < count) raise('short uuencode data', 'TCL', 'BINARY', 'DECODE', 'SHORT');
    return bytes.subarray(0, count);
  });
  return Buffer.concat(decoded);
}

export const binaryEncodeRows: Rows = {
  hex: ['data', (_, [data]: Scalar[]) => bytesOf(data).toString('hex')],
  base64: encoder([0, Infinity, 0], (data, length, ending) => {
    const text = bytesOf(data).toString('base64');
    return length === 0 ? text : pieces(text, length).join(ending);
  }),
  uuencode: encoder([5, 85, 61], (data, length, ending) => {
    if (/[^\t-\r]/.test(ending)) raise('invalid wrapchar; will defeat decoding', 'TCL', 'BINARY', 'ENCODE', 'WRAPCHAR');
    return pieces(data, ((length - 1) >> 2) * 3)
      .map((piece) => uuLine(piece) + ending)
      .join('');
  }),
};

export const binaryDecodeRows: Rows = {
  hex: decoder((text, strict) => {
    check(text, strict ? /[^\da-f]/i : /[^\da-f \t-\r]/i, 'hexadecimal digit');
    return Buffer.from(text.replace(/\s/g, ''), 'hex');
  }),
  base64: decoder((text, strict) => {
    check(text, strict ? /[^A-Za-z\d+/=]|(?<==)[^=]|(?<=^(?:.{4})*.?)=/ : /(?!)/, 'base64 character');
    return Buffer.from(text.replace(/[^A-Za-z\d+/=]/g, '').replace(/^=+/, ''), 'base64');
  }),
  uuencode: decoder(uudecode),
};
