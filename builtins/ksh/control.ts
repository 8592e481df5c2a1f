// The builtins that decide what runs next.
import { evaluate } from '../../vm/arithmetic/evaluate.ts';
import { isTrue } from '../../vm/arithmetic/operators.ts';
import { ScriptSyntaxError } from '../../vm/bytecode/compiler.ts';
import { CallFlag } from '../../vm/bytecode/opcodes.ts';
import { findFunction } from '../../vm/commands/call.ts';
import { findFile, searchPath } from '../../vm/commands/path.ts';
import { sourceFile } from '../../vm/commands/source.ts';
import type { Builtin } from '../../vm/commands/table.ts';
import { Exit, fail, Return, SIGNAL_STATUS } from '../../vm/errors.ts';
import { LIMITS } from '../../vm/limits.ts';
import { report, SYNTAX_STATUS, syntaxError } from '../../vm/messages.ts';
import { CodeFrame, FrameKind, Invocation, LoopJump } from '../../vm/tasks/frame.ts';
import type { Routine } from '../../vm/tasks/routine.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { builtin, type Declaration, type Interface, parseOptions, USAGE_STATUS, usageError } from '../builtin.ts';

const constant = (name: string, status: number): Builtin => ({ name, run: () => status });

/**
 * Raises the jump to the `count`th loop out, or to the outermost. With no loop in this function, it does nothing.
 * A subshell within the loop just ends.
 */
function jump(task: Task, count: number, continues: boolean): number {
  let found: LoopJump | undefined;
  let left = count;
  let inSubshell = false;
  for (let frame = task.code; frame && left > 0; frame = frame.outer) {
    for (const loop of frame.routine.chunk.loops) {
      if (left === 0 || loop.entry !== frame.entry || frame.pc <= loop.start || frame.pc > loop.end) continue;
      if (inSubshell) throw new Exit(0);
      found = new LoopJump(frame, continues ? loop.continueTarget : loop.breakTarget, loop.depth);
      left--;
    }
    inSubshell ||= frame.kind === FrameKind.Boundary;
    if (inSubshell && found) break;
    if (frame.kind >= FrameKind.Dot) break;
  }
  if (found === undefined) return 0;
  task.status = 0;
  throw found;
}

const loopControl = (name: 'break' | 'continue', summary: string): Builtin =>
  builtin({
    name,
    summary,
    options: {},
    operands: '[n]',
    run({ task, operands: [count = '1'] }) {
      if (!/^\+?0*[1-9]\d*$/.test(count)) fail(`${count}: label not implemented`);
      return jump(task, Number(count), name === 'continue');
    },
  });

/** Inside a trap, the status that `exit` and `return` default to is that from before the trap. */
function statusOperand(task: Task, text: string | undefined): number {
  if (text === undefined)
    return task.code?.kind === FrameKind.Handler ? (task.runningTraps.at(-1)?.status ?? task.status) : task.status;
  return Number(BigInt.asIntN(32, BigInt(/^\s*[-+]?\d+/.exec(text)?.[0].replace('+', '') ?? 0)));
}

const exit = builtin({
  name: 'exit',
  summary: 'end the shell',
  options: {},
  negativeOperands: true,
  operands: '[status]',
  run({ task, operands: [text] }) {
    const status = statusOperand(task, text);
    throw new Exit(text === undefined && status > SIGNAL_STATUS ? status : status & 0xff);
  },
});

const returnBuiltin = builtin({
  name: 'return',
  summary: 'end a function or dot script',
  options: {},
  negativeOperands: true,
  operands: '[status]',
  run({ task, operands: [text] }) {
    const status = statusOperand(task, text);
    throw new Return(task.code?.activation || text === undefined ? status : status & 0xff);
  },
});

/** Leaves room for a few of any length within each other. */
const HEAVIEST_EVAL = LIMITS.calls / 20;

const evalBuiltin = builtin({
  name: 'eval',
  summary: 'run the arguments as commands',
  options: {},
  operands: '[arg ...]',
  *run({ task, operands, flags }) {
    const text = operands.join(' ');
    let routine: Routine;
    try {
      routine = task.machine.compile(text);
    } catch (error) {
      if (!(error instanceof ScriptSyntaxError)) throw error;
      report(task, syntaxError(error), 'eval');
      return SYNTAX_STATUS;
    }
    const frame = CodeFrame.within(task, FrameKind.Eval, routine, (flags & CallFlag.Tested) !== 0);
    frame.weight = Math.min(1 + Math.floor(text.length / LIMITS.textOfACall), HEAVIEST_EVAL);
    return (yield frame) as number;
  },
});

const dot = (name: string): Builtin => {
  const declared: Declaration<Record<never, never>> = {
    name,
    summary: 'run a file or a function in the current environment',
    options: {},
    operands: 'name [arg ...]',
    *run({ task, operands: [target, ...args], flags }) {
      if (target === undefined) usageError(task, declared);
      const tested = (flags & CallFlag.Tested) !== 0;
      const invocation = args.length > 0 ? new Invocation(task.invocation.name, args) : task.invocation;
      const callee = task.options.posix && name === '.' ? undefined : findFunction(task, target);
      if (callee?.info.scoped) {
        const frame = new CodeFrame(FrameKind.PosixFunction, callee.routine, task.scope, invocation, tested);
        frame.function = callee;
        return (yield frame) as number;
      }
      if (task.options.restricted && target.includes('/')) fail(`${target}: restricted`);
      const path = target.includes('/')
        ? (task.machine.commands.standIn(task, target) ?? target)
        : findFile(task, target, searchPath(task));
      return yield* sourceFile(
        task,
        path ?? fail(`${target}: cannot open [No such file or directory]`),
        invocation,
        tested,
      );
    },
  };
  return builtin(declared);
};

const LET: Interface = { name: 'let', summary: 'evaluate arithmetic expressions', operands: 'expression ...' };

const letBuiltin = builtin({
  ...LET,
  run({ task, operands }) {
    // `--name` is an expression too, so only what cannot be one is an option.
    const asks = /^(--?\?|--(help|man|usage|version)$|--\w+-\w+-)/.test(operands[0] ?? '');
    if (asks && !parseOptions(task, { ...LET, options: {} }, operands)) return USAGE_STATUS;
    const expressions = operands[0] === '--' ? operands.slice(1) : operands;
    if (expressions.length === 0) usageError(task, LET);
    task.readsOctal = task.options.letoctal;
    try {
      return isTrue(expressions.map((text) => evaluate(task, text)).at(-1)) ? 0 : 1;
    } finally {
      task.readsOctal = undefined;
    }
  },
});

export const controlBuiltins = [
  constant(':', 0),
  constant('true', 0),
  constant('false', 1),
  loopControl('break', 'leave a loop'),
  loopControl('continue', 'start the next pass of a loop'),
  exit,
  returnBuiltin,
  evalBuiltin,
  dot('.'),
  dot('source'),
  letBuiltin,
];
