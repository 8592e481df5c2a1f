// The commands on channels. Most are both a command of their own and a part of `chan`.
import * as C from '../../../native/posix/constants.ts';
import { type OpenFile, openPipe } from '../../../vm/io/files.ts';
import { open, statPath } from '../../../vm/io/open.ts';
import { waitFor } from '../../../vm/process/traps.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import { isError, raise } from '../../../vm/tcl/completion.ts';
import { matching } from '../../../vm/tcl/glob.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { concatenate, list, textsOf } from '../../../vm/tcl/list.ts';
import type { Outcome } from '../../../vm/tcl/namespace.ts';
import { integerOrNothing, toBoolean, toInt, toWide } from '../../../vm/tcl/numbers.ts';
import { writeVariable } from '../../../vm/tcl/variables.ts';
import { isAscii } from '../../../vm/text/bytes.ts';
import type { Scalar } from '../../../vm/value.ts';
import { eventsOf } from '../events.ts';
import { nativePath } from '../files/names.ts';
import { refuseIfRestricted } from '../restriction.ts';
import { alternatives, choose, done, pairs, prefixed, type Rows } from '../rows.ts';
import { Channel, type Translation } from './channel.ts';
import { Channels, channelNamed, closeChannel, FileDriver, StandardDriver } from './drivers.ts';
import { BINARY, encodingsOf, UTF8 } from './encodings.ts';
import { posixError } from './errors.ts';
import { openPipeline } from './exec.ts';
import { reflectedRows } from './reflected.ts';

const MODES: Record<string, number> = {
  r: C.O_RDONLY,
  w: C.O_WRONLY | C.O_CREAT | C.O_TRUNC,
  a: C.O_WRONLY | C.O_CREAT | C.O_APPEND,
};
const FLAGS: Record<string, number> = {
  ...{ RDONLY: C.O_RDONLY, WRONLY: C.O_WRONLY, RDWR: C.O_RDWR, APPEND: C.O_APPEND, BINARY: 0, CREAT: C.O_CREAT },
  ...{ EXCL: C.O_EXCL, NOCTTY: C.O_NOCTTY, NONBLOCK: 0, TRUNC: C.O_TRUNC },
};

function parseAccess(access: string): { flags: number; binary: boolean } {
  if (/^[a-z]/.test(access)) {
    if (!/^[rwa](\+b?|b\+?)?$/.test(access)) raise(`illegal access mode "${access}"`);
    const flags = MODES[access[0]];
    return { flags: access.includes('+') ? (flags & ~C.O_ACCMODE) | C.O_RDWR : flags, binary: access.includes('b') };
  }
  const words = textsOf(access);
  const bad = words.find((word) => !Object.hasOwn(FLAGS, word));
  if (bad !== undefined) raise(`invalid access mode "${bad}": must be ${alternatives(Object.keys(FLAGS))}`);
  if (!words.some((word) => /^(RD|WR)/.test(word))) raise('access mode must include either RDONLY, WRONLY, or RDWR');
  return { flags: words.reduce((flags, word) => flags | FLAGS[word], 0), binary: words.includes('BINARY') };
}

/** Takes over the caller's reference to the file. */
export function fileChannel(interp: Interp, file: OpenFile, readable: boolean, writable: boolean): Channel {
  if (readable && writable) file.retain();
  const driver = new FileDriver(interp, readable ? file : undefined, writable ? file : undefined);
  return new Channel(`file${file.real().fd}`, driver, readable, writable);
}

function* openChannel(interp: Interp, [name, access = 'r', permissions = 0o666]: Scalar[]): Steps<Scalar> {
  const { task } = interp;
  const { flags, binary } = parseAccess(`${access}`);
  const [readable, writable] = [(flags & C.O_ACCMODE) !== C.O_WRONLY, (flags & C.O_ACCMODE) !== C.O_RDONLY];
  let channel: Channel;
  if (`${name}`[0] === '|') channel = yield* openPipeline(interp, textsOf(`${name}`.slice(1)), readable, writable);
  else {
    if (writable || flags & (C.O_CREAT | C.O_TRUNC)) refuseIfRestricted(interp, name);
    const path = nativePath(interp, name);
    const file = path.includes('\0') ? -C.EINVAL : yield* open(task, path, flags, toInt(permissions) & 0o7777);
    if (typeof file === 'number') posixError(`couldn't open "${name}"`, file);
    channel = fileChannel(interp, file, readable, writable);
    if (flags & C.O_APPEND && ((statPath(task, path)?.mode ?? 0) & C.S_IFMT) === C.S_IFREG) channel.seek(0, C.SEEK_END);
  }
  channel.encoding = encodingsOf(interp).system;
  if (binary) configure(interp, channel, '-translation', 'binary');
  return interp.state(Channels).add(channel);
}

