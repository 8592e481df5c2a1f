// Generates the code of `expr`.
import { parseDouble, parseInteger } from '../../vm/text/tcl-number.ts';
import { Real } from '../../vm/value.ts';
import { Label, type Operand } from '../emitter.ts';
import { ExpressionLexer, shortened } from './expression-lexer.ts';
import { parse } from './parser.ts';
import { type Expression, TclSyntaxError } from './tree.ts';
import type { Unit } from './unit.ts';

/** The operators that are common enough to have an instruction of their own. */
const INSTRUCTIONS = {
  '+': 'TclAdd',
  '-': 'TclSubtract',
  '*': 'TclMultiply',
  '/': 'TclDivide',
  '%': 'TclRemainder',
  '&': 'TclBitAnd',
  '|': 'TclBitOr',
  '^': 'TclBitXor',
  '<<': 'TclShiftLeft',
  '>>': 'TclShiftRight',
  '<': 'TclLess',
  '<=': 'TclLessEqual',
  '==': 'TclEqual',
  eq: 'TclSameText',
} as const;

const MIRRORED: Record<string, string> = { '>': '<', '>=': '<=' };
const NEGATED: Record<string, string> = { '!=': '==', ne: 'eq' };
const LOGICAL = new Set(['<', '>', '<=', '>=', '==', '!=', 'eq', 'ne', 'in', 'ni', '&&', '||', '!']);

function parseExpression(unit: Unit, text: string, line: number): Expression | undefined {
  try {
    return parse(new ExpressionLexer(text, line).tokenize()).expression();
  } catch (error) {
    if (!(error instanceof TclSyntaxError)) throw error;
    unit.raise(error, `parsing expression "${shortened(text)}"`);
    return undefined;
  }
}

export function generateExpression(unit: Unit, text: string, line: number, target: Operand): Operand {
  const node = parseExpression(unit, text, line);
  if (node === undefined) return unit.empty;
  const value = unit.with({ direct: false }, () => generate(unit, node, target || unit.out.register()));
  if (node.kind === 'binary' || node.kind === 'unary') return value;
  unit.out.emit('TclNumeric', target, value);
  return target;
}

/** Jumps to `label` if the truth of the expression is `wanted`. */
export function generateTest(unit: Unit, text: string, line: number, wanted: boolean, label: Label): void {
  const node = parseExpression(unit, text, line);
  if (node) unit.with({ direct: false }, () => branch(unit, node, wanted, label));
}

function branch(unit: Unit, node: Expression, wanted: boolean, label: Label): void {
  const { out } = unit;
  if (node.kind === 'binary' && (node.operator === '&&' || node.operator === '||')) {
    const decisive = node.operator === '||';
    const skip = new Label();
    branch(unit, node.left, decisive, decisive === wanted ? label : skip);
    branch(unit, node.right, wanted, label);
    out.place(skip);
  } else if (node.kind === 'binary' && node.operator in NEGATED) {
    branch(unit, { ...node, operator: NEGATED[node.operator] }, !wanted, label);
  } else {
    out.scoped(() => {
      const value = generate(unit, node, out.register());
      const truth = 'operator' in node && LOGICAL.has(node.operator) ? value : out.value('TclTest', value);
      out.emit(wanted ? 'JumpIf' : 'JumpUnless', label, truth);
    });
  }
}

function choose(unit: Unit, test: Expression, yes: () => Operand, no: () => Operand, target: Operand): Operand {
  const [otherwise, end] = [new Label(), new Label()];
  branch(unit, test, false, otherwise);
  unit.move(target, yes());
  unit.out.emit('Jump', end);
  unit.out.place(otherwise);
  unit.move(target, no());
  unit.out.place(end);
  return target;
}

/** Where only the number matters and not how it was spelled, a literal is converted now. */
function operand(unit: Unit, node: Expression, operator: string): Operand {
  if (node.kind === 'literal' && !/^[a-z]/.test(operator)) {
    const integer = parseInteger(node.text);
    const double = integer === undefined ? parseDouble(node.text) : undefined;
    const spelledPlainly =
      !LOGICAL.has(operator) || `${integer ?? double}` === node.text || node.text === `${double}.0`;
    if (spelledPlainly && integer !== undefined) return unit.out.constant(integer);
    if (spelledPlainly && double !== undefined) return unit.out.constant(new Real(double));
  }
  return generate(unit, node, unit.out.register());
}

function generate(unit: Unit, node: Expression, target: Operand): Operand {
  const { out } = unit;
  const later = (inner: Expression) => () => generate(unit, inner, target);
  switch (node.kind) {
    case 'literal':
      return unit.literal(node.text);
    case 'word':
      return unit.parts(node.parts, target);
    case 'choice':
      return choose(unit, node.test, later(node.yes), later(node.no), target);
    case 'call': {
      const name = `tcl::mathfunc::${node.name}`;
      return unit.invoke(name, node.args.length + 1, target, (index, register) =>
        index === 0 ? out.constant(name) : generate(unit, node.args[index - 1], register),
      );
    }
    case 'unary':
      out.emit('TclUnary', target, out.constant(node.operator), operand(unit, node.operand, node.operator));
      return target;
    case 'binary':
      if (node.operator === '&&' || node.operator === '||') {
        return choose(unit, node, later({ kind: 'literal', text: '1' }), later({ kind: 'literal', text: '0' }), target);
      }
      out.scoped(() => {
        const { operator } = node;
        const [left, right] = [operand(unit, node.left, operator), operand(unit, node.right, operator)];
        const name = INSTRUCTIONS[(MIRRORED[operator] ?? operator) as keyof typeof INSTRUCTIONS];
        if (name === undefined) out.emit('TclBinary', target, out.constant(operator), left, right);
        else if (operator in MIRRORED) out.emit(name, target, right, left);
        else out.emit(name, target, left, right);
      });
      return target;
  }
}
