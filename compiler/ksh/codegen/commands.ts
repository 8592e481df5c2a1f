// Compiles compound commands. Each leaves its status in the task, as `$?`.
import type { Chunk } from '../../../vm/bytecode/chunk.ts';
import { Label, type Operand } from '../../emitter.ts';
import { type Command, type CommandOf, literalText, type Word } from '../syntax/tree.ts';
import { generateBranch } from './conditions.ts';
import { generateArithmetic, generateReference, generateWord } from './expansions.ts';
import { generateFields } from './fields.ts';
import { directCommandName, generateRedirections, generateSimple } from './simple.ts';
import { FINAL, PLAIN, TESTED, Unit, type Use, WHOLE } from './unit.ts';

/** `final`: nothing follows, so a program at its end may take the shell's place. */
export function compileCommand(command: Command, final = false): Chunk {
  const unit = new Unit('script', generateCommand);
  generateCommand(unit, command, final ? FINAL : PLAIN);
  unit.out.emit('Return', unit.nothing);
  return unit.out.finish();
}

export function compileWord(word: Word): Chunk {
  const unit = new Unit('script', generateCommand);
  unit.out.emit('Return', generateWord(unit, word));
  return unit.out.finish();
}

const REDIRECTED_AS_ONE: ReadonlySet<Command['kind']> = new Set(['simple', 'redirected', 'pipeline']);

function generateCommand(unit: Unit, command: Command, use: Use): void {
  const { out } = unit;
  const outer = out.position;
  const { tested } = unit;
  out.position = command.position;
  unit.tested = use.tested;
  const ownUse = use.whole && !REDIRECTED_AS_ONE.has(command.kind) ? { ...use, whole: false } : use;
  out.scoped(() => (GENERATORS[command.kind] as Generator<Command['kind']>)(unit, command, ownUse));
  unit.tested = tested;
  if (outer.line > 0) out.position = outer;
}

const continuing = (use: Use): Use => (use.tested ? TESTED : PLAIN);
const succeed = ({ out }: Unit): void => out.emit('SetStatus', out.constant(0));

type Generator<Kind extends Command['kind']> = (unit: Unit, command: CommandOf<Kind>, use: Use) => void;

const GENERATORS: { [Kind in Command['kind']]: Generator<Kind> } = {
  simple: generateSimple,
  and: generateAndOr,
  or: generateAndOr,
  while: generateWhile,
  until: generateWhile,
  background: generateJob,
  coprocess: generateJob,

  sequence(unit, { commands }, use) {
    if (commands.length === 0) succeed(unit);
    for (const command of commands) generateCommand(unit, command, command === commands.at(-1) ? use : continuing(use));
  },

  labelled(unit, { label, body }, use) {
    unit.body.labels.set(label, unit.body.loops.length);
    generateCommand(unit, body, use);
    unit.body.labels.delete(label);
  },

  not(unit, { body }) {
    generateCommand(unit, body, TESTED);
    unit.out.emit('SetTruth', unit.out.value('GetStatus'));
  },

  time(unit, { body }, use) {
    const start = body ? unit.out.value('StartTimer') : unit.nothing;
    if (body) generateCommand(unit, body, { ...continuing(use), timed: true });
    unit.out.effect('ReportTime', start);
  },

  pipeline(unit, { stages }, use) {
    const { out } = unit;
    const pipeline = out.value('BeginPipeline', out.flag(use.tested), out.flag(use.timed === true));
    unit.undoable(true, () => {
      const { whole } = use;
      for (const stage of stages.slice(0, -1))
        out.effect('StartStage', pipeline, unit.block(stage, { ...FINAL, whole }));
      const last = stages[stages.length - 1];
      generateCommand(unit, last, { ...continuing(use), whole, endsPipeline: last.kind === 'simple' });
    });
    out.effect('EndPipeline', pipeline);
    unit.check(use);
  },

  redirected(unit, { body, redirections }, use) {
    const { out } = unit;
    unit.undoable(true, () => {
      const [failed, done] = [new Label(), new Label()];
      generateRedirections(unit, redirections, failed, use);
      generateCommand(unit, body, continuing(use));
      out.emit('Jump', done);
      out.place(failed);
      unit.check(use);
      out.place(done);
    });
  },

  subshell(unit, { body }, use) {
    unit.out.effect('Subshell', unit.block(body, PLAIN), unit.out.flag(use.tested));
    unit.check(use);
  },

  if(unit, { condition, consequent, alternative }, use) {
    const { out } = unit;
    const [otherwise, done] = [new Label(), new Label()];
    generateCommand(unit, condition, TESTED);
    out.emit('JumpFail', otherwise);
    generateCommand(unit, consequent, use);
    out.emit('Jump', done);
    out.place(otherwise);
    if (alternative) generateCommand(unit, alternative, use);
    else succeed(unit);
    out.place(done);
  },

  for(unit, { variable, words, body }, use) {
    const { out } = unit;
    const list = words ? generateFields(unit, words) : out.value('Arguments');
    const index = out.value('Move', out.constant(0));
    generateLoop(unit, body, use, (finished) => {
      const item = out.register();
      out.emit('Next', finished, item, list, index);
      out.effect('AssignLoop', generateLoopVariable(unit, variable), item, out.flag(true));
    });
  },

  select(unit, { variable, words, body }, use) {
    const { out } = unit;
    const list = words ? generateFields(unit, words) : out.value('Arguments');
    const first = out.value('Move', out.flag(true));
    generateLoop(unit, body, use, (_, abandoned) => {
      out.emit('JumpUnless', abandoned, out.value('Select', generateLoopVariable(unit, variable), list, first));
      out.emit('Move', first, out.flag(false));
    });
  },

  count(unit, { start, condition, step, body }, use) {
    const evaluate = (word: Word): Operand =>
      literalText(word)?.trim() === '' ? unit.out.constant(1) : generateArithmetic(unit, word, true);
    evaluate(start);
    generateLoop(
      unit,
      body,
      use,
      (finished) => unit.out.emit('JumpUnless', finished, evaluate(condition)),
      () => evaluate(step),
    );
  },

  case(unit, { subject, items }, use) {
    const { out } = unit;
    const value = generateWord(unit, subject);
    const bodies = items.map(({ patterns }) => {
      const body = new Label();
      for (const pattern of patterns) {
        out.scoped(() =>
          out.emit('JumpIf', body, out.value('MatchesCase', value, generateWord(unit, pattern, 'pattern'))),
        );
      }
      return body;
    });
    const done = new Label();
    succeed(unit);
    out.emit('Jump', done);
    items.forEach(({ body, fallsThrough }, index) => {
      out.place(bodies[index]);
      generateCommand(unit, body, fallsThrough ? continuing(use) : use);
      if (!fallsThrough) out.emit('Jump', done);
    });
    out.place(done);
  },

  /** In ksh93 a result of zero is no error, even under errexit, so `((count++))` is safe. */
  arithmetic(unit, { expression }) {
    unit.out.emit('SetTruth', generateArithmetic(unit, expression, true));
  },

  condition(unit, { condition }, use) {
    const { out } = unit;
    const [failed, done] = [new Label(), new Label()];
    generateBranch(unit, condition, false, failed);
    succeed(unit);
    out.emit('Jump', done);
    out.place(failed);
    out.emit('SetStatus', out.constant(1));
    if (!use.tested) unit.check(use);
    out.place(done);
  },

  function({ out }, { name, scoped, parameters, text, body, position }) {
    const inner = new Unit('function', generateCommand);
    generateCommand(inner, body, PLAIN);
    inner.out.emit('Return', inner.nothing);
    const chunk = inner.out.finish({ name, scoped, parameters, text, line: position.line });
    out.effect('DefineFunction', out.value('Closure', out.child(chunk)));
  },

  namespace(unit, { name, body }, use) {
    unit.out.effect('EnterNamespace', unit.out.constant(name), unit.block(body, continuing(use)));
  },
};

