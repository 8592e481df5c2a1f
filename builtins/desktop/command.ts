// A desktop command is a row. Its usage line gives the number of operands, and says which of them receive results.
import type { CommandRow } from '../../native/motif/index.ts';
import type { Builtin } from '../../vm/commands/table.ts';
import { fail, ScriptError } from '../../vm/errors.ts';
import type { Machine } from '../../vm/machine.ts';
import { isSteps, type Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { answer } from '../motif/results.ts';
import { countCheck, showHelp } from '../motif/rows.ts';
import { Toolkit } from './toolkit.ts';

/** The status of the tests that fail with another than 1. */
export const NO = 255;

type Run<Result> = (task: Task, args: string[], toolkit: Toolkit) => Result | Steps<Result>;

export interface DesktopCommand extends Omit<CommandRow, 'group'> {
  /** Gives the status; or a text, which goes to the operand named `var`. */
  readonly run: Run<number | string>;
}

export function command(name: string, usage: string, summary: string, run: DesktopCommand['run']): DesktopCommand {
  return { name, usage, summary, run };
}

export function builtinFor(name: string, { usage, summary, run }: DesktopCommand): Builtin {
  const checkCount = countCheck(name, usage);
  const operands = usage.split(' ');
  const result = operands.indexOf('var');
  function* carryOut(task: Task, args: string[]): Steps {
    let outcome: number | string;
    try {
      const started = run(task, args, new Toolkit(task, name));
      outcome = isSteps(started) ? yield* started : started;
    } catch (thrown) {
      if (!(thrown instanceof ScriptError)) throw thrown;
      for (const [index, operand] of operands.entries()) {
        if (index === result || operand.endsWith('Var')) answer(task, args[index], '');
      }
      throw thrown;
    }
    if (typeof outcome === 'number') return outcome;
    answer(task, args[result], outcome);
    return 0;
  }
  return {
    name,
    run(task, args) {
      if (args[0] === '--help') return showHelp(task, name, { usage, summary });
      checkCount(args);
      return carryOut(task, args);
    },
  };
}

/** Gives the function that finds a shell's own copy of some state, made on first use. */
export function perShell<State extends object>(create: (machine: Machine) => State): (task: Task) => State {
  const states = new WeakMap<Machine, State>();
  return ({ machine }) => {
    if (!states.has(machine)) states.set(machine, create(machine));
    return states.get(machine) as State;
  };
}

export function parseBoolean(word: string): boolean {
  return /^(true|yes|on|1)$/i.test(word) || (/^(false|no|off|0)$/i.test(word) ? false : fail(`${word}: not a boolean`));
}

export function parseTrueOrFalse(word: string): boolean {
  return /^(true|false)$/i.test(word) ? parseBoolean(word) : fail(`${word}: neither true nor false`);
}

export function parseInteger(word: string): number {
  return /^\s*([-+]?\d+|0x[\da-f]+)$/i.test(word) ? Number(word) : fail(`${word || "''"}: not a number`);
}
