// Channels on the shell's open files, and the table of an interpreter's channels.
import { EBADF, EPIPE } from '../../../native/posix/constants.ts';
import { posix } from '../../../native/posix/index.ts';
import { Exit } from '../../../vm/errors.ts';
import type { OpenFile } from '../../../vm/io/files.ts';
import { waitUntil } from '../../../vm/process/traps.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import { quietly, raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { decode } from '../../../vm/text/bytes.ts';
import type { Scalar } from '../../../vm/value.ts';
import { Channel, type Driver } from './channel.ts';

export class FileDriver implements Driver {
  constructor(
    protected readonly interp: Interp,
    protected input: OpenFile | undefined,
    protected output: OpenFile | undefined,
  ) {}

  file(writing: boolean): OpenFile | undefined {
    return writing ? this.output : this.input;
  }

  read(_line: boolean, _most: number): Buffer | number {
    const fd = this.descriptor(false);
    if (fd === undefined) return -EBADF;
    const { io } = this.interp.machine;
    io.flush();
    const count = posix().readReady(fd, io.scratch, 0, io.scratch.length);
    return count < 0 ? count : Buffer.from(io.scratch.subarray(0, count));
  }

  /** A broken pipe is an error that the script can catch, where it would end a shell script. */
  write(bytes: Buffer): number {
    const { task, machine } = this.interp;
    const file = this.output?.real();
    if (file === undefined) return -EBADF;
    file.buffered = false;
    try {
      return machine.io.write(task, file, decode(bytes));
    } catch (thrown) {
      if (thrown instanceof Exit) return -EPIPE;
      throw thrown;
    }
  }

  seek(offset: number, whence: number): number {
    return (this.file(false) ?? this.file(true))?.real().seek(offset, whence) ?? -EBADF;
  }

  truncate(size: number): number {
    return posix().truncate(this.descriptor(true) ?? -1, size);
  }

  descriptor(writing: boolean): number | undefined {
    return this.file(writing)?.real().fd;
  }

  closeWrite(): void {
    this.output?.release();
    this.output = undefined;
  }

  *close(blocking: boolean): Steps<void> {
    const { output } = this;
    if (blocking && output?.congested) yield* waitUntil(this.interp.task, () => !output.congested);
    this.input?.release();
    this.output?.release();
    this.input = this.output = undefined;
  }
}

/** Descriptor 0, 1 or 2 of whichever task is running, so that the shell's redirections apply. */
export class StandardDriver extends FileDriver {
  readonly unbuffered = true;

  constructor(
    interp: Interp,
    readonly number: number,
  ) {
    super(interp, undefined, undefined);
  }

  override file(): OpenFile | undefined {
    return this.interp.task.files.get(this.number);
  }

  /** Takes no more than is asked for, since shell code or a program may read next. */
  override read(line: boolean, most: number): Buffer | number {
    const reader = this.file()?.real().reader;
    const count = reader?.fill() ?? -EBADF;
    if (reader === undefined || count < 0) return count;
    const ahead = reader.bytes.subarray(reader.start, reader.end);
    const bytes = Buffer.from(ahead.subarray(0, line ? ahead.indexOf(10) + 1 || count : Math.min(most, count)));
    if (count > 0) reader.take(bytes.length);
    return bytes;
  }

  override write(bytes: Buffer): number {
    return this.interp.task.write(this.number, decode(bytes));
  }
}

const STANDARD_NAMES = ['stdin', 'stdout', 'stderr'];

export class Channels {
  readonly byName = new Map<string, Channel>();

  constructor(private readonly interp: Interp) {
    const inherited = interp.parent?.state(Channels);
    for (const [number, name] of interp.safe ? [] : STANDARD_NAMES.entries()) {
      const channel = inherited
        ? inherited.byName.get(name)
        : new Channel(name, new StandardDriver(interp, number), number === 0, number > 0);
      if (channel && !inherited) channel.buffering = number === 2 ? 'none' : 'line';
      if (channel) this.hold(channel);
    }
  }

  /** A new channel takes the place of a standard one that has been closed, for programs and the shell too. */
  add(channel: Channel): string {
    const number = this.interp.parent ? -1 : STANDARD_NAMES.findIndex((name) => !this.byName.has(name));
    if (number >= 0) {
      channel.name = STANDARD_NAMES[number];
      const file = channel.driver instanceof FileDriver ? channel.driver.file(number > 0) : undefined;
      if (file) this.interp.task.files.set(number, { file: file.retain(), closeOnExec: false });
    }
    return this.hold(channel);
  }

  /** For a channel that has its name already. */
  hold(channel: Channel): string {
    this.byName.set(channel.name, channel);
    channel.holders.add(this.interp);
    return channel.name;
  }

  flushAll(): void {
    for (const channel of this.byName.values()) quietly(() => channel.flush());
  }

  /** Tells whether no interpreter has the channel any longer. */
  remove(channel: Channel): boolean {
    this.byName.delete(channel.name);
    channel.holders.delete(this.interp);
    for (const [event, { interp }] of channel.handlers) if (interp === this.interp) channel.handlers.delete(event);
    return channel.holders.size === 0;
  }
}

export function channelNamed(interp: Interp, name: Scalar): Channel {
  return (
    interp.state(Channels).byName.get(`${name}`) ??
    raise(`can not find channel named "${name}"`, 'TCL', 'LOOKUP', 'CHANNEL', name)
  );
}

export function* closeChannel(interp: Interp, channel: Channel): Steps<void> {
  if (!interp.state(Channels).remove(channel)) {
    channel.flush();
    return;
  }
  try {
    if (channel.writable && channel.outputEnd !== '') channel.write(channel.outputEnd);
    channel.flush();
  } finally {
    if (STANDARD_NAMES.includes(channel.name)) interp.task.files.set(STANDARD_NAMES.indexOf(channel.name), undefined);
    yield* channel.driver.close(channel.blocking) ?? [];
  }
}
