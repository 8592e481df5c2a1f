// Opens and reads files by name, from a task's directory and with its umask and descriptors.

import { fchmodSync } from 'node:fs';
import {
  EAGAIN,
  EBADF,
  ENXIO,
  O_ACCMODE,
  O_CREAT,
  O_NOCTTY,
  O_NONBLOCK,
  O_RDONLY,
  O_RDWR,
  POLLIN,
  S_IFIFO,
  S_IFMT,
  SEEK_SET,
} from '../../native/posix/constants.ts';
import { posix, type Stat } from '../../native/posix/index.ts';
import { fail, reason } from '../errors.ts';
import { LIMITS, LINE_TOO_LONG, TOO_LARGE } from '../limits.ts';
import { waitFor } from '../process/traps.ts';
import type { Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { decode } from '../text/bytes.ts';
import { type OpenFile, RealFile } from './files.ts';

const STANDARD_NAMES = ['/dev/stdin', '/dev/stdout', '/dev/stderr'];
/** Milliseconds between tries at a FIFO that has no reader yet. */
const FIFO_RETRY = 2;
const PIECES_IN_A_TURN = 64;

/** The descriptor that a path such as /dev/fd/3 stands for. */
export function descriptorNamed(path: string): number | undefined {
  if (path[0] !== '/') return undefined;
  const match = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  return match ? Number(match[1]) : STANDARD_NAMES.includes(path) ? STANDARD_NAMES.indexOf(path) : undefined;
}

export function statPath(task: Task, path: string, followLinks = true): Stat | undefined {
  task.machine.io.flush();
  const number = followLinks ? descriptorNamed(path) : undefined;
  const stat =
    number === undefined
      ? posix().stat(task.cwd, path, followLinks)
      : posix().fstat(task.files.get(number)?.real().fd ?? -1);
  return typeof stat === 'number' ? undefined : stat;
}

/** Before creating a file. The process may still have the mask of a subshell that has ended. */
export function applyUmask(task: Task): void {
  if (task.machine.host.ownsProcess) posix().setUmask(task.umask);
}

/** Opens without ever waiting. Gives the file or a negated errno. */
export function openNow(task: Task, path: string, flags: number, permissions = 0o666): OpenFile | number {
  const number = descriptorNamed(path);
  if (number !== undefined) return task.files.get(number)?.retain() ?? -EBADF;
  const { io } = task.machine;
  io.settle();
  if (flags & O_CREAT) applyUmask(task);
  // An embedded shell cannot set the umask, so it gives a new file the bits that its host's would take away.
  const isNew = flags & O_CREAT && !task.machine.host.ownsProcess && statPath(task, path) === undefined;
  const mode = permissions & ~task.umask;
  const fd = posix().open(task.cwd, path, flags | O_NOCTTY | O_NONBLOCK, mode);
  if (fd < 0) return fd;
  if (isNew && mode & posix().getUmask()) fchmodSync(fd, mode);
  // The description is new, so no other process has seen the flag.
  posix().setFlags(fd, flags);
  return new RealFile(io, fd, flags);
}

/** Opens as open(2) does, but lets the other tasks run while a FIFO waits for its other end. */
export function* open(task: Task, path: string, flags: number, permissions?: number): Steps<OpenFile | number> {
  let file = openNow(task, path, flags, permissions);
  const isFifo = (): boolean =>
    ((statPath(task, path)?.mode ?? 0) & S_IFMT) === S_IFIFO && descriptorNamed(path) === undefined;
  while (file === -ENXIO && isFifo()) {
    yield* waitFor(task, { deadline: performance.now() + FIFO_RETRY });
    file = openNow(task, path, flags);
  }
  if (typeof file === 'number' || !isFifo()) return file;
  const fifo = file.real();
  fifo.shared = true;
  if ((flags & O_ACCMODE) === O_RDONLY) yield* awaitWriter(task, fifo);
  return fifo;
}

/** A FIFO with no writer reads as ended; one with a silent writer says to try again, but does not wake a poll. */
function* awaitWriter(task: Task, { fd }: RealFile): Steps<void> {
  const watch = Int32Array.of(fd, POLLIN, 0);
  while (posix().poll(watch, 1, 0) <= 0 && posix().peek(fd, task.machine.io.scratch, 0, 1) === 0) {
    yield* waitFor(task, { descriptors: [{ fd, events: POLLIN }], deadline: performance.now() + FIFO_RETRY * 10 });
  }
}

/** Everything that is left in a file. */
export function* readAll(task: Task, file: OpenFile): Steps<Buffer> {
  const real = file.real();
  const { reader } = real;
  const pieces: Buffer[] = [];
  let size = 0;
  for (let count = reader.fill(); count !== 0; count = reader.fill()) {
    if (count === -EAGAIN) {
      yield* waitFor(task, { descriptors: [{ fd: real.fd, events: POLLIN }] });
    } else if (count < 0) {
      fail(`read error ${reason(count)}`);
    } else {
      pieces.push(Buffer.from(reader.bytes.subarray(reader.start, reader.end)));
      reader.take(count);
      size += count;
      if (size > LIMITS.valueLength) fail(TOO_LARGE);
      // A file with no end must not keep signals and other tasks waiting.
      if (pieces.length % PIECES_IN_A_TURN === 0) yield* waitFor(task, { deadline: 0 });
    }
  }
  return Buffer.concat(pieces);
}

/** The bytes of a file, or a negated errno. */
export function* readFile(task: Task, path: string): Steps<Buffer | number> {
  const file = yield* open(task, path, O_RDONLY);
  if (typeof file === 'number') return file;
  try {
    return yield* readAll(task, file);
  } finally {
    file.release();
  }
}

/** The next line with its newline, or nothing at the end. It takes no byte beyond that line. */
export function* readLine(task: Task, file: OpenFile): Steps<string | undefined> {
  const real = file.real();
  const { reader } = real;
  const pieces: Buffer[] = [];
  let size = 0;
  for (let count = reader.fill(); count > 0 || count === -EAGAIN; count = reader.fill()) {
    if (count === -EAGAIN) {
      yield* waitFor(task, { descriptors: [{ fd: real.fd, events: POLLIN }] });
      continue;
    }
    const available = reader.bytes.subarray(reader.start, reader.end);
    const length = available.indexOf(10) + 1;
    pieces.push(Buffer.from(available.subarray(0, length || count)));
    reader.take(length || count);
    if (length > 0) break;
    size += count;
    if (size > LIMITS.lineLength) fail(LINE_TOO_LONG);
  }
  return pieces.length === 0 ? undefined : decode(Buffer.concat(pieces));
}

/** A file in memory that holds `text`, as here-documents need. */
export function fileHolding(task: Task, text: string): RealFile {
  const fd = posix().memoryFile();
  if (fd < 0) fail(`cannot create temporary file ${reason(fd)}`);
  const file = new RealFile(task.machine.io, fd, O_RDWR);
  file.pending = text;
  file.flush();
  const error = file.takeError();
  if (error < 0) {
    file.release();
    fail(`cannot write temporary file ${reason(error)}`);
  }
  posix().seek(fd, 0, SEEK_SET);
  return file;
}
