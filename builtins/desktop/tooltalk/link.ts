// One private connection to the session bus. What arrives waits in `inbox` until someone takes it.
import { type Bus, type BusValue, bus, type Incoming, MessageType, type Outgoing } from '../../../native/bus/index.ts';
import { POLLIN } from '../../../native/posix/constants.ts';
import { waitFor } from '../../../vm/process/traps.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { urlQuote } from '../../../vm/text/quote.ts';
import { perShell } from '../command.ts';
import { exported } from '../system.ts';

const DAEMON = {
  destination: 'org.freedesktop.DBus',
  path: '/org/freedesktop/DBus',
  interface: 'org.freedesktop.DBus',
};
/** Milliseconds after which a bus that does not answer counts as gone. */
const PATIENCE = 5000;
/** Nothing tells when there is room for what the socket would not take, so it is tried this often. */
const RETRY = 20;

/** Only sockets: the other kinds of address start a program. */
function sessionAddress(task: Task): string {
  const runtime = exported(task, 'XDG_RUNTIME_DIR');
  const given =
    exported(task, 'DBUS_SESSION_BUS_ADDRESS') || (runtime && `unix:path=${urlQuote(`${runtime}/bus`, true)}`);
  return (given ?? '')
    .split(';')
    .filter((address) => /^(unix|tcp|nonce-tcp):/.test(address))
    .join(';');
}

/** A background job must not keep its parent's connections alive, nor speak on them. */
const linksOf = perShell((machine) => {
  const links = new Set<Link>();
  const closeAll = (how: 'close' | 'abandon'): void => {
    for (const link of links) link.close(how);
  };
  const onFork = (): void => {
    closeAll('abandon');
    machine.afterFork.push(onFork);
  };
  machine.afterFork.push(onFork);
  machine.atClose.push(() => closeAll('close'));
  return links;
});

export class Link {
  connected = true;
  /** The unique name that the bus gave it. */
  name = '';
  private readonly inbox: Incoming[] = [];
  /** The daemon's answers, by the serial of each call that is waiting for one. */
  private readonly awaited = new Map<number, Incoming | undefined>();
  private isOpen = true;

  private constructor(
    private readonly siblings: Set<Link>,
    private readonly addon: Bus,
    /** Readable while `take` would give something. */
    readonly descriptor: number,
  ) {
    siblings.add(this);
  }

  static *open(task: Task): Steps<Link | undefined> {
    const address = sessionAddress(task);
    const addon = address === '' ? null : bus();
    const descriptor = addon?.open(address) ?? -1;
    if (addon === null || descriptor < 0) return undefined;
    const link = new Link(linksOf(task), addon, descriptor);
    link.name = String((yield* link.call(task, 'Hello'))?.[0] ?? '');
    if (link.name === '') link.close();
    return link.connected ? link : undefined;
  }

  close(how: 'close' | 'abandon' = 'close'): void {
    if (this.isOpen) this.addon[how](this.descriptor);
    this.isOpen = this.connected = false;
    this.inbox.length = 0;
    this.siblings.delete(this);
  }

  /** Gives the serial, or 0 if the bus has gone. */
  send(message: Outgoing): number {
    const serial = this.connected ? this.addon.send(this.descriptor, message) : 0;
    this.pump();
    return serial;
  }

  pump(): void {
    if (!this.isOpen) return;
    const { connected, messages } = this.addon.receive(this.descriptor);
    this.connected &&= connected;
    for (const message of messages) {
      const { answers = 0, sender } = message;
      if (sender === DAEMON.destination && this.awaited.has(answers)) this.awaited.set(answers, message);
      else if (sender !== DAEMON.destination || message.type !== MessageType.Signal) this.inbox.push(message);
    }
    // While the daemon is awaited, the descriptor must speak only for the socket.
    this.addon.setFlag(this.descriptor, this.inbox.length > 0 && this.awaited.size === 0);
  }

  take(): Incoming | undefined {
    if (this.inbox.length <= 1) this.pump();
    const message = this.inbox.shift();
    if (this.isOpen && this.inbox.length === 0) this.addon.setFlag(this.descriptor, false);
    return message;
  }

  /** Calls the daemon, which has then also passed on all that was sent before. Gives nothing if that fails. */
  *call(task: Task, member: string, ...body: BusValue[]): Steps<readonly BusValue[] | undefined> {
    if (!this.connected) return undefined;
    const serial = this.addon.send(this.descriptor, { type: MessageType.Call, ...DAEMON, member, body });
    const descriptors = [{ fd: this.descriptor, events: POLLIN }];
    const end = performance.now() + PATIENCE;
    this.awaited.set(serial, undefined);
    try {
      for (this.pump(); this.connected && !this.awaited.get(serial); this.pump()) {
        if (performance.now() > end) this.close();
        else yield* waitFor(task, { descriptors, deadline: performance.now() + RETRY });
      }
      const reply = this.awaited.get(serial);
      return reply?.type === MessageType.Return ? reply.body : undefined;
    } finally {
      this.awaited.delete(serial);
      this.pump();
    }
  }
}
