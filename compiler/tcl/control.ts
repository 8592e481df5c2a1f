// The control structures, compiled inline where their scripts are literal. Anything odd is left to the command itself.
import type { Region } from '../../vm/bytecode/tcl.ts';
import { MalformedList, splitList } from '../../vm/text/tcl-list.ts';
import { Label, type Operand } from '../emitter.ts';
import { generateExpression, generateTest } from './expressions.ts';
import { literalText, type Word } from './tree.ts';
import { type Inliner, type Loop, UNWANTED, type Unit } from './unit.ts';

type Of<Kind> = Extract<Region, { kind: Kind }>;

interface Literal {
  readonly text: string;
  readonly line: number;
}

function literals(words: readonly Word[]): Literal[] | undefined {
  const all = words.map((word) => ({ text: literalText(word), line: word.line }));
  return all.every(({ text }) => text !== undefined) ? (all as Literal[]) : undefined;
}

function listItems({ text, line }: Literal): Literal[] | undefined {
  const offsets: number[] = [];
  const items = splitList(text, offsets);
  if (items instanceof MalformedList) return undefined;
  let [at, current] = [0, line];
  return items.map((item, index) => {
    for (; at < offsets[index]; at++) if (text[at] === '\n') current++;
    return { text: item, line: current };
  });
}

/** Where tclsh would run the script on its own and not inline, `errorInfo` says so with `note`. */
function body(unit: Unit, { text, line }: Literal, target: Operand, note?: string): Operand {
  const start = unit.out.offset;
  const result = unit.with({ direct: false }, () => unit.script(text, line, target));
  if (note !== undefined) unit.region<Of<'script'>>(start, { kind: 'script', note, line });
  return unit.move(target, result);
}

/** Generates code in which `break` and `continue` go to `loop`. The function that it gives must be called last. */
function inLoop(unit: Unit, loop: Loop, generate: () => void): () => void {
  const start = unit.out.offset;
  unit.with({ loop }, generate);
  const end = unit.out.offset;
  return () => {
    const targets = { breakTarget: loop.exit.offset, continueTarget: loop.next?.offset ?? -1 };
    unit.region<Of<'loop'>>(start, { kind: 'loop', ...targets }, end);
  };
}

function generateLoop(unit: Unit, name: string, test: Literal, script: Literal, step?: Literal): Operand {
  const { out, direct } = unit;
  const [exit, next] = [new Label(), new Label()];
  const top = out.place();
  generateTest(unit, test.text, test.line, false, exit);
  const note = direct ? `"${name}" body line %d` : undefined;
  const regions = [inLoop(unit, { exit, next }, () => body(unit, script, UNWANTED, note))];
  out.place(next);
  const stepNote = direct ? '"for" loop-end command' : undefined;
  if (step) regions.push(inLoop(unit, { exit, next: undefined }, () => body(unit, step, UNWANTED, stepNote)));
  out.emit('Loop', top);
  out.place(exit);
  for (const finish of regions) finish();
  return unit.empty;
}

