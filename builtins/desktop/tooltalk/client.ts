// A script's ToolTalk connections: its patterns, the messages that it holds, and the delivery of those.
import { O_RDONLY, POLLIN } from '../../../native/posix/constants.ts';
import { posix } from '../../../native/posix/index.ts';
import { RealFile } from '../../../vm/io/files.ts';
import type { EventSource } from '../../../vm/tasks/events.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { assign, assignUntilLeave } from '../../../vm/variables/access.ts';
import { runHandlerSteps } from '../../motif/handler.ts';
import { perShell } from '../command.ts';
import { realPath } from '../system.ts';
import { type Message, NOT_SUPPORTED, Peer, type Received } from './peer.ts';
import type { Status } from './status.ts';

const FIRST_DESCRIPTOR = 10;
const NOTICES = ['Deleted', 'Modified', 'Reverted', 'Moved', 'Saved'];
const REQUESTS = ['Save', 'Revert'];
/** A handler's status has eight bits. It returns a handle for "not consumed", and an error pointer for "consumed". */
export const STATUS_RANGE = 256;
/** Milliseconds between looks at a bus that the script does not watch, so that its end is noticed. */
const VIGIL = 500;

export interface Patterns {
  readonly client: Client;
  /** Those of a session have none. */
  readonly file?: { readonly path: string; readonly real: string; readonly command: string };
  modified: boolean;
}

/** Everything that a script names by a handle. */
export const toolTalkOf = perShell(() => ({
  clients: new Map<string, Client>(),
  current: undefined as Client | undefined,
  patterns: new Map<string, Patterns>(),
  messages: new Map<string, { readonly client: Client; readonly message: Received; answered: boolean }>(),
  lastHandle: 0,
}));

export function newHandle(task: Task): string {
  const state = toolTalkOf(task);
  if (++state.lastHandle % STATUS_RANGE === 0) state.lastHandle++;
  return String(state.lastHandle);
}

export class Client {
  readonly procid: string;
  /** The script's own number for the file that it watches. */
  readonly descriptor: number;
  private deliveries = 0;

  private constructor(
    task: Task,
    readonly peer: Peer,
    private readonly file: RealFile,
    /** The vendor, tool and version. */
    readonly identity: readonly string[],
  ) {
    this.procid = `${peer.link.name} ${posix().pid()}`;
    this.descriptor = task.files.firstFree(FIRST_DESCRIPTOR);
    task.files.set(this.descriptor, { file, closeOnExec: true });
  }

  static *open(task: Task, identity: readonly string[]): Steps<Client | undefined> {
    const peer = yield* Peer.open(task);
    const fd = peer ? posix().dup(peer.link.descriptor) : -1;
    if (peer && fd >= 0) return new Client(task, peer, new RealFile(task.machine.io, fd, O_RDONLY), identity);
    peer?.link.close();
    return undefined;
  }

  *close(task: Task): Steps<void> {
    const state = toolTalkOf(task);
    for (const [handle, patterns] of state.patterns) {
      if (patterns.client !== this) continue;
      state.patterns.delete(handle);
      yield* this.setModified(task, patterns, false);
    }
    for (const [handle, { client }] of state.messages) if (client === this) state.messages.delete(handle);
    state.clients.delete(this.procid);
    if (state.current === this) state.current = [...state.clients.values()].at(-1);
    if (task.files.get(this.descriptor) === this.file) task.files.set(this.descriptor, undefined);
    this.peer.link.close();
  }

  private patternsFor(task: Task, real: string): Patterns[] {
    return [...toolTalkOf(task).patterns.values()].filter(({ client, file }) => client === this && file?.real === real);
  }

  /** A connection handles the requests for a file while any of its patterns has that modified. */
  *setModified(task: Task, patterns: Patterns, modified: boolean): Steps<Status> {
    const { file, modified: before } = patterns;
    patterns.modified = modified;
    if (file === undefined || before === modified) return this.peer.link.connected ? 'TT_OK' : 'TT_ERR_NOMP';
    return yield* this.peer.handle(
      task,
      file.real,
      this.patternsFor(task, file.real).some((each) => each.modified),
    );
  }

