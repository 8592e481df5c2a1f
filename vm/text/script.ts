import { decode } from './bytes.ts';

/** The text of a script, however an editor saved it. A carriage return goes only if every line ends in one. */
export function decodeScript(bytes: Buffer): string {
  const mark = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  const units = bytes.subarray(0, bytes.length - (bytes.length % 2));
  let text: string;
  if (mark === 0xfffe) text = units.toString('utf16le');
  else if (mark === 0xfeff) text = Buffer.from(units).swap16().toString('utf16le');
  else text = decode(bytes);
  if (text.startsWith('\ufeff')) text = text.slice(1);
  return text.includes('\r\n') && !/(?<!\r)\n/.test(text) ? text.replaceAll('\r\n', '\n') : text;
}
