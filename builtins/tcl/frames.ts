// `info frame`: where the commands that are running were written.
//
// A value does not carry its place. When that is asked for, the script is looked for among the words of the command
// that is running it, so that scripts which never ask pay nothing.
import type { CodeFrame } from '../../vm/tasks/frame.ts';
import { raise } from '../../vm/tcl/completion.ts';
import { Role, TclFrame, WORDS } from '../../vm/tcl/frame.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { ProcedureLevel } from '../../vm/tcl/level.ts';
import { list } from '../../vm/tcl/list.ts';
import { toInt } from '../../vm/tcl/numbers.ts';
import type { Origin } from '../../vm/tcl/procedure.ts';
import type { Scalar } from '../../vm/value.ts';

const countLines = (text: string): number => text.split('\n').length - 1;

function frameOrigin(frame: TclFrame): Origin | undefined {
  const { routine, level, role } = frame;
  if (routine.file !== undefined) return { file: routine.file, line: 1 };
  if (role === Role.Body) return (level as ProcedureLevel).procedure.origin;
  return role >= Role.Call ? undefined : originOf(frame.outer, frame.info.source);
}

/** Where `script` stands, if the command that `caller` is running spells it out. */
export function originOf(caller: CodeFrame | undefined, script: Scalar): Origin | undefined {
  const command = caller instanceof TclFrame && typeof script === 'string' ? caller.currentCommand : undefined;
  if (command === undefined) return undefined;
  // Continuation lines have become blanks, so only the start can be relied on to be the same.
  const [start] = /^\s*\S*/.exec(script as string) as RegExpExecArray;
  let offset = command.text.lastIndexOf(script as string);
  if (offset < 0 && command.text.includes('\\\n')) offset = command.text.indexOf(`{${start}`);
  const outer = offset < 0 ? undefined : frameOrigin(caller as TclFrame);
  return outer && { file: outer.file, line: outer.line + command.line - 1 + countLines(command.text.slice(0, offset)) };
}

function describe(interp: Interp, frame: TclFrame): Scalar {
  const { level, role } = frame;
  const command = frame.currentCommand;
  const origin = frameOrigin(frame);
  const line = command?.line ?? 1;
  const items: Scalar[] = origin
    ? ['type', 'source', 'line', origin.line + line - 1, 'file', origin.file]
    : ['type', role === Role.Body ? 'proc' : 'eval', 'line', line];
  items.push('cmd', command?.text ?? list((frame.registers[WORDS] as Scalar[]).slice()));
  if (level instanceof ProcedureLevel) {
    const { procedure, method, space } = level;
    const defined = [...space.commands.values()].find((one) => one.procedure === procedure);
    if (method) items.push(...method.details());
    else if (procedure.lambda) items.push('lambda', procedure.lambda);
    else if (defined) items.push('proc', defined.fullName);
    for (let visible = interp.level; visible.parent; visible = visible.parent) {
      if (visible === level) items.push('level', interp.level.number - level.number);
    }
  }
  return list(items);
}

export function frameInfo(interp: Interp, [word]: Scalar[]): Scalar {
  const frames: TclFrame[] = [];
  for (let frame = interp.task.code; frame; frame = frame.outer) {
    const counts = frame instanceof TclFrame && frame.role !== Role.Call && frame.role !== Role.Substitute;
    if (counts && (frame as TclFrame).level.interp === interp) frames.unshift(frame as TclFrame);
  }
  if (word === undefined) return frames.length;
  const number = toInt(word);
  const frame = frames[(number > 0 ? number : frames.length + number) - 1];
  return frame ? describe(interp, frame) : raise(`bad level "${word}"`, 'TCL', 'LOOKUP', 'LEVEL', word);
}
