// A channel: encoding, line endings and buffering, over a driver that moves bytes.

import { EAGAIN, EINVAL, SEEK_CUR } from '../../../native/posix/constants.ts';
import { LIMITS, LINE_TOO_LONG } from '../../../vm/limits.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import { raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import type { Scalar } from '../../../vm/value.ts';
import { type Encoding, UTF8 } from './encodings.ts';
import { posixError } from './errors.ts';

/** Numbers that are given back in the place of a result are negated errnos. */
export interface Driver {
  /** Never waits. No bytes mean the end. `line`: no more than one is wanted, so it is best to take no more. */
  read(line: boolean, most: number): Buffer | number;
  write(bytes: Buffer): number;
  seek?(offset: number, whence: number): number;
  truncate?(size: number): number;
  /** What to poll for reading or for writing. With none, the channel is always ready, unless it has `watch`. */
  descriptor?(writing: boolean): number | undefined;
  watch?(events: string[]): void;
  closeWrite?(): void;
  close(blocking: boolean): Steps<void> | void;
  /** Its own options, for `fconfigure`. */
  options?(): Record<string, Scalar>;
  configure?(option: string, value: Scalar): void;
  /** The system's buffering is good enough, and keeps the order of both languages' output. */
  readonly unbuffered?: boolean;
  readonly pids?: readonly number[];
  /** The one that it is stacked on. */
  readonly below?: Driver;
}

export type Translation = 'auto' | 'lf' | 'cr' | 'crlf';

const LARGEST_READ = 1 << 24;
const NO_BYTES = Buffer.alloc(0);
/** The memory of inputs that may be written past their end. */
const ROOMY = new WeakSet<ArrayBufferLike>();

export class Channel {
  encoding: Encoding = UTF8;
  inputTranslation: Translation = 'auto';
  outputTranslation: Translation = 'lf';
  inputEnd = '';
  outputEnd = '';
  buffering = 'full';
  bufferSize = 4096;
  blocking = true;
  atEnd = false;
  blocked = false;
  /** The scripts of `fileevent`, and the interpreters that have the channel. */
  readonly handlers = new Map<string, { interp: Interp; run(): Steps<unknown>; script: Scalar }>();
  readonly holders = new Set<Interp>();
  /** Events that a reflected channel has posted. */
  readonly posted = new Set<string>();
  private input: Buffer = NO_BYTES;
  /** A carriage return ended the last line, so a line feed that follows is part of that. */
  private afterReturn = false;
  private output: Buffer[] = [];
  pendingOutput = 0;

  constructor(
    public name: string,
    public driver: Driver,
    public readable: boolean,
    public writable: boolean,
  ) {}

  get pendingInput(): number {
    return this.input.length;
  }

  /** Gives up the bytes that have been read ahead. */
  takeInput(): Buffer {
    const { input } = this;
    this.input = NO_BYTES;
    return input;
  }

  /** Reads more. Tells whether there was any; if not, `atEnd` or `blocked` says why. */
  private fill(line: boolean, most: number): boolean {
    const bytes = this.driver.read(line, most);
    if (bytes === -EAGAIN) this.blocked = true;
    else if (typeof bytes === 'number') posixError(`error reading "${this.name}"`, bytes);
    else if (bytes.length === 0) this.atEnd = true;
    else this.input = this.input.length === 0 ? bytes : this.extended(bytes);
    return typeof bytes !== 'number' && bytes.length > 0;
  }

  /** The input and then `bytes`. It is given room to grow, so that a long line is not copied for each piece. */
  private extended(bytes: Buffer): Buffer {
    const { input } = this;
    const length = input.length + bytes.length;
    if (length <= this.bufferSize * 2) return Buffer.concat([input, bytes]);
    const fits = ROOMY.has(input.buffer) && input.byteOffset + length <= input.buffer.byteLength;
    const room = fits ? Buffer.from(input.buffer, input.byteOffset) : Buffer.allocUnsafeSlow(length * 2);
    if (!fits) input.copy(room);
    bytes.copy(room, input.length);
    ROOMY.add(room.buffer);
    return room.subarray(0, length);
  }

  private beginReading(): void {
    this.atEnd = this.blocked = false;
    if (this.pendingOutput > 0 && this.driver.seek) this.flush();
  }

  /** The bytes that can be read now: those before any end-of-file character. */
  private available(): Buffer {
    if (this.afterReturn && this.input.length > 0) {
      if (this.input[0] === 10) this.input = this.input.subarray(this.encoding.encode('\n').length);
      this.afterReturn = false;
    }
    const end = this.inputEnd === '' ? -1 : this.input.indexOf(this.inputEnd.charCodeAt(0));
    if (end >= 0) this.atEnd = true;
    return end < 0 ? this.input : this.input.subarray(0, end);
  }