/** Tries `attempt` until it no longer finds that the channel would block, or at once if the channel must not. */
function reading(interp: Interp, channel: Channel, attempt: () => void, result: () => Scalar): Outcome {
  const mustWait = (): boolean => channel.blocked && channel.blocking;
  function* retry(): Steps<Scalar> {
    while (mustWait()) {
      const fd = channel.driver.descriptor?.(false);
      yield* waitFor(
        interp.task,
        fd === undefined ? { deadline: performance.now() + 1 } : { descriptors: [{ fd, events: C.POLLIN }] },
      );
      attempt();
    }
    return result();
  }
  attempt();
  return mustWait() ? retry() : result();
}

function read(interp: Interp, args: Scalar[], _: unknown, name: Scalar): Outcome {
  const trims = `${args[0]}` === '-nonewline' && args.shift() !== undefined;
  if (args.length < 1 || args.length > (trims ? 1 : 2)) {
    const called = `${name}`.includes('::chan') ? 'chan read' : name;
    raise(
      `wrong # args: should be "${called} channelId ?numChars?" or "${called} ?-nonewline? channelId"`,
      'TCL',
      'WRONGARGS',
    );
  }
  const channel = channelNamed(interp, args[0]).require('reading');
  const count = args[1] === undefined ? Infinity : Number(integerOrNothing(args[1]) ?? -1);
  if (count < 0) raise(`expected non-negative integer but got "${args[1]}"`, 'TCL', 'VALUE', 'NUMBER');
  let text = '';
  const more = (): void => {
    text += channel.read(count - text.length);
  };
  return reading(interp, channel, more, () => (trims && text.endsWith('\n') ? text.slice(0, -1) : text));
}

function gets(interp: Interp, [name, variable]: Scalar[]): Outcome {
  const channel = channelNamed(interp, name).require('reading');
  let line: string | undefined;
  const attempt = (): void => {
    line = channel.readLine();
  };
  return reading(interp, channel, attempt, () => {
    if (variable === undefined) return line ?? '';
    writeVariable(interp.level, variable, undefined, line ?? '');
    return line?.length ?? -1;
  });
}

function puts(interp: Interp, args: Scalar[], refuse: () => never): Scalar {
  let bare = args.length > 1 && `${args[0]}` === '-nonewline' && args.shift() !== undefined;
  if (args.length === 3) bare = `${args.pop()}` === 'nonewline' || refuse();
  const text = bare ? `${args.at(-1)}` : `${args.at(-1)}\n`;
  const channel = channelNamed(interp, args.length > 1 ? args[0] : 'stdout').require('writing');
  const { driver } = channel;
  if (!(driver instanceof StandardDriver) || channel.encoding !== UTF8 || channel.outputTranslation !== 'lf')
    return done(channel.write(text));
  const result = interp.task.write(driver.number, text);
  return result < 0 ? posixError(`error writing "${channel.name}"`, result) : '';
}

/** The value of an option that has one side for reading and one for writing. */
const sides = ({ readable, writable }: Channel, input: string, output: string): Scalar =>
  list([...(readable ? [input] : []), ...(writable ? [output] : [])]);

function settingsOf(channel: Channel): Record<string, Scalar> {
  const single = (value: Scalar): Scalar => (channel.readable && channel.writable ? value : textsOf(value)[0]);
  return {
    '-blocking': +channel.blocking,
    '-buffering': channel.buffering,
    '-buffersize': channel.bufferSize,
    '-encoding': channel.encoding.name,
    '-eofchar': single(sides(channel, channel.inputEnd, channel.outputEnd)),
    '-translation': single(sides(channel, channel.inputTranslation, channel.outputTranslation)),
    ...channel.driver.options?.(),
  };
}

function optionNamed(channel: Channel, word: Scalar): string {
  const names = Object.keys(settingsOf(channel));
  const matches = prefixed(`${word}`, names);
  return matches.length === 1 ? matches[0] : raise(`bad option "${word}": should be one of ${alternatives(names)}`);
}

