// Control flow. The compiler does most of this inline; these run when the scripts are not literal.
import type { CodeFrame, Steps } from '../../vm/tasks/frame.ts';
import { Code, Completion, ellipsis, quietly, raise, returning, tclError } from '../../vm/tcl/completion.ts';
import { Role, TclFrame } from '../../vm/tcl/frame.ts';
import { globMatches } from '../../vm/tcl/glob.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { concatenate, itemsOf, list, rounds, textsOf, toList } from '../../vm/tcl/list.ts';
import type { Outcome } from '../../vm/tcl/namespace.ts';
import { Double, toBoolean, toInt } from '../../vm/tcl/numbers.ts';
import { fromOptions, handles, interrupt, optionsOf, resume, toCode } from '../../vm/tcl/options.ts';
import { compileRegexp, RegexpFlag } from '../../vm/tcl/regexp/index.ts';
import { wrongArguments } from '../../vm/tcl/usage.ts';
import { writeVariable } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import { type Action, choose, MANY, pairs, type Rows } from './rows.ts';
import { lower } from './text.ts';

/** Runs a frame, and gives how it ended, whichever way that was. */
export function* attempt(frame: () => CodeFrame): Steps<Completion> {
  try {
    return new Completion(Code.Ok, (yield frame()) as Scalar);
  } catch (thrown) {
    if (thrown instanceof Completion) return thrown;
    throw thrown;
  }
}

/** Runs the body of a loop. Gives its result, or the `break` or `continue` that ended it. */
export function* round(frame: CodeFrame): Steps<Scalar | Completion> {
  try {
    return (yield frame) as Scalar;
  } catch (thrown) {
    if (thrown instanceof Completion && (thrown.seen === Code.Break || thrown.seen === Code.Continue)) return thrown;
    throw thrown;
  }
}

export const isBreak = (ending: Scalar | Completion): boolean =>
  ending instanceof Completion && ending.code === Code.Break;

function* loop(interp: Interp, name: string, test: Scalar, body: Scalar, step?: Scalar): Steps<Scalar> {
  const { level } = interp;
  while (toBoolean((yield interp.expression(test, level)) as Scalar)) {
    if (isBreak(yield* round(interp.evaluate(body, level, `"${name}" body line %d`)))) break;
    const ending = step === undefined ? '' : yield* round(interp.evaluate(step, level, '"for" loop-end command'));
    if (isBreak(ending)) break;
    if (ending instanceof Completion) throw ending;
  }
  return '';
}

const eachLoop = (name: string): Action =>
  function* (interp, args, refuse) {
    if (args.length % 2 === 0) refuse();
    const { level } = interp;
    const groups = pairs(args).map(([names, values]) => ({ names: textsOf(names), values }));
    if (groups.some(({ names }) => names.length === 0)) {
      raise(`${name} varlist is empty`, 'TCL', 'OPERATION', name.toUpperCase(), 'NEEDVARS');
    }
    const variables = groups.flatMap(({ names }) => names);
    const values = rounds(groups.flatMap((group) => [group.names.length, group.values]));
    const results: Scalar[] = [];
    for (let at = 0; at < values.length; ) {
      for (const variable of variables) {
        try {
          writeVariable(level, variable, undefined, values[at++]);
        } catch (error) {
          throw error instanceof Completion ? error.note(`setting ${name} loop variable "${variable}"`) : error;
        }
      }
      const ending = yield* round(interp.evaluate(args[args.length - 1], level, `"${name}" body line %d`));
      if (isBreak(ending)) break;
      if (name === 'lmap' && !(ending instanceof Completion)) results.push(ending);
    }
    return name === 'lmap' ? list(results) : '';
  };

function* runIf(interp: Interp, args: Scalar[]): Steps<Scalar> {
  const malformed = (cause: string): never => raise(`wrong # args: ${cause}`, 'TCL', 'WRONGARGS');
  let chosen: Scalar | undefined;
  let at = 0;
  const script = (): Scalar => args[at++] ?? malformed(`no script following "${args[at - 2]}" argument`);
  const skip = (keyword: string): boolean => at < args.length && `${args[at]}` === keyword && ++at > 0;
  do {
    const test = args[at++] ?? malformed(`no expression after "${args[at - 2] ?? 'if'}" argument`);
    const holds = chosen === undefined && toBoolean((yield interp.expression(test)) as Scalar);
    skip('then');
    const body = script();
    if (holds) chosen = body;
  } while (skip('elseif'));
  const otherwise = skip('else') || at < args.length ? script() : '';
  if (at < args.length) malformed('extra words after "else" clause in "if" command');
  return (yield interp.evaluate(chosen ?? otherwise)) as Scalar;
}

const SWITCH_OPTIONS = ['-exact', '-glob', '-indexvar', '-matchvar', '-nocase', '-regexp', '--'] as const;

