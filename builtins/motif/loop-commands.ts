// The commands of the event loop. All the others are rows in native/motif/commands.
import type { CommandRow } from '../../native/motif/index.ts';
import { fail } from '../../vm/errors.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import type { EventLoop } from './event-loop.ts';
import { readableFile } from './input.ts';
import { answer } from './results.ts';
import type { Session } from './session.ts';

interface LoopCommand extends CommandRow {
  run(task: Task, session: Session, args: string[]): number | Steps;
}

const group = 'The event loop';

function* mainLoop(task: Task, session: Session): Steps {
  session.requireDisplay();
  yield* task.machine.events.run(task, () => false);
  return 0;
}

/** A command whose first operand receives an id, or is emptied if it fails. */
function adding(add: (loop: EventLoop, operands: string[], task: Task) => string): LoopCommand['run'] {
  return (task, session, [variable, ...operands]) => {
    let id = '';
    try {
      session.requireDisplay();
      id = add(session.loop, operands, task);
    } finally {
      answer(task, variable, id);
    }
    return 0;
  };
}

function removal(name: string, what: string, remove: (loop: EventLoop, id: string) => boolean): LoopCommand {
  const run: LoopCommand['run'] = (_, { loop }, [id]) =>
    remove(loop, id) ? 0 : fail(`${id || "''"}: no such ${what}`);
  return { name, usage: 'id', summary: `remove a pending ${what}`, group, run };
}

function addTimeout(loop: EventLoop, [interval, command]: string[]): string {
  const milliseconds = Number.parseInt(interval, 10);
  return milliseconds > 0 ? loop.addTimeout(milliseconds, command) : fail(`${interval}: not a positive interval`);
}

function addInput(loop: EventLoop, operands: string[], task: Task): string {
  const raw = operands.length > 2;
  if (raw && operands[0] !== '-r') fail(`${operands[0]}: unknown option`);
  const [word, command] = operands.slice(-2);
  const descriptor = Number.parseInt(word, 10);
  if (!readableFile(task, descriptor)) fail(`${word}: not a descriptor that is open for reading`);
  return loop.addInput(descriptor, raw, command);
}

export const LOOP_COMMANDS: readonly LoopCommand[] = [
  { name: 'XtMainLoop', usage: '', summary: 'run handlers until the script exits', group, run: mainLoop },
  {
    name: 'XtAddTimeOut',
    alias: 'XtAddTimeout',
    usage: 'var milliseconds command',
    summary: 'run a command once, after a delay',
    group,
    run: adding(addTimeout),
  },
  {
    name: 'XtAddInput',
    usage: 'var [-r] descriptor command',
    summary: 'run a command for each line that arrives, or with -r whenever there is something to read',
    group,
    run: adding(addInput),
  },
  {
    name: 'XtAddWorkProc',
    usage: 'var command',
    summary: 'run a command whenever there is nothing else to do, for as long as its status is 0',
    group,
    run: adding((loop, [command]) => loop.addWorkProcedure(command)),
  },
  removal('XtRemoveTimeOut', 'timeout', (loop, id) => loop.removeTimeout(id)),
  removal('XtRemoveInput', 'input', (loop, id) => loop.removeInput(id)),
  removal('XtRemoveWorkProc', 'work procedure', (loop, id) => loop.removeWorkProcedure(id)),
];
