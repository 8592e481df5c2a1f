// The connection of TT_MSG actions and DtDbReloadNotify, which the event loop watches by itself.
import { POLLIN } from '../../../native/posix/constants.ts';
import { fail } from '../../../vm/errors.ts';
import type { EventSource } from '../../../vm/tasks/events.ts';
import type { Steps, Wait } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { runHandlerSteps } from '../../motif/handler.ts';
import { perShell } from '../command.ts';
import { Toolkit } from '../toolkit.ts';
import { type Message, NOT_SUPPORTED, Peer } from './peer.ts';

class InternalConnection implements EventSource {
  onReload: string | undefined = undefined;
  /** What is to be told of requests that have failed. */
  readonly failures: ((toolkit: Toolkit) => void)[] = [];
  private peer: Peer | undefined = undefined;

  *connect(task: Task): Steps<Peer | undefined> {
    if (this.peer?.link.connected) return this.peer;
    this.peer?.link.close();
    this.peer = yield* Peer.open(task);
    if (this.peer) task.machine.events.add(this);
    return this.peer;
  }

  *serve(task: Task): Steps<boolean> {
    const message = this.peer?.next();
    if (message?.request) this.peer?.answer(message, NOT_SUPPORTED);
    else if (message?.operation === 'DtTypes_Reloaded' && this.onReload) yield* runHandlerSteps(task, this.onReload);
    this.reportFailures(new Toolkit(task, 'DtActionInvoke'));
    return message !== undefined;
  }

  reportFailures(toolkit: Toolkit): void {
    for (const report of this.failures.splice(0)) report(toolkit);
  }

  wait(): Wait {
    const link = this.peer?.link;
    return { descriptors: link?.connected ? [{ fd: link.descriptor, events: POLLIN }] : [] };
  }
}

const connectionOf = perShell(() => new InternalConnection());

/** Without a bus no notice can come, which is no error. */
export function* observeReloads(task: Task, text: string): Steps<void> {
  connectionOf(task).onReload = text;
  yield* connectionOf(task).connect(task);
}

export function* sendForAction(
  toolkit: Toolkit,
  message: Message,
  isRequest: boolean,
  onFailure: (toolkit: Toolkit, cause: string) => void,
): Steps<void> {
  const { task } = toolkit;
  const connection = connectionOf(task);
  const peer = (yield* connection.connect(task)) ?? fail('there is no session bus (TT_ERR_NOMP)');
  const conclude = (status: string): void => {
    if (status !== 'TT_OK')
      connection.failures.push((later) => onFailure(later, `${message.operation} failed: ${status}`));
  };
  if (isRequest) yield* peer.request(task, message, conclude);
  else conclude(yield* peer.notify(task, message));
  connection.reportFailures(toolkit);
}