function generateAndOr(unit: Unit, { kind, left, right }: CommandOf<'and' | 'or'>, use: Use): void {
  const done = new Label();
  generateCommand(unit, left, TESTED);
  unit.out.emit(kind === 'and' ? 'JumpFail' : 'JumpOk', done);
  generateCommand(unit, right, use);
  unit.out.place(done);
}

function generateJob(unit: Unit, { kind, body, text }: CommandOf<'background' | 'coprocess'>): void {
  const { out } = unit;
  const name = out.constant(body.kind === 'simple' ? directCommandName(body) : undefined);
  const block = unit.block(body.kind === 'subshell' ? body.body : body, WHOLE);
  out.effect(kind === 'background' ? 'Background' : 'Coprocess', block, out.constant(text), name);
}

function generateWhile(unit: Unit, { kind, condition, body }: CommandOf<'while' | 'until'>, use: Use): void {
  const { out } = unit;
  const isBare = condition.kind === 'simple' && condition.words.length + condition.assignments.length === 0;
  if (kind === 'while' && isBare && condition.redirections.length === 1 && condition.redirections[0].operator === '<') {
    // `while <file` reads the file, a line for each pass.
    unit.undoable(true, () => {
      const failed = new Label();
      generateRedirections(unit, condition.redirections, failed);
      generateLoop(unit, body, use, (finished) => out.emit('JumpUnless', finished, out.value('ScanLine')));
      out.place(failed);
    });
    return;
  }
  generateLoop(unit, body, use, (finished) => {
    generateCommand(unit, condition, TESTED);
    unit.out.emit(kind === 'while' ? 'JumpFail' : 'JumpOk', finished);
  });
}

function generateLoopVariable(unit: Unit, name: string): Operand {
  const { out } = unit;
  return name.includes('.')
    ? out.value('Lookup', out.constant(name))
    : generateReference(unit, { name, selectors: [] });
}

/**
 * The frame of every loop. `test` jumps to `finished`, where the status becomes that of the last pass, or to
 * `abandoned`, where it stays as it is.
 */
function generateLoop(
  unit: Unit,
  body: Command,
  use: Use,
  test: (finished: Label, abandoned: Label) => void,
  step?: () => void,
): void {
  const { out } = unit;
  const { depth, entry, loops } = unit.body;
  const [finished, breakTarget, continueTarget] = [new Label(), new Label(), new Label()];
  const status = out.value('Move', out.constant(0));
  const top = out.place();
  loops.push({ breakTarget, continueTarget, depth });
  test(finished, breakTarget);
  generateCommand(unit, body, continuing(use));
  loops.pop();
  out.place(continueTarget);
  out.emit('GetStatus', status);
  step?.();
  out.emit('Loop', top);
  out.place(finished);
  out.emit('SetStatus', status);
  const end = out.place(breakTarget).offset;
  out.loops.push({ start: top.offset, end, breakTarget: end, continueTarget: continueTarget.offset, depth, entry });
}