const areLocal = (variables: readonly Literal[]): boolean => !variables.some(({ text }) => /::|\(/.test(text));

/** Runs `script` for as long as there are `values` to give to `variables`. */
function loopOver(
  unit: Unit,
  name: string,
  values: Operand,
  variables: Literal[],
  script: Literal,
  target: Operand,
): Operand {
  const { out } = unit;
  const results = name === 'lmap' ? out.value('NewList') : undefined;
  const [position, value] = [out.value('Move', out.constant(0)), out.register()];
  const [exit, next] = [new Label(), new Label()];
  const top = out.place();
  for (const { text } of variables) {
    out.emit('Next', exit, value, values, position);
    const start = out.offset;
    unit.write(unit.named(text), value);
    const note = `setting ${name} loop variable "${text}"`;
    if (unit.mode !== 'body') unit.region<Of<'script'>>(start, { kind: 'script', note, line: 1 });
  }
  const note = unit.mode === 'body' ? undefined : `"${name}" body line %d`;
  const finish = inLoop(unit, { exit, next }, () => body(unit, script, results === undefined ? UNWANTED : value, note));
  if (results !== undefined) out.effect('TclPush', results, value);
  out.place(next);
  out.emit('Loop', top);
  out.place(exit);
  finish();
  if (results === undefined) return unit.empty;
  out.emit('TclList', target, results);
  return target;
}

const eachLoop =
  (name: string): Inliner =>
  (unit, args, target) => {
    const { out } = unit;
    const fixed = literals(args.filter((_, index) => index % 2 === 0));
    const script = fixed?.pop();
    const names = fixed?.map(listItems);
    if (args.length < 3 || args.length % 2 === 0 || !script || !names?.every((list) => list?.length)) return undefined;
    const variables = names.flat() as Literal[];
    if (!areLocal(variables)) return undefined;
    let values: Operand;
    if (variables.length === 1) values = out.value('TclItems', unit.word(args[1]));
    else {
      const groups = out.value('NewList');
      names.forEach((list, index) => {
        out.effect('TclPush', groups, out.constant(list?.length));
        out.effect('TclPush', groups, unit.word(args[2 * index + 1]));
      });
      values = out.value('TclRounds', groups);
    }
    return loopOver(unit, name, values, variables, script, target);
  };

/** Only in a procedure, as in tclsh: elsewhere `errorInfo` says more. */
export const dictLoop: Inliner = (unit, args, target) => {
  const [names, script] = (args.length === 3 && unit.mode === 'body' && literals([args[0], args[2]])) || [];
  const variables = names && listItems(names);
  if (variables?.length !== 2 || !areLocal(variables)) return undefined;
  return loopOver(unit, 'dict for', unit.out.value('TclEntries', unit.word(args[1])), variables, script, target);
};

/** Leaves in `completion` how the generated code ended, whichever way that was. */
function attempt(unit: Unit, completion: Operand, generate: () => Operand): void {
  const { out } = unit;
  const start = out.offset;
  out.emit('TclSucceeded', completion, unit.with({ loop: undefined, returnsDirectly: false }, generate));
  unit.region<Of<'catch'>>(start, { kind: 'catch', target: out.offset, register: completion });
}

function assignOutcome(unit: Unit, completion: Operand, [result, options]: readonly Literal[]): void {
  if (result) unit.write(unit.named(result.text), unit.out.value('TclResultOf', completion));
  if (options) unit.write(unit.named(options.text), unit.out.value('TclOptionsOf', completion));
}

interface Handler {
  readonly code: number;
  readonly pattern: string;
  readonly variables: Literal[];
  readonly script: Literal;
  readonly keyword: string;
}

const CODES = ['ok', 'error', 'return', 'break', 'continue'];

function parseHandlers(words: Literal[]): Handler[] | undefined {
  const handlers: Handler[] = [];
  for (let at = 0; at < words.length; at += 4) {
    if (at + 4 > words.length) return undefined;
    const [{ text: keyword }, condition, names, script] = words.slice(at);
    const code = keyword === 'on' ? CODES.indexOf(condition.text) : keyword === 'trap' && listItems(condition) ? 1 : -1;
    const variables = listItems(names);
    if (code < 0 || variables === undefined || script.text === '-') return undefined;
    handlers.push({ code, pattern: keyword === 'trap' ? condition.text : '', variables, script, keyword });
  }
  return handlers;
}

const generateTry: Inliner = (unit, args, target) => {
  const { out, direct } = unit;
  const [script, ...rest] = literals(args) ?? [];
  const last = rest.at(-2)?.text === 'finally' && rest.length % 4 === 2 ? rest.splice(-2)[1] : undefined;
  const handlers = parseHandlers(rest);
  if (script === undefined || handlers === undefined) return undefined;
  const note = (part: string): string | undefined =>
    direct ? `"try${part}" ${part && !/finally/.test(part) ? 'handler' : 'body'} line %d` : undefined;
  const [completion, second, handled] = [out.register(), out.register(), new Label()];
  attempt(unit, completion, () => body(unit, script, completion, note('')));
  out.effect('TclCaught', completion, unit.nothing);
  for (const handler of handlers) {
    const other = new Label();
    const matches = out.value('TclHandles', completion, out.constant(handler.code), out.constant(handler.pattern));
    out.emit('JumpUnless', other, matches);
    attempt(unit, second, () => {
      assignOutcome(unit, completion, handler.variables);
      return body(unit, handler.script, second, note(` ... ${handler.keyword}`));
    });
    out.effect('TclCaught', second, completion);
    unit.move(completion, second);
    out.emit('Jump', handled);
    out.place(other);
  }
  out.place(handled);
  if (last) {
    attempt(unit, second, () => body(unit, last, second, note(' ... finally')));
    out.effect('TclCaught', second, completion);
    out.effect('TclResume', second);
  }
  out.emit('TclResume', target, completion);
  return target;
};

const generateSwitch: Inliner = (unit, args, target) => {
  const { out } = unit;
  const options = literals(args.slice(0, -2))?.map(({ text }) => text);
  const [list] = literals(args.slice(-1)) ?? [];
  const arms = list && listItems(list);
  if (args.length < 2 || !options || !/^(-exact|-glob)?,?(--)?$/.test(options.join())) return undefined;
  if (!arms?.length || arms.length % 2 !== 0 || arms.at(-1)?.text === '-') return undefined;
  const subject = unit.word(args[args.length - 2]);
  const [end, unmatched] = [new Label(), new Label()];
  const entries = Array.from({ length: arms.length / 2 }, () => new Label());
  entries.forEach((entry, index) => {
    const { text } = arms[2 * index];
    const test = options[0] === '-glob' ? 'TclMatches' : 'TclSameText';
    if (text === 'default' && index === entries.length - 1) out.emit('Jump', entry);
    else out.scoped(() => out.emit('JumpIf', entry, out.value(test, subject, out.constant(text))));
  });
  out.emit('Jump', unmatched);
  entries.forEach((entry, index) => {
    out.place(entry);
    if (arms[2 * index + 1].text === '-') return;
    body(unit, arms[2 * index + 1], target, unit.direct ? `"${arms[2 * index].text}" arm line %d` : undefined);
    out.emit('Jump', end);
  });
  out.place(unmatched);
  unit.move(target, unit.empty);
  out.place(end);
  return target;
};

const generateIf: Inliner = (unit, args, target) => {
  const words = literals(args);
  if (words === undefined) return undefined;
  const clauses: [test: Literal, script: Literal][] = [];
  const skip = (keyword: string): boolean => words[0]?.text === keyword && words.shift() !== undefined;
  do {
    const test = words.shift();
    skip('then');
    const script = words.shift();
    if (!test || !script) return undefined;
    clauses.push([test, script]);
  } while (skip('elseif'));
  if (skip('else') ? words.length !== 1 : words.length > 1) return undefined;
  const end = new Label();
  for (const [test, script] of clauses) {
    const otherwise = new Label();
    generateTest(unit, test.text, test.line, false, otherwise);
    body(unit, script, target);
    const fallsThrough = test === clauses.at(-1)?.[0] && words.length === 0 && target === UNWANTED;
    if (!fallsThrough) unit.out.emit('Jump', end);
    unit.out.place(otherwise);
  }
  body(unit, words[0] ?? { text: '', line: 0 }, target);
  unit.out.place(end);
  return target;
};

function leave(unit: Unit, label: Label | undefined, code: number): Operand {
  if (label) unit.out.emit('Jump', label);
  else unit.out.effect('TclComplete', unit.out.constant(code), unit.empty);
  return unit.empty;
}

export const CONTROL_INLINERS: Record<string, Inliner> = {
  if: generateIf,
  switch: generateSwitch,
  try: generateTry,
  foreach: eachLoop('foreach'),
  lmap: eachLoop('lmap'),
  break: (unit, args) => (args.length === 0 ? leave(unit, unit.loop?.exit, 3) : undefined),
  continue: (unit, args) => (args.length === 0 ? leave(unit, unit.loop?.next, 4) : undefined),

  while(unit, args) {
    const words = literals(args);
    return words?.length === 2 ? generateLoop(unit, 'while', words[0], words[1]) : undefined;
  },

  for(unit, args) {
    const words = literals(args);
    if (words?.length !== 4) return undefined;
    body(unit, words[0], UNWANTED, unit.direct ? '"for" initial command' : undefined);
    return generateLoop(unit, 'for', words[1], words[3], words[2]);
  },

  catch(unit, args, target) {
    const [script, ...names] = literals(args) ?? [];
    if (script === undefined || names.length > 2) return undefined;
    const completion = unit.out.register();
    attempt(unit, completion, () => body(unit, script, completion));
    unit.out.emit('TclCaught', target, completion, unit.nothing);
    assignOutcome(unit, completion, names);
    return target;
  },

  expr(unit, args, target) {
    const words = literals(args);
    return words?.length === 1 ? generateExpression(unit, words[0].text, words[0].line, target) : undefined;
  },

  return(unit, args) {
    if (args.length > 1) return undefined;
    const value = args.length === 0 ? unit.empty : unit.word(args[0]);
    if (unit.returnsDirectly) unit.out.emit('Return', value);
    else unit.out.effect('TclComplete', unit.out.constant(2), value);
    return unit.empty;
  },
};
