// The typed face of the POSIX addon: mechanism only, one function for each system call that the shell needs.
//
// Strings cross as shell text: UTF-8, with one lone surrogate (U+DC80 to U+DCFF) for each byte that does not decode.
// A call that fails returns the negated errno. Calls restart after EINTR unless they say otherwise.
// Descriptors made here are close-on-exec. A relative path starts at `directory`, a descriptor or AT_FDCWD.
import { loadAddon } from '../addon.ts';

export interface Stat {
  mode: number;
  size: number;
  uid: number;
  gid: number;
  device: number;
  /** Some file systems use all 64 bits. */
  inode: bigint;
  /** Seconds since the epoch, with their fraction. */
  accessed: number;
  modified: number;
}

/** Soft and hard limit; Infinity is "unlimited". */
export type Limit = readonly [soft: number, hard: number];

export interface SpawnRequest {
  path: string;
  args: readonly string[];
  environment: readonly string[];
  /** `descriptors[n]` is the real descriptor that the program gets as n, or -1. All others are closed. */
  descriptors: readonly number[];
  directory: number;
  umask: number;
  limits: readonly (readonly [resource: number, limit: Limit])[];
  /** All other signals get their default action, and none is blocked. */
  ignoredSignals: readonly number[];
  /** The process group to join, 0 for a new one. Absent: the shell's. */
  group?: number;
  /** A terminal on which the group becomes the foreground. */
  terminal?: number;
}

/** What the caller of a program set up, before Node changed it. */
export interface Inheritance {
  /** False if Node was started directly, in which case `fork` must not be used. */
  launched: boolean;
  mayFork: boolean;
  /** Which of the programs in bin/ is running, whatever link it was called through. */
  program: string;
  /** The name that the program was called by, then its arguments. */
  args: string[];
  environment: string[];
  openDescriptors: number[];
  ignoredSignals: number[];
  openFilesLimit: Limit;
}

export interface LocaleInfo {
  utf8: boolean;
  thousandsSeparator: string;
}

/** The flag words and control characters of termios(3). */
export interface TerminalModes {
  input: number;
  output: number;
  control: number;
  local: number;
  characters: number[];
}

export interface Posix {
  open(directory: number, path: string, flags: number, mode: number): number;
  close(fd: number): number;
  dup(fd: number): number;
  pipe(): [read: number, write: number] | number;
  /** An anonymous file in memory. */
  memoryFile(): number;
  read(fd: number, buffer: Uint8Array, offset: number, length: number): number;
  /** Like `read`, but gives -EAGAIN instead of blocking. Never sets O_NONBLOCK. */
  readReady(fd: number, buffer: Uint8Array, offset: number, length: number): number;
  /** Like `readReady` on a pipe or socket, but the bytes stay there. Other kinds of file give -EINVAL. */
  peek(fd: number, buffer: Uint8Array, offset: number, length: number): number;
  write(fd: number, buffer: Uint8Array, offset: number, length: number): number;
  /** Writes as much as fits without blocking, which may be 0 bytes. Never sets O_NONBLOCK, never raises SIGPIPE. */
  writeReady(fd: number, buffer: Uint8Array, offset: number, length: number): number;
  seek(fd: number, offset: number, whence: number): number;
  truncate(fd: number, size: number): number;
  getFlags(fd: number): number;
  setFlags(fd: number, flags: number): number;

  /** A TCP socket. A host that cannot be resolved gives -EHOSTUNREACH; an empty one means every local address. */
  listen(host: string, service: string): number;
  /** Blocks until the connection is made or refused. */
  connect(host: string, service: string): number;
  accept(fd: number): number;
  /** Tells the other end of a socket that nothing more will be written. */
  endOutput(fd: number): number;
  socketAddress(fd: number, peer: boolean): [host: string, port: string] | number;

  isTerminal(fd: number): boolean;
  getTerminalModes(fd: number): TerminalModes | number;
  /** Takes effect once pending output is written. Input typed ahead is kept. */
  setTerminalModes(fd: number, modes: TerminalModes): number;
  getForegroundGroup(fd: number): number;
  /** Works from the background too, without SIGTTOU. */
  setForegroundGroup(fd: number, group: number): number;
  windowSize(fd: number): { rows: number; columns: number } | number;