function configure(interp: Interp, channel: Channel, option: string, value: Scalar): void {
  const invalid = (cause: string): never => raise(`bad value for ${option}: ${cause}`);
  if (option === '-blocking') channel.blocking = toBoolean(value);
  else if (option === '-buffersize') channel.bufferSize = Math.min(Math.max(toInt(value), 1), 1 << 20);
  else if (option === '-encoding')
    channel.encoding = /^(binary)?$/.test(`${value}`) ? BINARY : encodingsOf(interp).named(value);
  else if (option === '-buffering') {
    channel.buffering =
      prefixed(`${value}`, ['full', 'line', 'none'])[0] ?? invalid('must be one of full, line, or none');
  } else if (option === '-eofchar') {
    const [input = '', output = input, extra] = textsOf(value);
    if (extra !== undefined) invalid('should be a list of zero, one, or two elements');
    if (!isAscii(input + output) || (input + output).includes('\0')) invalid('must be non-NUL ASCII character');
    [channel.inputEnd, channel.outputEnd] = [input.slice(0, 1), output.slice(0, 1)];
  } else if (option === '-translation') {
    const [input, output = input, extra] = textsOf(value);
    if (input === undefined || extra !== undefined) invalid('must be a one or two element list');
    const native = channel.name.startsWith('sock') ? 'crlf' : 'lf';
    const parse = (word: string, automatic: Translation): Translation => {
      if (!/^(auto|binary|cr|lf|crlf|platform)$/.test(word))
        invalid('must be one of auto, binary, cr, lf, crlf, or platform');
      if (word === 'binary') Object.assign(channel, { encoding: BINARY, inputEnd: '', outputEnd: '' });
      return word === 'auto' ? automatic : word === 'binary' || word === 'platform' ? 'lf' : (word as Translation);
    };
    if (channel.readable && input !== '') channel.inputTranslation = parse(input, 'auto');
    if (channel.writable && output !== '') channel.outputTranslation = parse(output, native);
  } else if (channel.driver.configure) channel.driver.configure(option, value);
  else raise(`bad option "${option}": it can only be read`);
}

function fconfigure(interp: Interp, [name, ...words]: Scalar[], refuse: () => never): Scalar {
  if (words.length > 1 && words.length % 2 !== 0) refuse();
  const channel = channelNamed(interp, name);
  if (words.length === 0)
    return list(
      Object.entries(settingsOf(channel))
        .filter(([option]) => option !== '-error')
        .flat(),
    );
  if (words.length === 1) return settingsOf(channel)[optionNamed(channel, words[0])];
  for (const [word, value] of pairs(words)) {
    const isOwn = channel.driver.configure && prefixed(`${word}`, Object.keys(settingsOf(channel))).length === 0;
    configure(interp, channel, isOwn ? `${word}` : optionNamed(channel, word), value);
  }
  return '';
}

function* close(interp: Interp, [name, word]: Scalar[]): Steps<Scalar> {
  const channel = channelNamed(interp, name);
  const side = word === undefined ? undefined : choose(word, ['read', 'write'], 'direction');
  if (side && !channel[side === 'read' ? 'readable' : 'writable']) {
    raise(`Half-close of ${side}-side not possible, side not opened or already closed`);
  }
  if (!side || !channel.readable || !channel.writable) yield* closeChannel(interp, channel);
  else if (side === 'read') channel.readable = false;
  else {
    channel.flush();
    channel.driver.closeWrite?.();
    channel.writable = false;
  }
  return '';
}

function fileevent(interp: Interp, [name, word, script]: Scalar[]): Scalar {
  const event = choose(word, ['readable', 'writable'], 'event name');
  const channel = channelNamed(interp, name);
  if (!channel[event]) raise(`channel is not ${event}`);
  if (script === undefined) return channel.handlers.get(event)?.script ?? '';
  function* run(): Steps<void> {
    try {
      yield interp.evaluate(script, interp.globalLevel);
    } catch (thrown) {
      if (isError(thrown)) eventsOf(interp).watch(channel, event, undefined);
      throw thrown;
    }
  }
  return done(eventsOf(interp).watch(channel, event, `${script}` === '' ? undefined : { interp, run, script }));
}

const COPY_SIZE = 65536;

