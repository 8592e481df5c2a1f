// The `trace` command, and the running of execution traces.
import type { Steps } from '../../vm/tasks/frame.ts';
import { Code, Completion, raise } from '../../vm/tcl/completion.ts';
import { finish, type Interp } from '../../vm/tcl/interp.ts';
import { itemsOf, list } from '../../vm/tcl/list.ts';
import type { Command, CommandTrace } from '../../vm/tcl/namespace.ts';
import { wrongArguments } from '../../vm/tcl/usage.ts';
import { Access, setTraces } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import type { Trace } from '../../vm/variables/variable.ts';
import { alternatives, choose, done, type Row, type Rows, subcommands } from './rows.ts';

/** In the order in which `trace info` shows them. */
const OPERATIONS = {
  execution: ['enter', 'leave', 'enterstep', 'leavestep'],
  command: ['rename', 'delete'],
  variable: ['array', 'read', 'write', 'unset'],
};

type Kind = keyof typeof OPERATIONS;

interface ScriptTrace extends Trace, CommandTrace {}

function parseOperations(kind: Kind, value: Scalar): string[] {
  const names = kind === 'execution' ? OPERATIONS[kind] : OPERATIONS[kind].toSorted();
  const given = itemsOf(value).map((word) => choose(word, names, 'operation', true));
  if (given.length === 0) {
    raise(
      `bad operation list "${value}": must be one or more of ${alternatives(names)}`,
      'TCL',
      'OPERATION',
      'TRACE',
      'NOOPS',
    );
  }
  return OPERATIONS[kind].filter((name) => given.includes(name));
}

function parseLetters(value: Scalar): string[] {
  if (!/^[rwua]+$/.test(`${value}`))
    raise(`bad operations "${value}": should be one or more of rwua`, 'TCL', 'OPERATION', 'TRACE', 'BADOPS');
  return OPERATIONS.variable.filter((name) => `${value}`.includes(name[0]));
}

function commandNamed(interp: Interp, name: Scalar): Command {
  return (
    interp.findCommand(`${name}`, interp.level.space) ??
    raise(`unknown command "${name}"`, 'TCL', 'LOOKUP', 'COMMAND', name)
  );
}

function tracesOn(interp: Interp, kind: Kind, name: Scalar): readonly ScriptTrace[] {
  if (kind !== 'variable')
    return commandNamed(interp, name)[kind === 'command' ? 'traces' : 'watches'] as ScriptTrace[];
  return (new Access(interp.level, name).find()?.traits.traces ?? []) as ScriptTrace[];
}

function replaceTraces(interp: Interp, kind: Kind, name: Scalar, traces: readonly ScriptTrace[]): '' {
  if (kind === 'variable') return done(setTraces(interp, new Access(interp.level, name).prepare('trace'), traces));
  const command = commandNamed(interp, name);
  command[kind === 'command' ? 'traces' : 'watches'] = traces;
  const executions = interp.state(Executions);
  interp.watcher = (...call) => executions.run(...call);
  return done(interp.runtime.noteChange(command));
}

/** `brief` is the old style, whose scripts are given only the first letter of an operation. */
function add(interp: Interp, kind: Kind, name: Scalar, operations: string[], script: Scalar, brief = false): Scalar {
  const run = (variable: string, element: string, operation: string): unknown =>
    script === '' ||
    interp.deleted ||
    interp.now(interp.evaluate(`${script} ${list([variable, element, brief ? operation[0] : operation])}`));
  return replaceTraces(interp, kind, name, [
    { operations, script: `${script}`, active: false, run },
    ...tracesOn(interp, kind, name),
  ]);
}

function remove(interp: Interp, kind: Kind, name: Scalar, operations: string[], script: Scalar): Scalar {
  const traces = tracesOn(interp, kind, name);
  const index = traces.findIndex((trace) => trace.script === `${script}` && `${trace.operations}` === `${operations}`);
  return index < 0 ? '' : replaceTraces(interp, kind, name, traces.toSpliced(index, 1));
}

/** Runs commands that are traced, or that are steps of one that is. */
class Executions {
  /** The step traces of the commands that are running, each with its command. */
  private readonly steps = new Map<CommandTrace, Command>();
  private reporting = 0;