function runSwitch(interp: Interp, args: Scalar[], refuse: () => never, name: Scalar): Outcome {
  const misuse = (message: string, code: string): never => raise(message, 'TCL', 'OPERATION', 'SWITCH', code);
  const variables: Record<string, Scalar> = {};
  let [mode, ignoresCase, at] = ['', false, 0];
  for (; at < args.length - 2 && `${args[at]}`[0] === '-'; at++) {
    const option = choose(args[at], SWITCH_OPTIONS);
    if (option === '--' && ++at) break;
    if (option === '-nocase') ignoresCase = true;
    else if (option.endsWith('var')) {
      if (++at >= args.length - 2) misuse(`missing variable name argument to ${option} option`, 'NOVAR');
      variables[option] = args[at];
    } else mode = mode ? misuse(`bad option "${args[at]}": ${mode} option already found`, 'DOUBLEOPT') : option;
  }
  if (args.length - at < 2) refuse();
  for (const option of Object.keys(variables).sort()) {
    if (mode !== '-regexp') misuse(`${option} option requires -regexp option`, 'MODERESTRICTION');
  }
  const subject = `${args[at]}`;
  const listed = args.length - at === 2;
  const arms = listed ? itemsOf(args[at + 1]).slice() : args.slice(at + 1);
  if (arms.length === 0) wrongArguments(name, '?-option ...? string {?pattern body ...? ?default body?}');
  if (arms.length % 2 !== 0) {
    const comment = listed && arms.some((word, index) => index % 2 === 0 && `${word}`[0] === '#');
    const hint =
      ', this may be due to a comment incorrectly placed outside of a switch body - see the "switch" documentation';
    misuse(`extra switch pattern with no body${comment ? hint : ''}`, 'BADARM');
  }
  if (`${arms.at(-1)}` === '-') misuse(`no body specified for pattern "${arms.at(-2)}"`, 'BADARM');
  const fold = ignoresCase ? lower : String;
  for (let arm = 0; arm < arms.length; arm += 2) {
    const pattern = `${arms[arm]}`;
    let spans: number[] | undefined = [];
    if (pattern !== 'default' || arm < arms.length - 2) {
      if (mode === '-regexp') spans = compileRegexp(pattern, ignoresCase ? RegexpFlag.IgnoreCase : 0).find(subject, 0);
      else if (mode === '-glob' ? !globMatches(fold(pattern), fold(subject)) : fold(pattern) !== fold(subject))
        continue;
    }
    if (spans === undefined) continue;
    const report = (option: string, show: (span: [number, number]) => Scalar): unknown =>
      option in variables && writeVariable(interp.level, variables[option], undefined, list(pairs(spans).map(show)));
    report('-indexvar', ([start, end]) => list(end > 0 ? [start, end - 1] : [-1, -1]));
    report('-matchvar', ([start, end]) => subject.slice(start, end));
    while (`${arms[arm + 1]}` === '-') arm += 2;
    return interp.evaluate(arms[arm + 1], interp.level, `"${ellipsis(pattern, 50)}" arm line %d`);
  }
  return '';
}

function runCase(interp: Interp, [subject, ...rest]: Scalar[]): Outcome {
  const words = `${rest[0]}` === 'in' ? rest.slice(1) : rest;
  const arms = words.length === 1 ? itemsOf(words[0]) : words;
  let chosen = -1;
  for (let arm = 0; arm < arms.length; arm += 2) {
    if (arm + 1 === arms.length) raise('extra case pattern with no body');
    const text = `${arms[arm]}`;
    const matches = (/[\s\\]/.test(text) ? textsOf(text) : [text]).some((one) => globMatches(one, `${subject}`));
    if (matches || text === 'default') chosen = arm;
    if (matches) break;
  }
  return chosen < 0 ? '' : interp.evaluate(arms[chosen + 1], interp.level, `"${arms[chosen]}" arm line %d`);
}

function parseTry(args: Scalar[]) {
  const misuse = (message: string, ...code: string[]): never => raise(message, 'TCL', 'OPERATION', 'TRY', ...code);
  const handlers: { keyword: string; code: Code; pattern: Scalar; names: string[]; script: Scalar }[] = [];
  let last: Scalar | undefined;
  for (let at = 1; at < args.length; at += 4) {
    const keyword = choose(args[at], ['finally', 'on', 'trap'], 'handler type');
    const [condition, names, script] = args.slice(at + 1);
    const incomplete = (form: string): never =>
      misuse(`wrong # args to ${keyword} clause: must be "... ${keyword} ${form}"`, keyword.toUpperCase(), 'ARGUMENT');
    if (keyword === 'finally') {
      if (at + 2 < args.length) misuse('finally clause must be last', 'FINALLY', 'NONTERMINAL');
      last = condition ?? incomplete('script');
      break;
    }
    if (script === undefined) incomplete(`${keyword === 'on' ? 'code' : 'pattern'} variableList script`);
    if (keyword === 'trap' && !quietly(() => toList(condition))) {
      misuse(`bad prefix '${condition}': must be a list`, 'TRAP', 'EXNFORMAT');
    }
    const [code, pattern] = keyword === 'on' ? [toCode(condition), ''] : [Code.Error, condition];
    handlers.push({ keyword, code, pattern, names: textsOf(names), script });
  }
  if (`${handlers.at(-1)?.script}` === '-')
    misuse('last non-finally clause must not have a body of "-"', 'BADFALLTHROUGH');
  return { handlers, last };
}

