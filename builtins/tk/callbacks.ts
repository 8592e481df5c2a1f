// Runs the scripts that Tk calls, each in its own language.
import { holeCompiler, linkHoles, misusedHole, refillHoles } from '../../vm/commands/holes.ts';
import type { CodeFrame, Steps } from '../../vm/tasks/frame.ts';
import type { Routine } from '../../vm/tasks/routine.ts';
import { Completion, isError, quietly, raise } from '../../vm/tcl/completion.ts';
import { Role, TclFrame } from '../../vm/tcl/frame.ts';
import { type Interp, SHELL_MARK } from '../../vm/tcl/interp.ts';
import { itemsOf, list } from '../../vm/tcl/list.ts';
import { boundedCache } from '../../vm/text/cache.ts';
import type { Scalar } from '../../vm/value.ts';
import { BackgroundErrors } from '../tcl/events.ts';
import { bridgeOf } from '../tcl/index.ts';
import { fieldsIn, HOLE, isField, PLAIN_VALUE, quoteField, takesVariables } from './fields.ts';
import type { Inner } from './inner.ts';
import { RUN, type Script, scriptOf } from './scripts.ts';

/** Takes the values of the script's fields, or else the arguments that Tk has appended. */
type Closure = (values: Scalar[]) => Scalar | undefined;
type Perform = (frame: CodeFrame) => Scalar | undefined;

const CACHE_SIZE = 2048;
/** A command with nothing to substitute needs no compiling, whatever is appended to it. */
const LITERAL_COMMAND = /^[^$[\]"\\;\n#*]*$/;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$|^0x[\da-f]+$/i;

function tclCommand(interp: Interp, { text, valued }: Script, perform: Perform): Closure {
  const { globalLevel, root } = interp;
  const words = LITERAL_COMMAND.test(text) ? quietly(() => itemsOf(text).slice()) : undefined;
  return (args) => {
    if (args.length === 0) return perform(interp.evaluate(text, globalLevel));
    // A shell function that is called by its words has its output taken for the value.
    if (words && (valued || interp.findCommand(`${words[0]}`, root)))
      return perform(interp.call([...words, ...args], globalLevel, Role.LoggedCall));
    return perform(interp.evaluate(`${text} ${list(args)}`, globalLevel));
  };
}

const isPlain = (value: Scalar): boolean => typeof value === 'number' || PLAIN_VALUE.test(value as string);

function tclTemplate({ interp, toolkit }: Inner, text: string, syntax: RegExp, perform: Perform): Closure {
  const letters = fieldsIn(text, syntax);
  const paste = (field: (index: number) => string): string =>
    text.replace(syntax, (_, letter) => (isField(letter) ? field(letters.indexOf(letter)) : quoteField(letter)));
  const reference = (index: number): string => `\${%${letters[index]}}`;
  const general = letters.length === 0 || takesVariables(paste(() => HOLE)) ? paste(reference) : undefined;
  const variables = letters.map((letter) => interp.root.variables.get(`%${letter}`));
  let routine: Routine | undefined;
  const exchange = (values: unknown[]): void => {
    for (let index = 0; index < variables.length; index++) {
      const { value } = variables[index];
      variables[index].value = values[index] as Scalar;
      values[index] = value;
    }
  };
  const withValues = (errorInfo: string): string =>
    variables.reduce((info, { value }, index) => info.replaceAll(reference(index), `${value}`), errorInfo);
  return (values) => {
    if (general === undefined || !values.every(isPlain) || toolkit.mayDetach) {
      const script = paste((index) => quoteField(`${values[index]}`));
      return perform(interp.evaluate(script, interp.globalLevel));
    }
    exchange(values);
    try {
      routine ??= interp.runtime.compile(general, 'script');
      return perform(new TclFrame(routine, interp.globalLevel, Role.Script));
    } catch (thrown) {
      if (isError(thrown)) thrown.errorInfo &&= withValues(thrown.errorInfo);
      throw thrown;
    } finally {
      exchange(values);
    }
  };
}

/** The text between the fields, and the index of the value for each of those. */
function splitAtFields(text: string, syntax: RegExp): { pieces: string[]; holes: number[] } {
  const letters = fieldsIn(text, syntax);
  const [pieces, holes]: [string[], number[]] = [[''], []];
  for (const [index, part] of text.split(syntax).entries()) {
    if (index % 2 === 0 || !isField(part)) pieces[pieces.length - 1] += part;
    else {
      holes.push(letters.indexOf(part));
      pieces.push('');
    }
  }
  return { pieces, holes };
}

/** A value never meets the shell's parser: it reaches the compiled script through a variable. */
function shellScript(interp: Interp, { text, fields, role, valued }: Script, perform: Perform): Closure {
  const { machine } = interp;
  const { pieces, holes } = fields ? splitAtFields(text, fields) : { pieces: [`${text.trimEnd()} `, ''], holes: [] };
  const compile = holeCompiler(machine, pieces);
  let last: Routine | undefined;
  let running = 0;
  const routineFor = (values: string[]): Routine => {
    if (values.length === 0) return machine.compile(fields ? pieces[0] : text);
    const words = fields ? holes.map((index) => [values[index]]) : [values];
    const compiled = compile();
    const misused = misusedHole(interp.task, compiled, text, (hole) => NUMBER.test(`${words[hole]}`));
    if (misused !== undefined) raise(`expected number but got "${words[misused]}"`, 'TCL', 'VALUE', 'NUMBER');
    // The last values may live on in a call that has not ended, a subshell, or a function that the script defined.
    const isFree = running === 1 && machine.scheduler.tasks.length === 1 && compiled.chunk.children.length === 0;
    last =
      isFree && last?.chunk === compiled.chunk
        ? refillHoles(last, compiled, words)
        : linkHoles(machine, compiled, words);
    return last;
  };
  function* run(values: Scalar[]): Steps<Scalar> {
    const { task } = interp;
    let output: Scalar = '';
    running++;
    try {
      output = yield* bridgeOf(task).runCallback(routineFor(values.map(String)), valued === true);
    } catch (thrown) {
      if (role === 'binding' || !(thrown instanceof Completion) || thrown.isError) throw thrown;
    } finally {
      running--;
    }
    return role === 'validation' && output === '' ? +(task.status === 0) : output;
  }
  return (values) => perform(interp.within(interp.globalLevel, () => run(values)));
}

/** For scripts whose outcome Tk can do without. */
export function detachable({ interp, toolkit }: Inner): Perform {
  const report = (ending: Completion): unknown => ending.isError && interp.state(BackgroundErrors).add(ending);
  return (frame) => toolkit.run(frame, report);
}

function closureFor(inner: Inner, script: Script): Closure {
  const { interp, toolkit } = inner;
  const perform: Perform = script.valued ? (frame) => toolkit.run(frame) : detachable(inner);
  if (script.local) return () => perform(interp.evaluate((script.language === 'ksh' ? SHELL_MARK : '') + script.text));
  if (script.language === 'ksh' && !interp.parent) return shellScript(interp, script, perform);
  return script.fields ? tclTemplate(inner, script.text, script.fields, perform) : tclCommand(interp, script, perform);
}

export function serveCallbacks(inner: Inner): void {
  const callbacks = boundedCache(CACHE_SIZE, (key) => {
    const script = scriptOf(key);
    return { closure: closureFor(inner, script), hasResult: script.role !== 'binding' };
  });
  inner.define(RUN, (words) => {
    const { closure, hasResult } = callbacks(words[0] as string);
    const result = inner.interp.deleted ? undefined : closure(words.slice(1));
    return hasResult ? result : undefined;
  });
}
