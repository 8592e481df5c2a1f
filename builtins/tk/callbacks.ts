// Runs the scripts that Tk calls, each in its own language and at global level.
import { holeCompiler, linkHoles, misusedHole } from '../../vm/commands/holes.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { Code, Completion, isError, quietly, raise } from '../../vm/tcl/completion.ts';
import { Role } from '../../vm/tcl/frame.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { itemsOf, list } from '../../vm/tcl/list.ts';
import { boundedCache } from '../../vm/text/cache.ts';
import type { Scalar } from '../../vm/value.ts';
import { BackgroundErrors } from '../tcl/events.ts';
import { bridgeOf } from '../tcl/index.ts';
import { fieldsIn, HOLE, isField, PLAIN_VALUE, quoteField, takesVariables } from './fields.ts';
import type { Inner } from './inner.ts';
import { type Script, scriptOf } from './scripts.ts';

/** Takes the values of the script's fields, or else the arguments that Tk has appended. */
type Closure = (values: Scalar[]) => Steps<unknown>;

const CACHE_SIZE = 2048;
/** A command with nothing to substitute needs no compiling, whatever is appended to it. */
const LITERAL_COMMAND = /^[^$[\]"\\;\n#*]*$/;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$|^0x[\da-f]+$/i;

/** A shell function that is called by its words has its output taken for the value, so that needs `valued`. */
function tclCommand(interp: Interp, { text, valued }: Script): Closure {
  const words = LITERAL_COMMAND.test(text) ? quietly(() => itemsOf(text).slice()) : undefined;
  return function* (args) {
    if (args.length === 0) return yield interp.evaluate(text, interp.globalLevel);
    if (words && (valued || interp.findCommand(`${words[0]}`, interp.root)))
      return yield interp.call([...words, ...args], interp.globalLevel, Role.LoggedCall);
    return yield interp.evaluate(`${text} ${list(args)}`, interp.globalLevel);
  };
}

function tclTemplate(interp: Interp, text: string, syntax: RegExp): Closure {
  const letters = fieldsIn(text, syntax);
  const paste = (field: (index: number) => string): string =>
    text.replace(syntax, (_, letter) => (isField(letter) ? field(letters.indexOf(letter)) : quoteField(letter)));
  const reference = (index: number): string => `\${%${letters[index]}}`;
  const general = letters.length === 0 || takesVariables(paste(() => HOLE)) ? paste(reference) : undefined;
  const variables = letters.map((letter) => interp.root.variables.get(`%${letter}`));
  return function* (values) {
    if (general === undefined || !values.every((value) => PLAIN_VALUE.test(`${value}`)))
      return yield interp.evaluate(
        paste((index) => quoteField(`${values[index]}`)),
        interp.globalLevel,
      );
    const outer = variables.map(({ value }) => value);
    for (let index = 0; index < variables.length; index++) variables[index].value = values[index];
    try {
      return yield interp.evaluate(general, interp.globalLevel);
    } catch (thrown) {
      for (const [index, value] of isError(thrown) ? values.entries() : [])
        (thrown as Completion).errorInfo &&= (thrown as Completion).errorInfo?.replaceAll(reference(index), `${value}`);
      throw thrown;
    } finally {
      for (let index = 0; index < variables.length; index++) variables[index].value = outer[index];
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
function shellScript(interp: Interp, { text, fields, role, valued }: Script): Closure {
  const { machine } = interp;
  const { pieces, holes } = fields ? splitAtFields(text, fields) : { pieces: [`${text.trimEnd()} `, ''], holes: [] };
  const compile = holeCompiler(machine, pieces);
  const routineFor = (values: string[]) => {
    if (values.length === 0) return machine.compile(fields ? pieces[0] : text);
    const words = fields ? holes.map((index) => [values[index]]) : [values];
    const compiled = compile();
    const misused = misusedHole(interp.task, compiled, text, (hole) => NUMBER.test(`${words[hole]}`));
    if (misused !== undefined) raise(`expected number but got "${words[misused]}"`, 'TCL', 'VALUE', 'NUMBER');
    return linkHoles(machine, compiled, words);
  };
  function* run(values: Scalar[]): Steps<Scalar> {
    const { task } = interp;
    let output: Scalar = '';
    try {
      output = yield* bridgeOf(task).runCallback(routineFor(values.map(String)), valued === true);
    } catch (thrown) {
      if (role === 'binding' || !(thrown instanceof Completion) || thrown.isError) throw thrown;
    }
    return role === 'validation' && output === '' ? +(task.status === 0) : output;
  }
  return function* (values) {
    return yield interp.within(interp.globalLevel, () => run(values));
  };
}

function closureFor(interp: Interp, script: Script): Closure {
  if (script.language === 'ksh' && !interp.parent) return shellScript(interp, script);
  return script.fields ? tclTemplate(interp, script.text, script.fields) : tclCommand(interp, script);
}

/** Runs work for Tk and gives its result. With `mayDetach`, Tk can do without that. */
export function runForTk({ interp, toolkit }: Inner, work: Steps<unknown>, mayDetach: boolean): Scalar | undefined {
  const report = (ending: Completion): unknown => ending.isError && interp.state(BackgroundErrors).add(ending);
  const ending = toolkit.run(keepingStatus(interp, work), mayDetach ? report : undefined);
  if (ending !== undefined && ending.seen !== Code.Ok) throw ending;
  return ending?.value;
}

function* keepingStatus(interp: Interp, work: Steps<unknown>): Steps<Completion> {
  const { task } = interp;
  const { status } = task;
  try {
    return new Completion(Code.Ok, (yield* work) as Scalar);
  } catch (thrown) {
    if (thrown instanceof Completion) return thrown;
    throw thrown;
  } finally {
    task.status = status;
  }
}

export function serveCallbacks(inner: Inner): void {
  const callbacks = boundedCache(CACHE_SIZE, (key) => {
    const script = scriptOf(key);
    return { ...script, closure: closureFor(inner.interp, script) };
  });
  inner.requests.set('run', (words) => {
    const { closure, role, valued } = callbacks(words.shift() as string);
    const result = inner.interp.deleted ? '' : runForTk(inner, closure(words), !valued);
    return role === 'binding' ? undefined : result;
  });
}
