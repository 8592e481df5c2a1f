// The toolkit as a source of the shell's events. The script's timeouts, inputs and work procedures are kept here and
// not in Xt, so that they run with no C frames beneath them.
import { POLLIN } from '../../native/posix/constants.ts';
import { warn } from '../../vm/messages.ts';
import type { EventSource } from '../../vm/tasks/events.ts';
import type { Steps, Wait } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { runHandlerSteps } from './handler.ts';
import { Input, readableFile } from './input.ts';
import type { Session } from './session.ts';

const COMMAND = 'XtMainLoop';
/** A flood of events must not keep timeouts and inputs waiting. */
const EVENTS_IN_A_PASS = 100;
const FIRST_ID = 0x1d0000;

interface Timeout {
  readonly id: string;
  readonly deadline: number;
  readonly command: string;
}

interface WorkProcedure {
  readonly id: string;
  readonly command: string;
  running: boolean;
}

function removeById(list: { id: string }[], id: string): boolean {
  const index = list.findIndex((entry) => entry.id === id);
  if (index >= 0) list.splice(index, 1);
  return index >= 0;
}

export class EventLoop implements EventSource {
  /** The soonest first. */
  private readonly timeouts: Timeout[] = [];
  private readonly inputs: Input[] = [];
  /** The newest last. */
  private readonly workProcedures: WorkProcedure[] = [];
  private lastId = FIRST_ID;

  constructor(private readonly session: Session) {}

  private newId(): string {
    this.session.activity++;
    return `0x${(++this.lastId).toString(16)}`;
  }

  addTimeout(milliseconds: number, command: string): string {
    const timeout = { id: this.newId(), deadline: performance.now() + milliseconds, command };
    this.timeouts.splice(this.timeouts.findLastIndex(({ deadline }) => deadline <= timeout.deadline) + 1, 0, timeout);
    return timeout.id;
  }

  addInput(descriptor: number, raw: boolean, command: string): string {
    const input = new Input(this.newId(), descriptor, raw, command);
    this.inputs.push(input);
    return input.id;
  }

  addWorkProcedure(command: string): string {
    const id = this.newId();
    this.workProcedures.push({ id, command, running: false });
    return id;
  }

  removeTimeout(id: string): boolean {
    return removeById(this.timeouts, id);
  }

  removeInput(id: string): boolean {
    for (const input of this.inputs) input.removed ||= input.id === id;
    return removeById(this.inputs, id);
  }

  removeWorkProcedure(id: string): boolean {
    return removeById(this.workProcedures, id);
  }

  *serve(task: Task): Steps<boolean> {
    let busy = yield* this.dispatchEvents(task);
    for (const now = performance.now(); this.timeouts[0]?.deadline <= now; busy = true) {
      yield* runHandlerSteps(task, (this.timeouts.shift() as Timeout).command);
    }
    for (const input of [...this.inputs]) {
      if (input.removed || input.running) continue;
      const file = readableFile(task, input.descriptor);
      if (file === undefined) this.dropClosed(task, input);
      else if (yield* input.serve(task, file)) busy = true;
    }
    return busy;
  }

  wait(task: Task): Wait {
    const { session } = this;
    const { addon, activity } = session;
    session.enter(task, COMMAND);
    const sleep = addon.sleepTime();
    session.leave();
    const files = this.inputs.map((input) => (input.running ? undefined : readableFile(task, input.descriptor)?.fd));
    return {
      descriptors: [addon.connection(), ...files].flatMap((fd) => (fd === undefined ? [] : { fd, events: POLLIN })),
      deadline: Math.min(sleep < 0 ? Infinity : performance.now() + sleep, this.timeouts[0]?.deadline ?? Infinity),
      until: () => session.activity !== activity,
    };
  }

  private *dispatchEvents(task: Task): Steps<boolean> {
    const { session } = this;
    for (let count = 0; count < EVENTS_IN_A_PASS; count++) {
      session.enter(task, COMMAND);
      const dispatched = session.dispatch();
      if (session.detached.waiting) yield* session.detached.finish(task);
      session.leave();
      if (!dispatched) return count > 0;
    }
    return true;
  }

  private dropClosed(task: Task, { id, descriptor }: Input): void {
    warn(task, `${COMMAND}: descriptor ${descriptor} was closed without XtRemoveInput; its handler is removed`);
    this.removeInput(id);
  }

  *serveIdle(task: Task): Steps<boolean> {
    const work = this.workProcedures.findLast(({ running }) => !running);
    if (work === undefined) return false;
    work.running = true;
    try {
      if ((yield* runHandlerSteps(task, work.command)) !== 0) this.removeWorkProcedure(work.id);
    } finally {
      work.running = false;
    }
    return true;
  }
}
