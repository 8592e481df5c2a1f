import { toInteger } from '../../../vm/arithmetic/operators.ts';
import { findFunction } from '../../../vm/commands/call.ts';
import { Exit, ScriptError } from '../../../vm/errors.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { boundedCache } from '../../../vm/text/cache.ts';
import { isDottedName } from '../../../vm/text/names.ts';
import { assign, readNumber, unset } from '../../../vm/variables/access.ts';
import { lookup } from '../../../vm/variables/names.ts';
import { builtin, USAGE_STATUS, usageError } from '../../builtin.ts';
import { helpText } from './help.ts';
import { type Finding, nextOption } from './scan.ts';
import { parseUsage, type Usage } from './usage.ts';

const GETOPTS = {
  name: 'getopts',
  summary: 'take the next option from the arguments',
  options: { command: { flag: 'a', argument: 'name', help: 'the name to use in messages' } },
  operands: 'optstring name [args ...]',
} as const;

const usageOf = boundedCache(32, parseUsage);

/** A function's name between form feeds stands for its output. */
function withFunctionOutput(task: Task, text: string): string {
  return text.replace(/\f([^\f]*)\f/g, (_, name) =>
    isDottedName(name) && findFunction(task, name) ? task.machine.expand(task, `$(${name})`) : '',
  );
}

/** As in ksh93, asking for help ends any shell but an interactive one. */
function showHelp(task: Task, text: string): never {
  task.write(2, text);
  throw task.options.interactive
    ? Object.assign(new ScriptError('usage', USAGE_STATUS), { reported: true })
    : new Exit(USAGE_STATUS);
}

/** What goes in the named variable and in OPTARG for a finding that is not an option. */
function trouble(
  task: Task,
  usage: Usage,
  command: string,
  finding: Exclude<Finding, { kind: 'option' | 'end' }>,
): [string, string?] {
  if (finding.kind === 'help') {
    if (usage.silent) return ['?', '?'];
    showHelp(task, helpText(usage, command, finding.topic) ?? `${command}: ${finding.topic}: section not found\n`);
  }
  if (usage.silent) return [finding.kind === 'unknown' ? '?' : ':', finding.key];
  task.write(2, `${command}: ${finding.message}\n`);
  return ['?'];
}

export const getopts = builtin({
  ...GETOPTS,
  run({ task, options, operands }) {
    if (operands.length < 2) usageError(task, GETOPTS);
    const [text, name, ...given] = operands;
    const { scope } = task;
    const usage = usageOf(text.includes('\f') ? withFunctionOutput(task, text) : text);
    const command = options.command ?? task.invocation.name.replace(/.*\//, '');
    const variable = lookup(task, name);
    const indexVariable = scope.lookup('OPTIND');
    const index = Number(toInteger(readNumber(task, indexVariable))) || 1;
    const before = task.optionScans?.get(scope);
    const resumed = before?.index === index ? before : undefined;
    const scan = { index, offset: resumed?.offset ?? 0, failed: resumed?.failed ?? false };
    const finding = nextOption(usage, given.length > 0 ? given : task.invocation.args, scan);
    // A string with operands or a manual has a usage line worth showing, once all the errors have been reported.
    if (finding.kind === 'end' && scan.failed && !usage.silent && text.includes(' '))
      showHelp(task, helpText(usage, command, 'short') ?? '');
    const [key, value] =
      finding.kind === 'option'
        ? [finding.key, finding.value]
        : finding.kind === 'end'
          ? ['?']
          : trouble(task, usage, command, finding);
    scan.failed ||= finding.kind !== 'option' && finding.kind !== 'end';
    assign(task, indexVariable, scan.index);
    task.optionScans ??= new WeakMap();
    task.optionScans.set(scope, scan);
    assign(task, variable, key);
    if (value === undefined) unset(task, scope.lookup('OPTARG'));
    else assign(task, scope.lookup('OPTARG'), value);
    return finding.kind === 'end' ? 1 : 0;
  },
});