  stat(directory: number, path: string, followLinks: boolean): Stat | number;
  fstat(fd: number): Stat | number;
  /** Checks with the effective ids. */
  access(directory: number, path: string, mode: number): number;
  /** The names in a directory, unsorted, without `.` and `..`. */
  readDirectory(directory: number, path: string): string[] | number;
  readLink(directory: number, path: string): string | number;
  rename(directory: number, from: string, to: string): number;
  unlink(directory: number, path: string): number;
  changeDirectory(directory: number): number;
  /** An empty name is the user of this process. */
  homeOf(user: string): string | undefined;
  errorText(errno: number): string;

  /** -1, 0 or 1. A locale that is not installed orders by bytes. */
  collate(left: string, right: string, locale: string): number;
  /** Undefined if the locale is not installed. */
  localeInfo(locale: string): LocaleInfo | undefined;
  /** Columns on a terminal, or -1 for a character that does not print. */
  characterWidth(codePoint: number): number;
  /** How many arguments the C math function of this name takes; 0 if there is none. */
  mathArity(name: string): number;
  math(name: string, first: number, second: number, third: number): number;

  /** Starts a program by vfork and returns its pid, or the error of its execve. */
  spawn(request: SpawnRequest): number;
  /** Replaces this process. Returns only on failure, with nothing changed. */
  exec(request: SpawnRequest): number;
  /** A real fork of Node. The child gets a signal queue of its own, and must end by `exit` or `dieOf`. */
  fork(): number;
  exit(status: number): never;
  /** From now on, running out of memory writes `message` and ends the process with status 1. */
  onExhaustion(message: string): void;
  /** Ends this process by a signal's default action. */
  dieOf(signal: number): never;
  /** The raw wait status of a child that ended, stopped or continued; undefined if it has no news. Never blocks. */
  reap(pid: number): number | undefined;
  /** A descriptor that becomes readable when a child ends. */
  processDescriptor(pid: number): number;
  kill(pid: number, signal: number): number;
  pid(): number;
  getGroup(pid: number): number;
  setGroup(pid: number, group: number): number;
  getLimit(resource: number): Limit;
  setLimit(resource: number, limit: Limit): number;
  getUmask(): number;
  setUmask(mask: number): void;
  /** Processor seconds used by this process and by the children that it has reaped. */
  times(): [user: number, system: number, childUser: number, childSystem: number];
  inheritance(): Inheritance;

  handleSignal(signal: number, action: 'default' | 'ignore' | 'catch'): number;
  /** Shared with the signal handler, which sets element 0 and the element of the signal's number to 1. */
  caughtSignals(): Int32Array;
  /** For a loop other than `poll`: readable from when a signal is caught until the next `poll`. */
  signalDescriptor(): number;
  /**
   * Waits for descriptors, a caught signal or a time-out (milliseconds with a fraction; negative is none). `watches`
   * holds `count` triples of descriptor, POLL* events wanted, and events seen. Returns how many are ready.
   * A signal caught since the last call ends the wait at once, so none is missed.
   */
  poll(watches: Int32Array, count: number, timeout: number): number;
  /**
   * Calls `ready` from Node's loop once one of the pairs of descriptor and POLL* events is ready. Gives the function
   * that ends the watch, which must be called either way; or nothing, if the process has no descriptor or thread to
   * spare.
   */
  watch(pairs: Int32Array, keepsAlive: boolean, ready: () => void): (() => void) | undefined;
}

let addon: Posix | undefined;

/** Loaded on first use, because a start-up snapshot cannot hold an addon. */
export function posix(): Posix {
  addon ??= loadAddon<Posix>('posix');
  return addon;
}

/** Whether one of the POLL* `events` holds for a descriptor now. */
export function isReady(fd: number, events: number): boolean {
  return posix().poll(Int32Array.of(fd, events, 0), 1, 0) > 0;
}