  constructor(private readonly interp: Interp) {}

  private *report(traces: [CommandTrace, Command][], operation: string, words: Scalar[]): Steps<void> {
    for (const [trace, owner] of traces) {
      if (trace.active || !trace.operations.includes(operation) || !owner.watches.includes(trace)) continue;
      trace.active = true;
      this.reporting++;
      try {
        yield this.interp.evaluate(`${trace.script} ${list([...words, operation])}`);
      } catch (thrown) {
        throw thrown instanceof Completion ? thrown.note(`${operation.slice(0, 5)} trace on "${words[0]}"`) : thrown;
      } finally {
        trace.active = false;
        this.reporting--;
      }
    }
  }

  private setStepping(traces: [CommandTrace, Command][], on: boolean): void {
    const { interp, steps } = this;
    for (const [trace, command] of traces) {
      if (on) steps.set(trace, command);
      else steps.delete(trace);
      interp.runtime.steppers += on ? 1 : -1;
      interp.machine.tclEpoch++;
    }
    interp.stepper = steps.size > 0 ? interp.watcher : undefined;
  }

  *run(command: Command, name: Scalar, args: Scalar[]): Steps<Scalar> {
    const { interp } = this;
    const text = list([`${name}`, ...args]);
    const own = (): [CommandTrace, Command][] => command.watches.map((trace) => [trace, command]);
    const outer = this.reporting > 0 ? [] : [...this.steps];
    yield* this.report(outer, 'enterstep', [text]);
    yield* this.report(own(), 'enter', [text]);
    if (command.deleted && interp.findCommand(`${name}`, interp.level.space) !== command)
      return (yield interp.call([name, ...args])) as Scalar;
    const stepping = own().filter(
      ([trace]) => trace.operations.some((one) => one.endsWith('step')) && !this.steps.has(trace) && !trace.active,
    );
    let completion: Completion;
    this.setStepping(stepping, true);
    try {
      completion = new Completion(
        Code.Ok,
        yield* finish(interp.within(interp.level, () => command.run(interp, args, name))),
      );
    } catch (thrown) {
      if (!(thrown instanceof Completion)) throw thrown;
      completion = thrown;
    } finally {
      this.setStepping(stepping, false);
    }
    const outcome = [text, completion.seen, completion.value];
    yield* this.report(own().reverse(), 'leave', outcome);
    yield* this.report(outer.toReversed(), 'leavestep', outcome);
    if (completion.seen !== Code.Ok) throw completion;
    return completion.value;
  }
}

const KINDS = Object.keys(OPERATIONS) as Kind[];

const changing = (change: typeof remove): Row => [
  'type ?arg ...?',
  (interp, [word, ...args], _, name) => {
    const kind = choose(word, KINDS);
    if (args.length !== 3) wrongArguments(name, 'name opList command', [kind]);
    return change(interp, kind, args[0], parseOperations(kind, args[1]), args[2]);
  },
];

/** The others are those of widgets and of the interpreter itself. */
const isScript = ({ script }: ScriptTrace): boolean => script !== undefined;

const letters = ({ operations }: ScriptTrace): string =>
  [...'rwua'].filter((letter) => operations.some((one) => one[0] === letter)).join('');

export const traceRows: Rows = {
  trace: subcommands('option ?arg ...?', {
    add: changing(add),
    info: [
      'type name',
      (interp, [word, ...args], _, name) => {
        const kind = choose(word, KINDS);
        if (args.length !== 1) wrongArguments(name, 'name', [kind]);
        return list(
          tracesOn(interp, kind, args[0])
            .filter(isScript)
            .map(({ operations, script }) => list([list([...operations]), script])),
        );
      },
      1,
      Infinity,
    ],
    remove: changing(remove),
    variable: [
      'name ops command',
      (interp, [name, operations, script]) => add(interp, 'variable', name, parseLetters(operations), script, true),
    ],
    vdelete: [
      'name ops command',
      (interp, [name, operations, script]) => remove(interp, 'variable', name, parseLetters(operations), script),
    ],
    vinfo: [
      'name',
      (interp, [name]) =>
        list(
          tracesOn(interp, 'variable', name)
            .filter(isScript)
            .map((trace) => list([letters(trace), trace.script])),
        ),
    ],
  }),
};
