// Takes records from a file, and never a byte beyond them.
import { EAGAIN, POLLIN, SIGCHLD } from '../../../native/posix/constants.ts';
import type { LineEditor, LineRequest } from '../../../vm/io/editing.ts';
import type { RealFile } from '../../../vm/io/files.ts';
import { waitFor } from '../../../vm/process/traps.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { decode, encode, sequenceLength } from '../../../vm/text/bytes.ts';

/** Where a record ends: at whichever of these comes first. */
export interface Extent {
  readonly delimiter?: Buffer;
  readonly count?: number;
  /** The count is of UTF-8 characters, and not of bytes. */
  readonly multibyte?: boolean;
  /** Something is better than waiting for more. */
  readonly eager?: boolean;
}

export type Ending = 'delimiter' | 'count' | 'end' | 'timeout' | 'limit' | 'error' | 'signal';

export interface InputRecord {
  /** Without the delimiter. */
  readonly text: string;
  readonly ending: Ending;
}

/** Counts characters in bytes that arrive piecemeal. */
class CharacterCounter {
  /** The bytes that the last character still lacks. */
  owed = 0;

  constructor(
    private left: number,
    private readonly multibyte: boolean,
  ) {}

  get done(): boolean {
    return this.left <= 0 && this.owed === 0;
  }

  /** How many of `bytes` fall within the count. */
  accept(bytes: Buffer): number {
    let at = 0;
    while (at < bytes.length && !this.done) {
      if (this.owed > 0 && (bytes[at] & 0xc0) !== 0x80) {
        this.owed = 0;
      } else if (this.owed > 0) {
        this.owed--;
        at++;
      } else {
        this.owed = this.multibyte ? sequenceLength(bytes[at]) - 1 : 0;
        this.left--;
        at++;
      }
    }
    return at;
  }
}

export class Input {
  /** The trapped signal that cut a record short. */
  signal = 0;

  constructor(
    private readonly task: Task,
    private readonly file: RealFile,
    private readonly deadline: number,
    /** How many more bytes the record may have. */
    public allowance: number,
  ) {}

  *take({ delimiter, count, multibyte = false, eager }: Extent): Steps<InputRecord> {
    const { reader } = this.file;
    const counter = count === undefined ? undefined : new CharacterCounter(count, multibyte);
    const spare = delimiter?.length ?? 1;
    let bytes = Buffer.allocUnsafe(256);
    let size = 0;
    const finish = (ending: Ending): InputRecord => {
      this.allowance -= size;
      return this.allowance < 0 ? { text: '', ending: 'limit' } : { text: decode(bytes, 0, size), ending };
    };
    while (!counter?.done && size < this.allowance + spare) {
      const available = reader.fill();
      if (available === -EAGAIN) {
        const ending = eager && size > 0 && counter?.owed === 0 ? 'count' : yield* this.wait();
        if (ending) return finish(ending);
        continue;
      }
      if (available <= 0) return finish(available < 0 ? 'error' : eager && size > 0 ? 'count' : 'end');
      let chunk = reader.bytes.subarray(
        reader.start,
        reader.start + Math.min(available, this.allowance + spare - size),
      );
      const found = delimiter ? chunk.indexOf(delimiter[spare - 1]) : -1;
      if (found >= 0) chunk = chunk.subarray(0, found + 1);
      const length = counter?.accept(chunk) ?? chunk.length;
      if (size + length > bytes.length) bytes = Buffer.concat([bytes], 2 * (size + length));
      size += chunk.copy(bytes, size, 0, length);
      reader.take(length);
      if (found >= 0 && size >= spare && delimiter?.equals(bytes.subarray(size - spare, size))) {
        size -= spare;
        return finish('delimiter');
      }
    }
    return finish('count');
  }

  /** Takes a line through the shell's editor. */
  *takeEdited(request: Omit<LineRequest, 'input'>): Steps<InputRecord> {
    const { task, file: input, deadline } = this;
    const line = yield* (task.machine.editor as LineEditor)(task, { ...request, input, deadline });
    this.signal = line.signal ?? 0;
    this.allowance -= encode(line.text).length;
    return this.allowance < 0 ? { text: '', ending: 'limit' } : line;
  }

  /** Waits for input, and gives the reason if the record has to end without it. */
  private *wait(): Steps<Ending | undefined> {
    const { task, deadline, file } = this;
    if (performance.now() >= deadline) return 'timeout';
    this.signal = (yield* waitFor(task, { descriptors: [{ fd: file.fd, events: POLLIN }], deadline })) ?? 0;
    return this.signal === 0 || this.signal === SIGCHLD ? undefined : 'signal';
  }
}
