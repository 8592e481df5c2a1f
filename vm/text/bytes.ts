// Shell text is a JavaScript string in which a lone surrogate, U+DC80 to U+DCFF, stands for each byte that is not
// valid UTF-8. So every byte survives the way in and out.

const RAW_BASE = 0xdc00;
const RAW_BYTES = /[\udc80-\udcff]/u;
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

/** By the length of a sequence: the least that it may stand for. */
const SHORTEST_FORMS = [0, 0, 0x80, 0x800, 0x10000];

/** -1 if no valid sequence starts there. */
function codePointAt(bytes: Buffer, at: number, end: number): number {
  const lead = bytes[at];
  const length = sequenceLength(lead);
  if (length === 1 || at + length > end) return lead < 0x80 ? lead : -1;
  let point = lead & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    if ((bytes[at + index] & 0xc0) !== 0x80) return -1;
    point = (point << 6) | (bytes[at + index] & 0x3f);
  }
  const isSurrogate = point >= 0xd800 && point <= 0xdfff;
  return point < SHORTEST_FORMS[length] || point > 0x10ffff || isSurrogate ? -1 : point;
}

export function decode(bytes: Buffer, start = 0, end = bytes.length): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd')) return text;
  const units = new Uint16Array(end - start);
  let count = 0;
  for (let at = start; at < end; ) {
    const point = codePointAt(bytes, at, end);
    if (point > 0xffff) units[count++] = 0xd7c0 + (point >> 10);
    units[count++] = point < 0 ? RAW_BASE + bytes[at] : point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
    at += point < 0 ? 1 : sequenceLength(bytes[at]);
  }
  return Buffer.from(units.buffer, 0, count * 2).toString('utf16le');
}

export function encode(text: string): Buffer {
  if (!RAW_BYTES.test(text)) return Buffer.from(text);
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text));
  let size = 0;
  for (let at = 0; at < text.length; at++) {
    const point = text.codePointAt(at) as number;
    if (point > 0xffff) at++;
    if (point < 0x80 || isRawByte(point)) bytes[size++] = point & 0xff;
    else size += bytes.write(String.fromCodePoint(point), size);
  }
  return bytes.subarray(0, size);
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
