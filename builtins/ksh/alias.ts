// Aliases, and the table of where programs were found.
import { findProgram, isTracked } from '../../vm/commands/path.ts';
import type { CommandCell } from '../../vm/commands/table.ts';
import { fail } from '../../vm/errors.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { quote } from '../../vm/variables/describe.ts';
import { builtin, outputLines, usageError } from '../builtin.ts';

function track(task: Task, names: string[], forget: boolean | undefined, prefix: string): number {
  const { commands } = task.machine;
  const known = commands.select((cell) => isTracked(task, cell));
  if (forget) for (const { name } of known) commands.update(name, { tracked: undefined });
  else if (names.length === 0)
    outputLines(
      task,
      known.map(({ name, tracked }) => (prefix ? prefix + name : `${name}=${tracked?.file}`)),
    );
  for (const cell of names.map((name) => commands.get(name)))
    if (!cell.builtin && !cell.function) findProgram(task, cell);
  return 0;
}

const alias = builtin({
  name: 'alias',
  summary: 'define or show aliases',
  options: {
    reusable: { flag: 'p', help: 'write commands that define them again' },
    tracked: { flag: 't', help: 'like hash' },
    exported: { flag: 'x', help: 'no effect' },
  },
  operands: '[name[=value] ...]',
  run({ task, options, operands }) {
    const { commands } = task.machine;
    if (options.tracked && options.exported) return 0;
    if (options.tracked && options.reusable && operands.length > 0) {
      const unknown = operands.filter((name) => !isTracked(task, commands.get(name)));
      for (const name of operands) {
        if (unknown.includes(name)) task.write(2, `${name}: tracked alias not found\n`);
        else outputLines(task, [`alias -t ${name}`]);
      }
      return unknown.length;
    }
    if (options.tracked) return track(task, operands, false, options.reusable ? 'alias -t ' : '');
    const show = (cells: CommandCell[]): number =>
      outputLines(
        task,
        cells.map((cell) => `${options.reusable ? 'alias ' : ''}${cell.name}=${quote(task, cell.alias as string)}`),
      );
    if (operands.length === 0) return options.exported ? 0 : show(commands.select((cell) => cell.alias !== undefined));
    let unknown = 0;
    for (const operand of operands) {
      const equals = operand.indexOf('=');
      const name = equals < 0 ? operand : operand.slice(0, equals);
      if (equals >= 0 && !/^[^\s/$`'"\\()<>|&;*?[\]]+$/.test(name)) fail(`${operand}: invalid alias name`);
      if (equals >= 0) commands.update(name, { alias: operand.slice(equals + 1) });
      else if (commands.find(name)?.alias !== undefined) show([commands.get(name)]);
      else {
        task.write(2, `${name}: alias not found\n`);
        unknown++;
      }
    }
    return Math.min(unknown, 255);
  },
});

const UNALIAS = {
  name: 'unalias',
  summary: 'remove aliases',
  options: { all: { flag: 'a', help: 'remove every alias' } },
  operands: 'name ...',
};

const unalias = builtin({
  ...UNALIAS,
  run({ task, options, operands }) {
    const { commands } = task.machine;
    if (!options.all && operands.length === 0) usageError(task, UNALIAS);
    const names = options.all ? commands.select((cell) => cell.alias !== undefined).map(({ name }) => name) : operands;
    const known = names.filter((name) => commands.find(name)?.alias !== undefined);
    for (const name of known) commands.update(name, { alias: undefined });
    return known.length === names.length ? 0 : 1;
  },
});

const hash = builtin({
  name: 'hash',
  summary: 'remember or show where programs are',
  options: { forget: { flag: 'r', help: 'forget them all' } },
  operands: '[name ...]',
  run: ({ task, options, operands }) => track(task, operands, options.forget, ''),
});

export const aliasBuiltins = [alias, unalias, hash];
