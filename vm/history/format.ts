// The history file, in ksh93's format. After a two-byte magic number, each record starts at an even offset:
//
//   text \n \0 [\0]           a command
//   \x81 \0                   the command before this is withdrawn
//   \x82 \0 n2 n1 n0 \0       the next command has number n, so a reader need not start at the beginning
//
// A file without the magic number is taken as plain lines, and kept so.
import { decode, encode } from '../text/bytes.ts';

const UNDO = 0x81;
const NUMBER = 0x82;
const VERSION = 1;
const NUMBER_SIZE = 6;
/** ksh93 puts a number after about this many bytes. */
const NUMBER_INTERVAL = 2048;
const NEWLINE = 10;

export const MAGIC = Buffer.of(UNDO, VERSION);

/** The offset of the first record in `bytes` that gives a number, or -1. */
export function findNumber(bytes: Buffer): number {
  const found = bytes.indexOf(Buffer.of(0, NUMBER, 0));
  return found < 0 ? found : found + 1;
}

/** The records of a file from some offset to its end. A command is decoded only when it is asked for. */
export class Records {
  /** The number that the next command will get. */
  next = 1;
  private bytes: Buffer = Buffer.alloc(0);
  private readonly starts: number[] = [];
  private scanned = 0;
  private lastNumber = 0;
  /** The last command lacks its end: it is still being typed, or its shell was killed. */
  private unfinished = false;

  constructor(
    readonly offset: number,
    private readonly plain: boolean,
  ) {}

  get count(): number {
    return this.starts.length;
  }

  /** The size of the file, as far as it has been read. */
  get end(): number {
    return this.offset + this.bytes.length;
  }

  command(number: number): string | undefined {
    const start = this.starts[number - this.next + this.count];
    if (start === undefined) return undefined;
    const end = this.endOf(start);
    return decode(this.bytes, start, end < 0 ? this.bytes.length : end).replace(/\n$|\0/g, '');
  }

  /** Takes in what the file has grown by. */
  extend(more: Buffer): void {
    if (this.unfinished) this.withdraw();
    this.unfinished = false;
    const bytes = this.bytes.length === 0 ? more : Buffer.concat([this.bytes, more]);
    this.bytes = bytes;
    let at = this.scanned;
    while (at < bytes.length && !this.unfinished) {
      const kind = this.plain && bytes[at] !== 0 ? undefined : bytes[at];
      if (kind === 0) {
        at++;
      } else if (kind === UNDO && bytes[at + 1] <= VERSION) {
        if (bytes[at + 1] === 0) this.withdraw();
        at += 2;
      } else if (kind === NUMBER && bytes[at + 1] === 0 && at + NUMBER_SIZE <= bytes.length) {
        this.next = Math.max(bytes.readUIntBE(at + 2, 3), this.count + 1);
        this.lastNumber = at;
        at += NUMBER_SIZE;
      } else {
        this.starts.push(at);
        this.next++;
        const end = this.endOf(at);
        this.unfinished = end < 0;
        if (end >= 0) at = end + 1;
      }
    }
    this.scanned = at;
  }

  /**
   * What to append for `text`. It `adds` a command, `replaces` the last, or `continues` the last, which is unfinished.
   * A command that stays `open` can be continued.
   */
  encode(text: string, relation: 'adds' | 'replaces' | 'continues', open: boolean): Buffer {
    const closes = this.unfinished && relation !== 'continues';
    if (this.plain) return encode(`${closes ? '\n' : ''}${text}`);
    const pieces: Buffer[] = [];
    const size = (): number => pieces.reduce((sum, piece) => sum + piece.length, this.end);
    const terminate = (): unknown => pieces.push(Buffer.alloc(2 - (size() % 2)));
    if (this.end === 0) pieces.push(MAGIC);
    if (closes && this.bytes.at(-1) !== NEWLINE) pieces.push(Buffer.of(NEWLINE));
    if (closes) terminate();
    if (relation === 'replaces') pieces.push(Buffer.of(UNDO, 0));
    if (relation === 'adds' && this.bytes.length - this.lastNumber > NUMBER_INTERVAL)
      pieces.push(Buffer.of(NUMBER, 0, this.next >> 16, this.next >> 8, this.next, 0));
    pieces.push(encode(text));
    if (!open) terminate();
    return Buffer.concat(pieces);
  }

  private endOf(start: number): number {
    return this.bytes.indexOf(this.plain ? NEWLINE : 0, start);
  }

  private withdraw(): void {
    if (this.starts.pop() !== undefined) this.next--;
  }
}
