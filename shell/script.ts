// Runs a main script. Each command is compiled only when the one before has run, since that may define an alias.
import type { Source } from '../vm/bytecode/compiler.ts';
import { holdsFrom, type Image, type Language } from '../vm/bytecode/image.ts';
import { compileIn } from '../vm/commands/source.ts';
import { CodeFrame, FrameKind, type Steps } from '../vm/tasks/frame.ts';
import { Routine } from '../vm/tasks/routine.ts';
import type { Task } from '../vm/tasks/task.ts';
import { languageOf, tcl } from './personalities.ts';

/** `name` is for messages, and `file` for `.sh.file`. */
export function* runScript(task: Task, source: Source, name: string, file?: string): Steps {
  const { machine } = task;
  const commands = machine.host.compiler.commands(source, machine.parseContext);
  for (;;) {
    const chunk = compileIn(name, () => commands.next());
    if (task.options.verbose) task.write(2, commands.lastText());
    if (chunk === undefined) return task.status;
    if (task.options.exec || task.options.interactive)
      yield CodeFrame.within(task, FrameKind.Script, new Routine(chunk, machine, file));
  }
}

/** A script that has not been compiled. */
export function sourceImage(name: string, text: string, language: Language = languageOf(name, text)): Image {
  return { language, name: '', source: () => text, code: undefined };
}

/** Runs a main script from its bytecode, until something happens that would have made the rest compile differently. */
export function* runImage(task: Task, image: Image, name: string, file: string | undefined, final: boolean): Steps {
  const { machine } = task;
  const { code } = image;
  if (image.language === 'tcl')
    return task.options.exec ? yield* tcl().runTclProgram(task, image.source(), name, code?.whole) : 0;
  let done = 0;
  for (let checked = -1; code && done < code.statements.length; done++) {
    const generation = machine.commands.syntaxGeneration * 2 + Number(task.options.posix);
    if (generation !== checked && !holdsFrom(code.assumptions, machine.parseContext, done)) break;
    if (task.options.verbose || !task.options.exec) break;
    checked = generation;
    const isLast = final && done === code.statements.length - 1;
    const chunk = (isLast && code.final) || code.statements[done].chunk;
    yield CodeFrame.within(task, FrameKind.Script, new Routine(chunk, machine, file));
  }
  if (code?.whole && done === code.statements.length && !task.options.verbose) return task.status;
  const offset = code?.statements[done - 1]?.end ?? 0;
  const text = image.source();
  const firstLine = text.slice(0, offset).split('\n').length;
  return yield* runScript(task, { text: text.slice(offset), firstLine, final }, name, file);
}
