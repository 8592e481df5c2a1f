// The terminal during one editing: its modes, its input, and making way when something else writes to it.
import * as C from '../../native/posix/constants.ts';
import { posix, type TerminalModes } from '../../native/posix/index.ts';
import { isTerminal } from '../../vm/expansion/tests.ts';
import type { EditedLine, LineRequest } from '../../vm/io/editing.ts';
import type { RealFile } from '../../vm/io/files.ts';
import type { Display } from '../../vm/io/io.ts';
import { waitFor } from '../../vm/process/traps.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { decode, sequenceLength } from '../../vm/text/bytes.ts';
import { setting } from '../../vm/variables/access.ts';
import { Screen, type Size } from './screen.ts';

const BRACKET_PASTES = '\x1b[?2004h';
const PLAIN_PASTES = '\x1b[?2004l';
/** Milliseconds within which the rest of a character's bytes arrive. */
const CHARACTER_TIME = 200;

/** Ends the editing from wherever a key is awaited. */
export class EditingEnded {
  constructor(
    readonly ending: EditedLine['ending'],
    readonly signal?: number,
  ) {}
}

export class Terminal implements Display {
  readonly screen: Screen;
  /** Nothing has been waited for yet, so the input so far was typed before the prompt. */
  typedAhead = true;
  /** The modes to go back to. */
  private usual: TerminalModes;
  private raw = false;
  private writing = false;
  private deadline: number;
  private readonly output: RealFile;
  private readonly outer: Display | undefined;
  private readonly dumb: boolean;

  constructor(
    private readonly task: Task,
    private readonly request: LineRequest,
    private readonly draw: () => void,
  ) {
    const { io } = task.machine;
    this.outer = io.display;
    this.outer?.beforeProgram(task);
    this.usual = posix().getTerminalModes(request.input.fd) as TerminalModes;
    this.deadline = request.deadline ?? Infinity;
    this.output = task.files.get(2)?.real().retain() as RealFile;
    this.dumb = /^(dumb|unknown|)$/.test(setting(task, 'TERM') ?? '');
    this.screen = new Screen((text) => this.write(text), this.size(), this.dumb, this.dumb || !task.options.multiline);
    io.display = this;
    this.takeOver();
  }

  close(): void {
    this.giveBack();
    this.task.machine.io.display = this.outer;
    this.output.release();
  }

  /** The character that `stty` has for a function, such as VERASE. */
  control(index: number): string | undefined {
    return this.usual.characters[index] ? String.fromCharCode(this.usual.characters[index]) : undefined;
  }

  write(text: string): void {
    this.writing = true;
    this.task.machine.io.write(this.task, this.output, text);
    this.writing = false;
  }

  beforeOutput({ fd, buffered }: RealFile): void {
    if (!this.writing && !buffered && posix().isTerminal(fd)) this.screen.erase();
  }

  beforeProgram(task: Task): void {
    this.screen.erase();
    // A program whose output is being collected is brief, and the keys that are typed meanwhile must not be echoed.
    if (isTerminal(task, 1) || !task.substituting) this.giveBack();
  }

  /** The next character, even if the terminal would make a signal of it. */
  *literally(read: Steps<string>): Steps<string> {
    this.setModes(true);
    try {
      return yield* read;
    } finally {
      this.setModes(false);
    }
  }

  *character(): Steps<string> {
    const { reader } = this.request.input;
    const bytes = [(yield* this.nextByte(Infinity)) as number];
    reader.take(1);
    while (bytes.length < sequenceLength(bytes[0])) {
      const byte = yield* this.nextByte(CHARACTER_TIME);
      if (byte === undefined || (byte & 0xc0) !== 0x80) break;
      bytes.push(byte);
      reader.take(1);
    }
    return decode(Buffer.from(bytes));
  }

  /** The first byte of the next character, if that comes in time. It is not taken. */
  *peek(milliseconds: number): Steps<string | undefined> {
    const byte = yield* this.nextByte(milliseconds);
    return byte === undefined ? byte : String.fromCharCode(byte);
  }

  /** The line is drawn only when the input runs dry, so a flood of it costs little. */
  private *nextByte(milliseconds: number): Steps<number | undefined> {
    const { task, request, screen } = this;
    const { reader, fd } = request.input;
    const patience = performance.now() + milliseconds;
    for (;;) {
      if (!this.raw) this.takeOver();
      const count = reader.fill();
      if (count > 0) return reader.bytes[reader.start];
      if (count !== -C.EAGAIN) throw new EditingEnded('end');
      if (performance.now() >= patience) return undefined;
      if (performance.now() >= this.deadline) this.deadline = request.overdue?.() ?? 0;
      if (this.deadline === 0) throw new EditingEnded('timeout');
      this.typedAhead = false;
      screen.resize(this.size());
      this.draw();
      const signal = yield* waitFor(task, {
        descriptors: [{ fd, events: C.POLLIN }],
        deadline: Math.min(patience, this.deadline),
        until: () => screen.erased || !screen.hasSize(this.size()),
      });
      const ends = request.isCommand ? signal === C.SIGINT : signal && signal !== C.SIGCHLD && signal !== C.SIGWINCH;
      if (ends) throw new EditingEnded('signal', signal);
    }
  }

  private size(): Size {
    const size = posix().windowSize(this.output.fd);
    if (typeof size !== 'number' && size.columns > 0) return size;
    const stated = (name: string): number => Math.max(Number.parseInt(setting(this.task, name) ?? '', 10), 0);
    return { columns: stated('COLUMNS') || 80, rows: stated('LINES') || 24 };
  }

  private takeOver(): void {
    const modes = posix().getTerminalModes(this.request.input.fd);
    if (typeof modes !== 'number') this.usual = modes;
    this.raw = true;
    this.setModes(false);
    if (!this.dumb) this.write(BRACKET_PASTES);
  }

  private giveBack(): void {
    if (!this.raw) return;
    this.raw = false;
    if (!this.dumb) this.write(PLAIN_PASTES);
    posix().setTerminalModes(this.request.input.fd, this.usual);
  }

  /**
   * Return still arrives as a newline, for the sake of input that is typed ahead for a command, unless a trap would see
   * it.
   */
  private setModes(literal: boolean): void {
    const { usual } = this;
    const keepsReturn = literal || this.task.traps.action('KEYBD');
    posix().setTerminalModes(this.request.input.fd, {
      ...usual,
      input: usual.input & ~(keepsReturn ? C.ICRNL : 0) & ~(literal ? C.IXON : 0),
      output: usual.output | C.OPOST | C.ONLCR,
      local: (usual.local | C.ISIG) & ~(C.ICANON | C.ECHO | C.ECHONL | C.IEXTEN | (literal ? C.ISIG : 0)),
      characters: usual.characters.with(C.VMIN, 1).with(C.VTIME, 0),
    });
  }
}
