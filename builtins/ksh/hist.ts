// `hist`, and `fc`, which is its older name.
import { O_CREAT, O_EXCL, O_WRONLY } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { fail, reason } from '../../vm/errors.ts';
import { expandHistory } from '../../vm/history/expansion.ts';
import { History } from '../../vm/history/index.ts';
import { readFile } from '../../vm/io/open.ts';
import { CodeFrame, FrameKind, type Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { decode, encode } from '../../vm/text/bytes.ts';
import { shellQuote } from '../../vm/text/quote.ts';
import { setting } from '../../vm/variables/access.ts';
import { builtin, type Call, outputLines } from '../builtin.ts';

const LISTED = 16;

const OPTIONS = {
  editor: { flag: 'e', argument: 'editor', help: 'edit with this, and not HISTEDIT or FCEDIT; - is the same as -s' },
  list: { flag: 'l', help: 'list the commands, and run none' },
  bare: { flag: 'n', help: 'list them without their numbers' },
  reverse: { flag: 'r', help: 'take the latest first' },
  again: { flag: 's', help: 'run one command without editing, with old replaced by new' },
  expand: { flag: 'p', help: 'write each operand after history expansion' },
  back: { flag: 'N', argument: 'count', help: 'start this many commands back' },
} as const;

function* evaluate(task: Task, text: string): Steps {
  return (yield CodeFrame.within(task, FrameKind.Eval, task.machine.compile(text))) as number;
}

/** Gives the text as the editor left it, or nothing if the editor failed. */
function* edit(task: Task, editor: string, text: string): Steps<string | undefined> {
  const path = `${setting(task, 'TMPDIR') || '/tmp'}/hist${posix().pid()}.${Math.random().toString(36).slice(2)}`;
  const fd = posix().open(task.cwd, path, O_WRONLY | O_CREAT | O_EXCL, 0o600);
  if (fd < 0) fail(`${path}: cannot create ${reason(fd)}`);
  try {
    const bytes = encode(text);
    posix().write(fd, bytes, 0, bytes.length);
    posix().close(fd);
    if ((yield* evaluate(task, `${editor} ${shellQuote(path)}`)) !== 0) return undefined;
    const edited = yield* readFile(task, path);
    return typeof edited === 'number' ? fail(`${path}: cannot open ${reason(edited)}`) : decode(edited);
  } finally {
    posix().unlink(task.cwd, path);
  }
}

/** The numbers of the commands that the operands select, in order. The command that is running is the last of all. */
function selection(history: History, bounds: readonly string[], lists: boolean): number[] {
  const current = history.next - 1;
  const numberOf = (bound: string): number => {
    if (/^-?\d+$/.test(bound)) return Number(bound) + (bound[0] === '-' ? current : 0);
    return history.search(current, -1, (command) => command.startsWith(bound)) ?? fail(`${bound}: not found`);
  };
  const [low = lists ? history.next - LISTED : current - 1, high] = bounds.slice(0, 2).map(numberOf);
  const limit = lists ? current : current - 1;
  const from = Math.max(low, history.first);
  const to = Math.min(high ?? (lists ? limit : from), limit);
  if (lists && bounds.length === 0 && current < history.first) return [];
  if (to < history.first || from > limit) fail(`${from}-${to}: invalid range`);
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, index) => from + index * Math.sign(to - from));
}

function* run({ task, options, operands }: Call<typeof OPTIONS>): Steps {
  if (options.expand)
    return outputLines(
      task,
      operands.map((word) => expandHistory(task, word, Number(task.options.interactive)).text),
    );
  const history = History.of(task).refresh(task);
  const change = operands.find((word) => word.includes('=', 1));
  const bounds = [...(options.back ? [`-${options.back}`] : []), ...operands.filter((word) => word !== change)];
  const numbers = selection(history, bounds, options.list === true);
  if (options.reverse) numbers.reverse();
  if (options.list)
    return outputLines(
      task,
      numbers.map((number) => `${options.bare ? '' : number}\t${history.command(number)?.replaceAll('\n', '\n\t')}`),
    );

  const editor = options.again ? '-' : options.editor || setting(task, 'HISTEDIT') || setting(task, 'FCEDIT') || 'ed';
  if (editor === '-' && numbers.length > 1) fail('-e - requires single argument');
  let text: string | undefined = numbers.map((number) => `${history.command(number)}\n`).join('');
  if (editor !== '-') text = yield* edit(task, editor, text);
  if (text === undefined) return 1;
  if (change !== undefined) {
    const equals = change.indexOf('=', 1);
    if (!text.includes(change.slice(0, equals))) fail(`${change}: bad substitution`);
    text = text.replace(change.slice(0, equals), () => change.slice(equals + 1));
  }
  task.write(2, text);
  history.replace(task, text);
  return yield* evaluate(task, text);
}

export const historyBuiltins = ['hist', 'fc'].map((name) =>
  builtin({
    name,
    summary: 'list, edit or run again commands from the history',
    options: OPTIONS,
    negativeOperands: true,
    operands: '[old=new] [first [last]]',
    run,
  }),
);