function assignOutcome(interp: Interp, completion: Completion, [result, options]: Scalar[]): void {
  if (result !== undefined) writeVariable(interp.level, result, undefined, completion.value);
  if (options !== undefined) writeVariable(interp.level, options, undefined, optionsOf(completion));
}

function* runTry(interp: Interp, args: Scalar[]): Steps<Scalar> {
  const { handlers, last } = parseTry(args);
  const { level } = interp;
  const caught = (completion: Completion, earlier?: Completion): Completion => {
    if (earlier) interrupt(completion, earlier);
    interp.record(completion);
    return completion;
  };
  const first = caught(yield* attempt(() => interp.evaluate(args[0], level, '"try" body line %d')));
  const index = handlers.findIndex(({ code, pattern }) => handles(first, code, pattern));
  const handler = index < 0 ? undefined : handlers.slice(index).find(({ script }) => `${script}` !== '-');
  let completion = first;
  if (handler) {
    completion = yield* attempt(() => {
      assignOutcome(interp, first, handler.names);
      return interp.evaluate(handler.script, level, `"try ... ${handler.keyword}" handler line %d`);
    });
    caught(completion, first);
  }
  if (last !== undefined) {
    resume(caught(yield* attempt(() => interp.evaluate(last, level, '"try ... finally" body line %d')), completion));
  }
  return resume(completion);
}

const SUBST_OPTIONS = ['-nobackslashes', '-nocommands', '-novariables'];
const SUBST_BITS = [1, 4, 2];

const raising =
  (code: Code): Action =>
  () =>
    resume(new Completion(code));

export const controlRows: Rows = {
  break: ['', raising(Code.Break)],
  continue: ['', raising(Code.Continue)],
  if: ['...', runIf],
  case: ['string ?in? ?pattern body ...? ?default body?', runCase, 2],
  switch: ['?-option ...? string ?pattern body ...? ?default body?', runSwitch],
  try: ['body ?handler ...? ?finally script?', runTry],
  while: ['test command', (interp, [test, body]) => loop(interp, 'while', test, body)],
  for: [
    'start test next command',
    function* (interp, [start, test, step, body]) {
      yield interp.evaluate(start, interp.level, '"for" initial command');
      return yield* loop(interp, 'for', test, body, step);
    },
  ],
  foreach: ['varList list ?varList list ...? command', eachLoop('foreach')],
  lmap: ['varList list ?varList list ...? command', eachLoop('lmap')],
  catch: [
    'script ?resultVarName? ?optionVarName?',
    function* (interp, [script, ...names]) {
      const completion = yield* attempt(() => interp.evaluate(script));
      interp.record(completion);
      assignOutcome(interp, completion, names);
      return completion.seen;
    },
  ],
  error: [
    'message ?errorInfo? ?errorCode?',
    (_, [message, info, code]) => {
      const given = [
        ...(info === undefined ? [] : ['-errorinfo', info]),
        ...(code === undefined ? [] : ['-errorcode', code]),
      ];
      throw given.length === 0 ? tclError(message) : fromOptions(['-code', 1, '-level', 0, ...given], message);
    },
  ],
  throw: [
    'type message',
    (_, [type, message]) => {
      if (toList(type).length === 0) raise('type must be non-empty list', 'TCL', 'OPERATION', 'THROW', 'BADEXCEPTION');
      throw fromOptions(['-code', 1, '-level', 0, '-errorcode', type], message);
    },
  ],
  return: [
    '...',
    (_, args) => {
      const value = args.length % 2 === 0 ? '' : args[args.length - 1];
      const completion = args.length < 2 ? returning(value) : fromOptions(args, value);
      if (completion.seen === Code.Ok) return value;
      throw completion;
    },
  ],
  eval: [
    'arg ?arg ...?',
    (interp, args) =>
      interp.evaluate(args.length === 1 ? args[0] : concatenate(args), interp.level, '"eval" body line %d'),
  ],
  expr: ['arg ?arg ...?', (interp, args) => interp.expression(args.length === 1 ? args[0] : concatenate(args))],
  subst: [
    '?-nobackslashes? ?-nocommands? ?-novariables? string',
    (interp, args) => {
      const text = `${args.pop()}`;
      const kinds = args.reduce<number>(
        (bits, word) => bits & ~SUBST_BITS[SUBST_OPTIONS.indexOf(choose(word, SUBST_OPTIONS))],
        7,
      );
      return new TclFrame(interp.runtime.compile(text, kinds), interp.level, Role.Script);
    },
    1,
    MANY,
  ],
  time: [
    'command ?count?',
    function* (interp, [script, times = 1]) {
      const count = toInt(times);
      const start = performance.now();
      for (let run = 0; run < count; run++) yield interp.evaluate(script);
      const total = Math.round((performance.now() - start) * 1000);
      return list([
        count > 1 ? new Double(total / count) : count === 1 ? total : 0,
        'microseconds',
        'per',
        'iteration',
      ]);
    },
  ],
};
