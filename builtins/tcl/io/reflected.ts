// Channels, and transforms of channels, whose drivers are scripts.
import { EAGAIN, EINVAL } from '../../../native/posix/constants.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import { isError, raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { itemsOf, list, textsOf } from '../../../vm/tcl/list.ts';
import { toInt, toWide } from '../../../vm/tcl/numbers.ts';
import type { Scalar } from '../../../vm/value.ts';
import { choose, done, pairs, type Rows } from '../rows.ts';
import { Channel, type Driver } from './channel.ts';
import { Channels, channelNamed } from './drivers.ts';
import { bytesOf, fromBytes } from './encodings.ts';

/** What a transform does to the bytes in each direction. `last` says that no more will come. */
export interface Transform {
  decode(bytes: Buffer, last: boolean): Buffer;
  encode(bytes: Buffer, last: boolean): Buffer;
  finalize?(): void;
}

class Stacked implements Driver {
  private ended = false;

  constructor(
    readonly below: Driver,
    private readonly transform: Transform,
    private readonly writable: boolean,
    /** What the channel had read ahead before this was stacked on it. */
    private ahead: Buffer,
  ) {}

  read(): Buffer | number {
    while (!this.ended) {
      const bytes = this.ahead.length > 0 ? this.ahead : this.below.read(false, Infinity);
      if (typeof bytes === 'number') return bytes;
      this.ahead = Buffer.alloc(0);
      this.ended = bytes.length === 0;
      const decoded = this.transform.decode(bytes, this.ended);
      if (decoded.length > 0) return decoded;
    }
    return this.ahead;
  }

  write(bytes: Buffer, last = false): number {
    const encoded = this.transform.encode(bytes, last);
    return encoded.length === 0 ? 0 : this.below.write(encoded);
  }

  descriptor(writing: boolean): number | undefined {
    return this.below.descriptor?.(writing);
  }

  finish(): void {
    if (this.writable) this.write(Buffer.alloc(0), true);
    this.transform.finalize?.();
  }

  close(blocking: boolean): Steps<void> | void {
    this.finish();
    return this.below.close(blocking);
  }
}

export function stack(channel: Channel, transform: Transform): string {
  channel.flush();
  channel.driver = new Stacked(channel.driver, transform, channel.writable, channel.takeInput());
  return channel.name;
}

class Handles {
  count = 0;
}

/** Starts a handler, and gives the way to call it and the methods that it has. */
function handler(interp: Interp, prefix: Scalar, kind: string, modes: string[]) {
  const name = `${kind}${interp.state(Handles).count++}`;
  const words = itemsOf(prefix).slice();
  const call = (method: string, ...args: Scalar[]): Scalar =>
    interp.now(interp.call([...words, method, name, ...args], interp.globalLevel));
  const methods = new Set(textsOf(call('initialize', list(modes.slice()))));
  const required = ['initialize', 'finalize', ...(kind === 'rc' ? ['watch'] : [])];
  if (!required.every((method) => methods.has(method)))
    raise(`chan handler "${prefix} initialize" does not support all required methods`);
  return { name, call, methods };
}

function parseModes(value: Scalar, kind: string): string[] {
  const modes = itemsOf(value).map((word) => choose(word, ['read', 'write'], kind));
  return modes.length > 0 ? modes : raise(`bad ${kind} list: is empty`);
}

function create(interp: Interp, [mode, prefix]: Scalar[]): Scalar {
  const modes = parseModes(mode, 'mode');
  const { name, call, methods } = handler(interp, prefix, 'rc', modes);
  const lacking = modes.find((method) => !methods.has(method));
  if (lacking) raise(`chan handler "${prefix} initialize" lacks a "${lacking}" method`);
  const driver: Driver = {
    read() {
      try {
        return bytesOf(call('read', channel.bufferSize));
      } catch (thrown) {
        if (isError(thrown) && `${thrown.value}` === 'EAGAIN') return -EAGAIN;
        throw thrown;
      }
    },
    write(bytes) {
      for (let rest = bytes; rest.length > 0; ) {
        const count = toInt(call('write', fromBytes(rest)));
        if (count <= 0 || count > rest.length)
          raise(count > 0 ? 'write wrote more than requested' : 'write wrote nothing');
        rest = rest.subarray(count);
      }
      return 0;
    },
    seek: (offset, whence) =>
      methods.has('seek') ? Number(toWide(call('seek', offset, ['start', 'current', 'end'][whence]))) : -EINVAL,
    watch: (events) => call('watch', list(events.map((event) => (event === 'readable' ? 'read' : 'write')))),
    close: () => void call('finalize'),
    options: () => (methods.has('cgetall') ? Object.fromEntries(pairs(itemsOf(call('cgetall')))) : {}),
    configure: methods.has('configure') ? (option, value) => call('configure', option, value) : undefined,
  };
  const channel = new Channel(name, driver, modes.includes('read'), modes.includes('write'));
  return interp.state(Channels).add(channel);
}

function push(interp: Interp, [name, prefix]: Scalar[]): Scalar {
  const channel = channelNamed(interp, name);
  const { call, methods } = handler(interp, prefix, 'rt', [
    ...(channel.readable ? ['read'] : []),
    ...(channel.writable ? ['write'] : []),
  ]);
  const through = (method: string, ending: string) => (bytes: Buffer, last: boolean) => {
    if (!methods.has(last ? ending : method)) return bytes;
    return bytesOf(last ? call(ending) : call(method, fromBytes(bytes)));
  };
  return stack(channel, {
    decode: through('read', 'drain'),
    encode: through('write', 'flush'),
    finalize: () => call('finalize'),
  });
}

export const reflectedRows: Rows = {
  create: ['mode cmdprefix', create],
  push: ['channel cmdprefix', push],
  pop: [
    'channel',
    (interp, [name]) => {
      const channel = channelNamed(interp, name);
      const { driver } = channel;
      if (!(driver instanceof Stacked)) return interp.forward('::close', [name]);
      channel.flush();
      channel.driver = driver.below;
      return done(driver.finish());
    },
  ],
  postevent: [
    'channel eventspec',
    (interp, [name, events]) => {
      const channel = channelNamed(interp, name);
      for (const event of parseModes(events, 'event').map((mode) => (mode === 'read' ? 'readable' : 'writable'))) {
        if (!channel.handlers.has(event)) raise('tried to post events channel is not interested in');
        channel.posted.add(event);
      }
      return '';
    },
  ],
};
