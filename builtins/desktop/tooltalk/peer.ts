// ToolTalk's notices and requests, as messages on a link. docs/desktop.md has the protocol.
import { type Incoming, MessageType } from '../../../native/bus/index.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { decode, encode } from '../../../vm/text/bytes.ts';
import { realPath } from '../system.ts';
import { Link } from './link.ts';
import { STATUSES, type Status } from './status.ts';

const OBJECT = { path: '/org/kornvm/ToolTalk', interface: 'org.kornvm.ToolTalk1' };
const SIGNATURE = 'sayas';

export interface Message {
  readonly operation: string;
  /** An absolute path, or empty. */
  readonly file: string;
  readonly args: readonly string[];
}

export interface Received extends Message {
  readonly sender: string;
  /** The serial of a request; 0 for a notice. */
  readonly request: number;
}

export interface Refusal {
  /** A rejected request goes on to the next handler. */
  readonly kind: 'Failed' | 'Rejected';
  readonly status: Status;
  readonly text: string;
}

interface Request {
  readonly message: Message;
  /** Those that have yet to be asked, oldest first. */
  readonly handlers: string[];
  conclude(status: Status): void;
}

/** The bus name whose queue holds the handlers of a file. */
function handlerName(file: string): string {
  const { createHash } = process.getBuiltinModule('node:crypto');
  return `org.kornvm.ToolTalk.f${createHash('sha256')
    .update(encode(file && realPath(file)))
    .digest('hex')}`;
}

function bodyOf({ operation, file, args }: Message): [string, Buffer, readonly string[]] {
  return [operation, encode(file && realPath(file)), args];
}

export class Peer {
  /** By the serial of the call to the handler that has it now. */
  private readonly requests = new Map<number, Request>();

  private constructor(readonly link: Link) {}

  static *open(task: Task): Steps<Peer | undefined> {
    const link = yield* Link.open(task);
    const rule = `type='signal',interface='${OBJECT.interface}',member='Notice'`;
    if (link && (yield* link.call(task, 'AddMatch', rule))) return new Peer(link);
    link?.close();
    return undefined;
  }

  /** Waits until the bus has all that was sent. */
  *flush(task: Task): Steps<Status> {
    return (yield* this.link.call(task, 'GetId')) ? 'TT_OK' : 'TT_ERR_NOMP';
  }

  notify(task: Task, message: Message): Steps<Status> {
    this.link.send({ type: MessageType.Signal, ...OBJECT, member: 'Notice', body: bodyOf(message) });
    return this.flush(task);
  }

  /** Joins or leaves the handlers of a file. */
  *handle(task: Task, file: string, on: boolean): Steps<Status> {
    const name = handlerName(file);
    const reply = yield* on ? this.link.call(task, 'RequestName', name, 0) : this.link.call(task, 'ReleaseName', name);
    return reply ? 'TT_OK' : 'TT_ERR_NOMP';
  }

  /** `conclude` is called at once if there is no handler, and otherwise from `next`. Gives the way to give up. */
  *request(task: Task, message: Message, conclude: Request['conclude']): Steps<() => void> {
    const [handlers = []] = (yield* this.link.call(task, 'ListQueuedOwners', handlerName(message.file))) ?? [];
    const request = { message, handlers: [...(handlers as string[])], conclude };
    this.askNext(request);
    yield* this.flush(task);
    return () => {
      for (const [serial, other] of this.requests) if (other === request) this.requests.delete(serial);
    };
  }

  private askNext(request: Request): void {
    const destination = request.handlers.shift();
    const call = { type: MessageType.Call, ...OBJECT, destination, member: 'Request', body: bodyOf(request.message) };
    const serial = destination && this.link.send(call);
    if (serial) this.requests.set(serial, request);
    else request.conclude(this.link.connected ? 'TT_ERR_NO_MATCH' : 'TT_ERR_NOMP');
  }

  /** Without a refusal, the request has succeeded. */
  answer({ sender, request }: Pick<Received, 'sender' | 'request'>, refusal?: Refusal): void {
    const reply = { type: MessageType.Return, destination: sender, answers: request, body: [] };
    const error = refusal && { error: `${OBJECT.interface}.${refusal.kind}`, body: [refusal.status, refusal.text] };
    this.link.send({ ...reply, ...(error && { type: MessageType.Error, ...error }) });
  }

  *isOurUser(task: Task, sender: string): Steps<boolean> {
    const [user] = (yield* this.link.call(task, 'GetConnectionUnixUser', sender)) ?? [];
    // The sender may have left since. A session bus lets in only its own user.
    return user === undefined || user === process.geteuid?.();
  }

  /** The next notice or request that has arrived. Answers to our own requests are dealt with on the way. */
  next(): Received | undefined {
    for (let incoming = this.link.take(); incoming; incoming = this.link.take()) {
      const { type, sender = '', serial, signature, body } = incoming;
      const request = type === MessageType.Call ? serial : 0;
      if (type === MessageType.Return || type === MessageType.Error) this.takeAnswer(incoming);
      else if (incoming.interface === OBJECT.interface && signature === SIGNATURE) {
        const [operation, file, args] = body as ReturnType<typeof bodyOf>;
        return { operation, file: decode(file), args, sender, request };
      } else if (request) this.answer({ sender, request }, NOT_SUPPORTED);
    }
    if (this.link.connected) return undefined;
    for (const request of this.requests.values()) request.conclude('TT_ERR_NOMP');
    this.requests.clear();
    return undefined;
  }

  private takeAnswer({ answers = 0, error, body: [status] }: Incoming): void {
    const request = this.requests.get(answers);
    this.requests.delete(answers);
    if (request === undefined) return;
    const isFailure = status !== 'TT_OK' && STATUSES.includes(status as string);
    if (error === undefined) request.conclude('TT_OK');
    else if (error === `${OBJECT.interface}.Failed`)
      request.conclude(isFailure ? (status as Status) : 'TT_DESKTOP_EPROTO');
    else this.askNext(request);
  }
}

export const NOT_SUPPORTED: Refusal = { kind: 'Rejected', status: 'TT_DESKTOP_ENOTSUP', text: '' };