  /** The next line, or nothing if there is no whole one yet or none at all. */
  readLine(): string | undefined {
    this.beginReading();
    const { inputTranslation: mode, encoding } = this;
    const wide = encoding.name === 'unicode';
    const find = (bytes: Buffer, ending: string, from: number): number =>
      wide
        ? bytes.indexOf(ending, from & ~1, 'utf16le')
        : ending.length > 1
          ? bytes.indexOf(ending, from)
          : bytes.indexOf(ending.charCodeAt(0), from);
    for (let from = 0; ; ) {
      const bytes = this.available();
      const ending = mode === 'cr' ? '\r' : mode === 'crlf' ? '\r\n' : '\n';
      let end = find(bytes, ending, from);
      const early = mode === 'auto' ? find(end < 0 ? bytes : bytes.subarray(0, end), '\r', from) : -1;
      if (early >= 0) end = early;
      if (end >= 0 || this.atEnd) {
        if (end < 0 && bytes.length === 0) return undefined;
        this.input = this.input.subarray(end < 0 ? bytes.length : end + ending.length * (wide ? 2 : 1));
        this.afterReturn = early >= 0;
        if (this.afterReturn) this.available();
        this.atEnd = end < 0;
        return encoding.decode(end < 0 ? bytes : bytes.subarray(0, end));
      }
      if (bytes.length > LIMITS.lineLength) throw new RangeError(LINE_TOO_LONG);
      from = Math.max(bytes.length - 4, 0);
      if (!this.fill(true, Math.max(this.bufferSize, bytes.length)) && this.blocked) return undefined;
    }
  }

  /** Up to `count` characters: fewer at the end, or if reading would block. */
  read(count: number): string {
    this.beginReading();
    let text = '';
    while (text.length < count) {
      const bytes = this.available();
      const ended = this.atEnd;
      const wanted = Math.min(count - text.length, LARGEST_READ);
      let size = 0;
      // No character is shorter than a byte, so this never takes too many.
      for (let take = wanted; size === 0 && take < wanted + 4; take++)
        size = this.whole(bytes, Math.min(take, bytes.length), ended);
      if (size > 0) {
        this.input = this.input.subarray(size);
        text += this.translated(this.encoding.decode(bytes.subarray(0, size)));
        this.atEnd = ended && size === bytes.length && text.length < count;
      } else if (ended || (!this.fill(false, wanted) && this.blocked)) break;
    }
    return text;
  }

  /** How many of the first `size` bytes can be converted with no regard for what follows. */
  private whole(bytes: Buffer, size: number, ended: boolean): number {
    if (ended && size === bytes.length) return size;
    const complete = this.encoding.complete(bytes.subarray(0, size));
    const splitsEnding =
      this.inputTranslation === 'crlf' && bytes[complete - 1] === 13 && (bytes[complete] ?? 10) === 10;
    return splitsEnding ? complete - 1 : complete;
  }

  private translated(text: string): string {
    const mode = this.inputTranslation;
    if (mode === 'lf' || !text.includes('\r')) return text;
    this.afterReturn = mode === 'auto' && text.endsWith('\r');
    return text.replace(mode === 'auto' ? /\r\n?/g : mode === 'cr' ? /\r/g : /\r\n/g, '\n');
  }

  write(text: string): void {
    if (this.input.length > 0 && this.driver.seek && this.driver.seek(-this.input.length, SEEK_CUR) >= 0)
      this.input = NO_BYTES;
    const mode = this.outputTranslation;
    const bytes = this.encoding.encode(
      mode === 'cr' || mode === 'crlf' ? text.replaceAll('\n', mode === 'cr' ? '\r' : '\r\n') : text,
    );
    this.output.push(bytes);
    this.pendingOutput += bytes.length;
    const due = this.buffering === 'none' || (this.buffering === 'line' && text.includes('\n'));
    if (due || this.driver.unbuffered || this.pendingOutput >= this.bufferSize) this.flush('writing');
  }

  flush(verb = 'flushing'): void {
    const { output, pendingOutput } = this;
    this.output = [];
    this.pendingOutput = 0;
    const result = pendingOutput === 0 ? 0 : this.driver.write(output.length === 1 ? output[0] : Buffer.concat(output));
    if (result < 0) posixError(`error ${verb} "${this.name}"`, result);
  }

  tell(): number {
    const position = this.driver.seek?.(0, SEEK_CUR) ?? -1;
    return position < 0 ? -1 : position - this.input.length + this.pendingOutput;
  }

  seek(offset: number, whence: number): void {
    this.flush();
    const result = this.driver.seek?.(whence === SEEK_CUR ? offset - this.input.length : offset, whence) ?? -EINVAL;
    if (result < 0) posixError(`error during seek on "${this.name}"`, result);
    this.input = NO_BYTES;
    this.atEnd = this.blocked = this.afterReturn = false;
  }

  require(direction: 'reading' | 'writing'): this {
    if (direction === 'reading' ? this.readable : this.writable) return this;
    return raise(`channel "${this.name}" wasn't opened for ${direction}`);
  }
}