  /** Delivers all that has arrived. */
  *drain(task: Task): Steps<boolean> {
    let busy = false;
    this.deliveries++;
    try {
      for (let message = this.peer.next(); message; message = this.peer.next()) {
        busy = true;
        const isConsumed = yield* this.deliver(task, message);
        if (!isConsumed && message.request) this.peer.answer(message, NOT_SUPPORTED);
      }
    } finally {
      this.deliveries--;
    }
    return busy;
  }

  private *deliver(task: Task, message: Received): Steps<boolean> {
    const { operation, request } = message;
    const matching = this.patternsFor(task, message.file).filter(({ modified }) => modified || !request);
    if (request && operation === 'Get_Modified' && matching.length > 0) {
      this.peer.answer(message);
      return true;
    }
    if (matching.length === 0 || !(request ? REQUESTS : NOTICES).includes(operation)) return false;
    const { messages } = toolTalkOf(task);
    const [handle, held] = [newHandle(task), { client: this, message, answered: false }];
    const isOurUser = yield* this.peer.isOurUser(task, message.sender);
    messages.set(handle, held);
    for (const { file } of matching) {
      const status = yield* runWith(task, file?.command ?? '', {
        DT_TT_MSG: handle,
        DT_TT_OP: `TTDT_${operation.toUpperCase()}`,
        DT_TT_PATHNAME: file?.path ?? '',
        DT_TT_SAME_PROCID: message.sender === this.peer.link.name ? 'True' : 'False',
        DT_TT_SAME_EUID_EGID: isOurUser ? 'True' : 'False',
      });
      if (status % STATUS_RANGE === 0 || held.answered) return true;
    }
    messages.delete(handle);
    return false;
  }

  /** Sends a request, and serves events until it has its answer. A negative `milliseconds` is no limit. */
  *request(task: Task, message: Message, milliseconds: number): Steps<Status> {
    const { link } = this.peer;
    const end = milliseconds < 0 ? Infinity : performance.now() + milliseconds;
    // The loop does not re-enter the script's input handler, so a wait inside that must do its job.
    const standsIn = this.deliveries > 0;
    const vigil: EventSource = {
      serve: (current) => (standsIn ? this.drain(current) : idle()),
      wait: () => ({
        descriptors: standsIn && link.connected ? [{ fd: link.descriptor, events: POLLIN }] : [],
        deadline: Math.min(end, performance.now() + VIGIL),
      }),
    };
    let outcome: Status | undefined;
    const giveUp = yield* this.peer.request(task, message, (status) => {
      outcome = status;
    });
    const { events } = task.machine;
    const isOver = (): boolean => outcome !== undefined || !link.connected || performance.now() >= end;
    events.add(vigil);
    try {
      for (; !isOver(); link.pump()) yield* events.turn(task, isOver);
    } finally {
      events.remove(vigil);
      giveUp();
    }
    return outcome ?? (link.connected ? 'TT_DESKTOP_ETIMEDOUT' : 'TT_ERR_NOMP');
  }
}

// biome-ignore lint/correctness/useYield: there is nothing to wait for.
function* idle(): Steps<boolean> {
  return false;
}

/** The variables hold for the length of the handler, so that they nest with it. */
function* runWith(task: Task, text: string, variables: Record<string, string>): Steps {
  const depth = task.undos.push([]) - 1;
  try {
    for (const [name, value] of Object.entries(variables))
      assignUntilLeave(task, task.globals.get(name), (variable) => assign(task, variable, value));
    return yield* runHandlerSteps(task, text);
  } finally {
    task.leaveTo(depth);
  }
}

export function filePatterns(client: Client, path: string, command: string): Patterns {
  return { client, file: { path, real: realPath(path), command }, modified: false };
}