function fcopy(interp: Interp, [from, to, ...words]: Scalar[], refuse: () => never): Outcome {
  if (words.length % 2 !== 0) refuse();
  const [source, target] = [channelNamed(interp, from).require('reading'), channelNamed(interp, to).require('writing')];
  const options = Object.fromEntries(pairs(words).map(([word, value]) => [choose(word, ['-size', '-command']), value]));
  const size = Number(toWide(options['-size'] ?? -1));
  let copied = 0;
  const isDone = (): boolean => source.atEnd || copied === size;
  const step = (): void => {
    const text = source.read(size < 0 ? COPY_SIZE : Math.min(size - copied, COPY_SIZE));
    copied += text.length;
    target.write(text);
    target.flush();
  };
  if (options['-command'] === undefined) {
    const copy = (): void => {
      do step();
      while (!isDone() && !source.blocked);
    };
    const { blocking } = source;
    source.blocking = true;
    return reading(interp, source, copy, () => Object.assign(source, { blocking }) && copied);
  }
  const events = eventsOf(interp);
  function* run(): Steps<void> {
    const report: Scalar[] = [];
    try {
      step();
      if (!isDone()) return;
    } catch (thrown) {
      if (!isError(thrown)) throw thrown;
      report.push(thrown.value);
    }
    events.watch(source, 'readable', undefined);
    yield interp.evaluate(concatenate([options['-command'], list([copied, ...report])]), interp.globalLevel);
  }
  return done(events.watch(source, 'readable', { interp, run, script: '' }));
}

const WHENCE = { start: C.SEEK_SET, current: C.SEEK_CUR, end: C.SEEK_END };

const SHARED: Rows = {
  close: ['channelId ?direction?', close],
  eof: ['channelId', (interp, [name]) => +channelNamed(interp, name).atEnd],
  flush: [
    'channelId',
    (interp, [name]) => done(channelNamed(interp, name).require('writing').flush(), interp.machine.io.flush()),
  ],
  gets: ['channelId ?varName?', gets],
  puts: ['?-nonewline? ?channelId? string', puts],
  read: ['...', read],
  seek: [
    'channelId offset ?origin?',
    (interp, [name, offset, origin = 'start']) =>
      done(
        channelNamed(interp, name).seek(
          Number(toWide(offset)),
          WHENCE[choose(origin, ['start', 'current', 'end'], 'origin')],
        ),
      ),
  ],
  tell: ['channelId', (interp, [name]) => channelNamed(interp, name).tell()],
};

export const chanRows: Rows = {
  ...SHARED,
  ...reflectedRows,
  blocked: ['channelId', (interp, [name]) => +channelNamed(interp, name).require('reading').blocked],
  configure: ['channelId ?-option value ...?', fconfigure],
  copy: ['input output ?-size size? ?-command callback?', fcopy],
  event: ['channelId event ?script?', fileevent],
  names: ['?pattern?', (interp, [pattern]) => list(matching(interp.state(Channels).byName.keys(), pattern))],
  pending: [
    'mode channelId',
    (interp, [mode, name]) => {
      const reads = choose(mode, ['input', 'output'], 'mode') === 'input';
      const channel = channelNamed(interp, name);
      if (reads) return channel.readable ? channel.pendingInput : -1;
      return channel.writable ? channel.pendingOutput : -1;
    },
  ],
  pipe: [
    '',
    (interp) =>
      list(
        openPipe(interp.machine.io).map((end, side) =>
          interp.state(Channels).add(fileChannel(interp, end, side === 0, side === 1)),
        ),
      ),
  ],
  truncate: [
    'channelId ?length?',
    (interp, [name, length]) => {
      const channel = channelNamed(interp, name);
      const size = length === undefined ? channel.tell() : Number(toWide(length));
      if (size < 0) raise('cannot truncate to negative length of file');
      channel.flush();
      const result = channel.driver.truncate?.(size) ?? -C.EINVAL;
      return result < 0 ? posixError(`error during truncate on "${name}"`, result) : '';
    },
  ],
};

export const channelRows: Rows = {
  ...SHARED,
  fblocked: chanRows.blocked,
  fconfigure: chanRows.configure,
  fcopy: chanRows.copy,
  fileevent: chanRows.event,
  open: ['fileName ?access? ?permissions?', openChannel],
  pid: [
    '?channelId?',
    (interp, [name]) =>
      name === undefined ? interp.machine.pid : list([...(channelNamed(interp, name).driver.pids ?? [])]),
  ],
};
