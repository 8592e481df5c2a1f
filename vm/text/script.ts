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

/** Enough of a file to tell what it is. */
const SAMPLE = 512;
/** Those that no script has use for. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is being looked for
const CONTROLS = /[\0-\x06\x0e-\x19\x1c-\x1f]/g;
const FEW_CONTROLS = 3;

/** A script may carry an archive after its text, so a first line of plain text or a comment settles it. */
export function isBinary(bytes: Buffer, mayHoldNul = false): boolean {
  const sample = decodeScript(bytes.subarray(0, SAMPLE));
  const [firstLine] = sample.split('\n', 1);
  if ((!mayHoldNul && firstLine.includes('\0')) || firstLine.startsWith('%PDF-')) return true;
  return !/^(#|[\t\r -~]*$)/.test(firstLine) && (sample.match(CONTROLS)?.length ?? 0) > FEW_CONTROLS;
}
