// Writes the body of a pure procedure as a JavaScript function of its parameters, with no frame and no Variables.
import { INSTRUCTION_WIDTH, Op } from '../../bytecode/opcodes.ts';
import { flowOf, type Instruction } from '../../tier/flow.ts';
import { Exit, type Site, type Template } from '../../tier/templates.ts';
import { Writer } from '../../tier/writer.ts';
import type { Body, Callee, ON_A_LOCAL } from './analysis.ts';

const GIVE_UP = 'throw GIVE_UP;';

/** What differs from the usual templates. Operand b of those on a local is that local. */
const TEMPLATES: Record<(typeof ON_A_LOCAL)[number], Template> & Record<string, Template | undefined> = {
  Check: () => '',
  Guard: () => '',
  Ref: () => '',
  Loop: ({ jump }) => `tick(); ${jump()}`,
  TclGet: ({ a, b }) => `if (${b} === undefined) ${GIVE_UP} ${a} = ${b};`,
  TclSet: ({ a, b, c }) => `${a} = ${b} = ${c};`,
  TclIncrement: ({ a, b, d }) => `${a} = ${b} = increased(${b}, ${d});`,
  TclAppend: ({ a, b, d }) => `${a} = ${b} = toText(${b} ?? "") + toText(${d});`,
  TclAppendItem: ({ a, b, d }) => `${a} = ${b} = withItem(${b}, ${d});`,
  TclSetItem: ({ a, b, c, d }) => `if (${b} === undefined) ${GIVE_UP} ${a} = ${b} = withItemSet(${b}, ${c}, ${d});`,
  TclSetEntry: ({ a, b, c, d }) => `${a} = ${b} = withEntry(${b}, ${c}, ${d});`,
  TclIncrementEntry: ({ a, b, c, d }) => `${a} = ${b} = withEntryIncreased(${b}, ${c}, ${d});`,
  TclEdit: ({ a, b, c, d }) =>
    `if (${b} === undefined && ${c} === "lset") ${GIVE_UP} ${a} = ${b} = EDITS[${c}](${b}, ${d});`,
  TclExists: ({ a, b }) => `${a} = ${b} === undefined ? 0 : 1;`,
};

class PureTranslator extends Writer {
  constructor(
    private readonly body: Body,
    private readonly bodies: readonly Body[],
  ) {
    const { chunk } = body.routine;
    super(chunk, flowOf(chunk), { start: 0, end: chunk.code.length });
  }

  /** An expression. */
  translate(index: number): string {
    const { parameterSlots, slotOf } = this.body.procedure;
    const statements = this.statements();
    const parameters = parameterSlots.map((_, position) => `p${position}`);
    // Of two parameters with one name, the first counts.
    const slots = Array.from(slotOf.values(), (slot) => `s${slot} = ${parameters[parameterSlots.indexOf(slot)]}`);
    return [
      `(() => { const { routine, callees } = bodies[${index}];`,
      ...this.declarations(),
      `return (function pure${index}(${['depth', ...parameters]}) {`,
      `let ${['t', ...slots, ...Array.from(this.locals, (n) => `r${n}`)]};`,
      `if (depth < 0) ${GIVE_UP}`,
      statements,
      '}); })()',
    ].join('\n');
  }

  protected exit(_: number, why: number, value?: string): string {
    return why === Exit.Return ? `return ${value};` : GIVE_UP;
  }

  protected here(): string {
    return '0';
  }

  protected variable(slot: number): string {
    return `s${slot}`;
  }

  protected opening(): string {
    return '';
  }

  protected override instruction(instruction: Instruction, site: Site): string {
    const { opcode, pc } = instruction;
    if (opcode.number === Op.Invoke) return `${site.a} = ${this.call(pc, site.words)};`;
    const template = TEMPLATES[opcode.name];
    const before = this.flow.at(pc - INSTRUCTION_WIDTH);
    const b = before?.opcode.number === Op.Ref ? this.variable(before.operands[1]) : site.b;
    return template ? template({ ...site, b }) : super.instruction(instruction, site);
  }

  private call(pc: number, [name, ...args]: readonly string[]): string {
    const { body } = this.body.callees.get(pc) as Callee;
    if (body === undefined)
      return `resultOf(${this.bind(`callee${pc}`, `callees.get(${pc}).command.run`)}(interp, [${args}], ${name}))`;
    const words = this.bodies[body].procedure.parameters.map(
      (_, at) => args[at] ?? this.bind(`fallback${pc}_${at}`, `bodies[${body}].procedure.parameters[${at}].fallback`),
    );
    return `(tick(), body${body}(${['depth - 1', ...words]}))`;
  }
}

/** Statements that end by returning the function of the first body. */
export function translatePure(bodies: readonly Body[]): string {
  const functions = bodies.map(
    (body, index) => `const body${index} = ${new PureTranslator(body, bodies).translate(index)};`,
  );
  return [...functions, 'return body0;'].join('\n');
}
