import { expandEchoEscapes } from '../../vm/text/escapes.ts';
import { builtin, output } from '../builtin.ts';

export const print = builtin({
  name: 'print',
  summary: 'write arguments',
  options: {
    noNewline: { flag: 'n', help: 'do not end with a newline' },
    raw: { flag: 'rR', help: 'do not expand backslashes' },
    descriptor: { flag: 'u', argument: 'fd', help: 'write to this descriptor' },
  },
  operands: '[string ...]',
  run({ task, options, operands }) {
    const joined = (operands[0] === '-' ? operands.slice(1) : operands).join(' ');
    const { text, stop } = options.raw ? { text: joined, stop: false } : expandEchoEscapes(joined);
    return output(task, stop || options.noNewline ? text : `${text}\n`, Number(options.descriptor ?? 1));
  },
});

export const echo = builtin({
  name: 'echo',
  summary: 'write arguments',
  run: ({ task, operands }) =>
    output(task, operands[0] === '-n' ? operands.slice(1).join(' ') : `${operands.join(' ')}\n`),
});
