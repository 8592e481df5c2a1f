// Shell text is a JavaScript string in which a lone surrogate, U+DC80 to U+DCFF, stands for each byte that is not
// valid UTF-8. So every byte survives the way in and out.
import { isUtf8 } from 'node:buffer';

const RAW_BASE = 0xdc00;
const RAW_BYTES = /([\udc80-\udcff]+)/u;
const SURROGATE = /[\ud800-\udfff]/;
const NON_ASCII = /[^\0-\x7f]/;

/** Below the first length a loop is quickest, and above the second a native count of bytes. */
const [SHORT_TEXT, LONG_TEXT] = [16, 160];

export function isAscii(text: string): boolean {
  const { length } = text;
  if (length > SHORT_TEXT) return length > LONG_TEXT ? Buffer.byteLength(text) === length : !NON_ASCII.test(text);
  let units = 0;
  for (let at = 0; at < length; at++) units |= text.charCodeAt(at);
  return units < 0x80;
}

/** The text that stands for one byte. */
export function byteText(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : RAW_BASE + byte);
}

export function isRawByte(codePoint: number): boolean {
  return codePoint >= RAW_BASE + 0x80 && codePoint <= RAW_BASE + 0xff;
}

/** How many bytes the UTF-8 sequence that starts with `lead` should have. */
export function sequenceLength(lead: number): number {
  return lead < 0xc2 || lead > 0xf4 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function decode(bytes: Buffer, start = 0, end = bytes.length): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd')) return text;
  const pieces: string[] = [];
  let validFrom = start;
  for (let at = start; at < end; ) {
    const length = sequenceLength(bytes[at]);
    if (bytes[at] < 0x80 || (length > 1 && at + length <= end && isUtf8(bytes.subarray(at, at + length)))) {
      at += length;
    } else {
      pieces.push(bytes.toString('utf8', validFrom, at), byteText(bytes[at]));
      validFrom = ++at;
    }
  }
  return pieces.join('') + bytes.toString('utf8', validFrom, end);
}

export function encode(text: string): Buffer {
  if (!RAW_BYTES.test(text)) return Buffer.from(text);
  // Latin-1 keeps the low byte of each unit, which is the byte that a raw unit stands for.
  return Buffer.concat(text.split(RAW_BYTES).map((run, index) => Buffer.from(run, index % 2 ? 'latin1' : 'utf8')));
}

/** Joins two texts, decoding again where the bytes of one character meet. */
export function concat(left: string, right: string): string {
  if (right === '' || (right.charCodeAt(0) & 0xffc0) !== RAW_BASE + 0x80) return left + right;
  let seam = left.length;
  while (seam > 0 && left.length - seam < 3 && isRawByte(left.charCodeAt(seam - 1))) seam--;
  return left.slice(0, seam) + fromByteForm(left.slice(seam) + right);
}

/** Orders as strcmp does, which UTF-16 does not once surrogates come in. */
export function compareBytes(left: string, right: string): number {
  if (SURROGATE.test(left) || SURROGATE.test(right)) return Buffer.compare(encode(left), encode(right));
  return left < right ? -1 : left > right ? 1 : 0;
}

/** The text with one character for each byte, as a single-byte locale sees it. */
export function toByteForm(text: string): string {
  return isAscii(text) ? text : Array.from(encode(text), byteText).join('');
}

export function fromByteForm(text: string): string {
  return RAW_BYTES.test(text) ? decode(encode(text)) : text;
}
