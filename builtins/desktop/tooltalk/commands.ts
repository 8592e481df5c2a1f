// The ToolTalk commands. Their outcome is a status name in a variable; their own status is 0 whatever that is.
import { fail } from '../../../vm/errors.ts';
import { isSteps, type Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { answer } from '../../motif/results.ts';
import { command, type DesktopCommand, NO, parseInteger, parseTrueOrFalse } from '../command.ts';
import { absolute } from '../system.ts';
import type { Toolkit } from '../toolkit.ts';
import { Client, filePatterns, newHandle, type Patterns, STATUS_RANGE, toolTalkOf } from './client.ts';
import { NOT_SUPPORTED, type Refusal } from './peer.ts';
import { parseStatus, STATUSES, type Status } from './status.ts';

const SCOPES = /^TT_(SCOPE_NONE|SESSION|FILE|BOTH|FILE_IN_SESSION)$/i;
const EVENTS: Record<string, string> = { TTDT_MODIFIED: 'Modified', TTDT_SAVED: 'Saved', TTDT_REVERTED: 'Reverted' };

/** `run` gets the operands after the last variable, and gives the status and then the other variables' values. */
function reporting(
  name: string,
  usage: string,
  summary: string,
  run: (task: Task, args: string[], toolkit: Toolkit) => Outcome | Steps<Outcome>,
): DesktopCommand {
  const variables = usage.split(' ').filter((operand) => operand.endsWith('Var'));
  return command(name, usage, summary, function* (task, args, toolkit) {
    const started = run(task, args.slice(variables.length), toolkit);
    const [status, ...values] = [isSteps(started) ? yield* started : started].flat();
    for (const [index, variable] of variables.entries())
      answer(task, args[index], variable === 'statusVar' ? status : (values.shift() ?? ''));
    return 0;
  });
}
type Outcome = Status | [Status, ...string[]];

function checkScope(word: string): void {
  if (!SCOPES.test(word)) fail(`${word}: not a scope`);
}

function* open(task: Task, [tool, vendor, version, sendStarted]: string[]): Steps<Outcome> {
  const announces = parseTrueOrFalse(sendStarted);
  const client = yield* Client.open(task, [vendor, tool, version]);
  if (client === undefined) return ['TT_ERR_NOMP', '', '-1'];
  const state = toolTalkOf(task);
  state.clients.set(client.procid, client);
  state.current = client;
  task.machine.mustOutlivePrograms = true;
  if (announces) yield* client.peer.notify(task, { operation: 'Started', file: '', args: client.identity });
  return ['TT_OK', client.procid, String(client.descriptor)];
}

function* close(task: Task, [procid, successor, sendStopped]: string[]): Steps<Outcome> {
  const announces = parseTrueOrFalse(sendStopped);
  const state = toolTalkOf(task);
  const client = procid === '' ? state.current : state.clients.get(procid);
  if (client === undefined) return procid === '' ? 'TT_ERR_NOMP' : 'TT_ERR_PROCID';
  if (announces) yield* client.peer.notify(task, { operation: 'Stopped', file: '', args: client.identity });
  yield* client.close(task);
  state.current = state.clients.get(successor) ?? state.current;
  return successor === '' || state.clients.has(successor) ? 'TT_OK' : 'TT_ERR_PROCID';
}

function join(task: Task, make: (client: Client) => Patterns): Outcome {
  const { current, patterns } = toolTalkOf(task);
  current?.peer.link.pump();
  if (!current?.peer.link.connected) return 'TT_ERR_NOMP';
  const handle = newHandle(task);
  patterns.set(handle, make(current));
  return ['TT_OK', handle];
}

function joinSession(task: Task, [, widget, joins]: string[], toolkit: Toolkit): Outcome {
  parseTrueOrFalse(joins);
  if (widget !== '' && widget !== 'NULL') toolkit.get('handleOf', widget);
  return join(task, (client) => ({ client, modified: false }));
}

function joinFile(task: Task, [file, scope, joins, text]: string[]): Outcome {
  checkScope(scope);
  parseTrueOrFalse(joins);
  return file === '' ? 'TT_ERR_PATH' : join(task, (client) => filePatterns(client, absolute(task, file), text));
}

function* quit(task: Task, args: string[]): Steps<Outcome> {
  const [handle, quits] = args.slice(-2);
  parseTrueOrFalse(quits);
  const patterns = toolTalkOf(task).patterns.get(handle);
  toolTalkOf(task).patterns.delete(handle);
  return patterns ? yield* patterns.client.setModified(task, patterns, false) : 'TT_ERR_POINTER';
}

function* fileEvent(task: Task, [word, handle, send]: string[]): Steps<Outcome> {
  if (!/^TTDT_[A-Z_]+$/i.test(word)) fail(`${word}: not an operation`);
  const [operation, announces] = [EVENTS[word.toUpperCase()], parseTrueOrFalse(send)];
  const patterns = toolTalkOf(task).patterns.get(handle);
  if (patterns?.file === undefined) return 'TT_ERR_POINTER';
  if (operation === undefined) return 'TT_ERR_OP';
  const { client, file } = patterns;
  const status = yield* client.setModified(task, patterns, operation === 'Modified');
  return announces ? yield* client.peer.notify(task, { operation, file: file.real, args: [] }) : status;
}

function requesting(operation: string): (task: Task, args: string[], toolkit: Toolkit) => Steps<Status> {
  return function* (task, [file, scope, timeout], toolkit) {
    toolkit.requireDisplay();
    checkScope(scope);
    const [client, milliseconds] = [toolTalkOf(task).current, parseInteger(timeout)];
    if (client === undefined) return 'TT_ERR_NOMP';
    return yield* client.request(task, { operation, file: absolute(task, file), args: [] }, milliseconds);
  };
}

function* respond(task: Task, handle: string, refusal: Refusal | undefined, destroys: boolean): Steps<Outcome> {
  const { messages } = toolTalkOf(task);
  const held = messages.get(handle);
  if (held === undefined) return 'TT_ERR_POINTER';
  if (destroys) messages.delete(handle);
  if (!held.message.request || held.answered)
    return refusal && (destroys || !held.answered) ? 'TT_OK' : 'TT_ERR_NOTHANDLER';
  held.answered = true;
  held.client.peer.answer(held.message, refusal);
  return yield* held.client.peer.flush(task);
}

function refusing(name: string, summary: string, kind: Refusal['kind']): DesktopCommand {
  return reporting(name, 'statusVar message status text destroy', summary, (task, [handle, status, text, destroy]) =>
    respond(task, handle, { kind, status: parseStatus(status), text }, parseTrueOrFalse(destroy)),
  );
}

export const TOOLTALK_COMMANDS = [
  reporting(
    'ttdt_open',
    'procidVar statusVar descriptorVar tool vendor version sendStarted',
    'connect to the session',
    open,
  ),
  reporting('ttdt_close', 'statusVar procid newProcid sendStopped', 'close a connection', close),
  command(
    'tttk_Xt_input_handler',
    'procid [source id]',
    'deliver the messages that have arrived',
    function* (task, args) {
      const { clients, current } = toolTalkOf(task);
      const bySource = [...clients.values()].find(({ descriptor }) => String(descriptor) === args[1]);
      const client = clients.get(args[0]) ?? bySource ?? current;
      if (client) yield* client.drain(task);
      return 0;
    },
  ),
  reporting('ttdt_session_join', 'patternsVar statusVar session widget join', 'join the session', joinSession),
  reporting('ttdt_session_quit', 'statusVar session patterns quit', 'leave the session', quit),
  reporting(
    'ttdt_file_join',
    'patternsVar statusVar file scope join command',
    'run a command for messages about a file',
    joinFile,
  ),
  reporting('ttdt_file_quit', 'statusVar patterns quit', 'stop doing so', quit),
  reporting(
    'ttdt_file_event',
    'statusVar operation patterns send',
    'say that a file is modified, saved or reverted',
    fileEvent,
  ),
  command(
    'ttdt_Get_Modified',
    'file scope milliseconds',
    'test whether anyone has unsaved changes',
    function* (task, args, toolkit) {
      return (yield* requesting('Get_Modified')(task, args, toolkit)) === 'TT_OK' ? 0 : NO;
    },
  ),
  reporting('ttdt_Save', 'statusVar file scope milliseconds', 'have those changes saved', requesting('Save')),
  reporting('ttdt_Revert', 'statusVar file scope milliseconds', 'have those changes dropped', requesting('Revert')),
  reporting('tt_message_reply', 'statusVar message', 'say that a request has succeeded', (task, [handle]) =>
    respond(task, handle, undefined, false),
  ),
  refusing('tttk_message_fail', 'say that a request has failed', 'Failed'),
  refusing('tttk_message_reject', 'pass a request on to the next handler', 'Rejected'),
  reporting(
    'tttk_message_destroy',
    'statusVar message',
    'free a message; an unanswered request is rejected',
    (task, [handle]) => respond(task, handle, NOT_SUPPORTED, true),
  ),
  command('tt_error_pointer', 'var status', 'get a number that stands for a status', (_, [, status]) =>
    String(STATUSES.indexOf(parseStatus(status)) * STATUS_RANGE),
  ),
];
