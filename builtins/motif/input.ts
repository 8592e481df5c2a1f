// A descriptor that XtAddInput watches. It is the script's own number, so it is looked up afresh each time.
import { EAGAIN, POLLIN } from '../../native/posix/constants.ts';
import { isReady, posix } from '../../native/posix/index.ts';
import type { RealFile } from '../../vm/io/files.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { decode, isAscii } from '../../vm/text/bytes.ts';
import { assign } from '../../vm/variables/access.ts';
import { runHandlerSteps } from './handler.ts';

/** As in the original. It bounds both the time until events are served again and what XtRemoveInput discards. */
const READ_SIZE = 1023;
const SPECIAL = /[\\\n\0]/g;

/** Cuts bytes into lines. A backslash is dropped and protects the next byte, even across reads. */
class LineSplitter {
  /** One character for each byte, so that a read may end inside a UTF-8 sequence. */
  private partial = '';
  private dangling = '';

  split(bytes: string): string[] {
    const text = this.dangling + bytes;
    const lines: string[] = [];
    let start = 0;
    this.dangling = '';
    for (SPECIAL.lastIndex = 0; SPECIAL.test(text); SPECIAL.lastIndex = start) {
      const at = SPECIAL.lastIndex - 1;
      this.partial += text.slice(start, at);
      start = at + 1;
      if (text[at] === '\n') lines.push(this.takeLine());
      else if (text[at] !== '\\') continue;
      else if (start === text.length) this.dangling = '\\';
      else this.partial += text[start++].replace(/[\n\0]/, '');
    }
    this.partial += text.slice(start);
    return lines;
  }

  /** The last line, if it had no newline. */
  finish(): string[] {
    return this.partial === '' ? [] : [this.takeLine()];
  }

  private takeLine(): string {
    const line = this.partial;
    this.partial = '';
    return isAscii(line) ? line : decode(Buffer.from(line, 'latin1'));
  }
}

export function readableFile(task: Task, descriptor: number): RealFile | undefined {
  const file = task.files.get(descriptor)?.real();
  return file?.readable ? file : undefined;
}

export class Input {
  removed = false;
  /** A nested loop must not deliver later lines before this handler has had the earlier ones. */
  running = false;
  private readonly splitter = new LineSplitter();

  constructor(
    readonly id: string,
    readonly descriptor: number,
    private readonly raw: boolean,
    private readonly command: string,
  ) {}

  /** Runs the handler for whatever can be read without waiting, and tells whether there was anything. */
  *serve(task: Task, { fd }: RealFile): Steps<boolean> {
    const { io } = task.machine;
    io.settle();
    if (this.raw) {
      const hasInput = isReady(fd, POLLIN);
      if (hasInput) yield* this.deliver(task, [''], false);
      return hasInput;
    }
    const count = posix().readReady(fd, io.scratch, 0, READ_SIZE);
    if (count === -EAGAIN) return false;
    const ended = count <= 0;
    const lines = ended ? this.splitter.finish() : this.splitter.split(io.scratch.toString('latin1', 0, count));
    yield* this.deliver(task, lines, false);
    if (ended) yield* this.deliver(task, [''], true);
    return true;
  }

  private *deliver(task: Task, lines: string[], ended: boolean): Steps<void> {
    const [source, id, end, text] = ['SOURCE', 'ID', 'EOF', 'LINE'].map((name) => task.globals.get(`INPUT_${name}`));
    this.running = true;
    try {
      for (const line of lines) {
        if (this.removed) return;
        assign(task, source, this.descriptor);
        assign(task, id, this.id);
        assign(task, end, ended ? 'true' : 'false');
        assign(task, text, line);
        yield* runHandlerSteps(task, this.command);
      }
    } finally {
      this.running = false;
    }
  }
}
