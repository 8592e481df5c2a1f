// Turns an arithmetic expression into instructions.
import { unquoteSubscript } from '../../vm/text/names.ts';
import { type Emitter, Label, type Operand } from '../emitter.ts';
import { type Expression, ExpressionError, HOLE, type Name, parseExpression, withoutHoles } from './parser.ts';

const DIRECT = {
  '+': 'Add',
  '-': 'Subtract',
  '*': 'Multiply',
  '**': 'Power',
  '<': 'Less',
  '<=': 'LessEqual',
  '==': 'Equal',
  '&': 'BitAnd',
  '|': 'BitOr',
  '^': 'BitXor',
  '<<': 'ShiftLeft',
  '>>': 'ShiftRight',
} as const;

/** The expansions in an expression, as text and, for those that are operands, as numbers. */
export interface Holes {
  texts: Operand[];
  numbers: Operand[];
}

interface Place {
  load(): Operand;
  store(value: Operand): Operand;
}

/** Compiles an expression with no expansions in it. A syntax error is raised only if the code is reached. */
export function generateLiteralExpression(out: Emitter, text: string): Operand {
  const parsed = parseExpression(withoutHoles(text));
  if (parsed instanceof ExpressionError) return out.value('Fail', out.constant(parsed.message));
  return new ExpressionGenerator(out, out.constant(text)).generate(parsed.expression);
}

/** Compiles a subscript with no expansions: `key` for an associative array, expression `text` for any other. */
export function generateLiteralSubscript(out: Emitter, array: Operand, text: string, key: string): Operand {
  const parsed = parseExpression(withoutHoles(text));
  if (parsed instanceof ExpressionError || /^[\d\s]*$/.test(text)) return out.constant(key);
  const subscript = out.value('Move', out.constant(key));
  const done = new Label();
  out.emit('JumpIf', done, out.value('IsAssociative', array));
  out.emit('Move', subscript, new ExpressionGenerator(out, out.constant(text)).generate(parsed.expression));
  out.place(done);
  return subscript;
}

/** Joins `text` with the values of the holes in it. */
export function fillHoles(out: Emitter, text: string, holes: readonly Operand[]): Operand {
  return text
    .split(HOLE)
    .flatMap((piece, index) => [...(index > 0 ? [holes[index - 1]] : []), ...(piece ? [out.constant(piece)] : [])])
    .reduce((left, right) => out.value('Concat', left, right));
}

export class ExpressionGenerator {
  constructor(
    private readonly out: Emitter,
    /** The expression's text, for messages. */
    private readonly source: Operand,
    private readonly holes: Holes = { texts: [], numbers: [] },
  ) {}

  generate(expression: Expression): Operand {
    const { out } = this;
    switch (expression.kind) {
      case 'number':
        return out.constant(expression.value);
      case 'leadingZero':
        return out.value('AmbiguousNumber', out.constant(expression.text));
      case 'hole':
        return this.holes.numbers[expression.index];
      case 'name':
        return this.place(expression).load();
      case 'unary':
        return this.unary(expression.operator, this.generate(expression.operand));
      case 'binary':
        if (expression.operator === '&&' || expression.operator === '||') return this.logical(expression);
        return this.binary(expression.operator, this.generate(expression.left), this.generate(expression.right));
      case 'choice':
        return this.choice(expression);
      case 'assign': {
        const place = this.place(expression.target);
        if (expression.operator === '') return place.store(this.generate(expression.value));
        return place.store(this.binary(expression.operator, place.load(), this.generate(expression.value)));
      }
      case 'step': {
        const place = this.place(expression.target);
        const before = place.load();
        const after = place.store(out.value('Add', before, out.constant(expression.amount)));
        return expression.postfix ? before : after;
      }
      case 'call': {
        const args = out.value('NewList');
        for (const argument of expression.args) out.effect('PushValue', args, this.generate(argument));
        return out.value('CallMath', out.constant(expression.name), args);
      }
    }
  }

  private unary(operator: string, operand: Operand): Operand {
    const { out } = this;
    if (operator === '~') return out.value('BitXor', operand, out.constant(-1));
    return operator === '+' ? operand : out.value(operator === '-' ? 'Negate' : 'Not', operand);
  }

  private binary(operator: string, left: Operand, right: Operand): Operand {
    const { out } = this;
    switch (operator) {
      case ',':
        return right;
      case '>':
        return out.value('Less', right, left);
      case '>=':
        return out.value('LessEqual', right, left);
      case '!=':
        return out.value('Not', out.value('Equal', left, right));
      case '/':
      case '%':
        return out.value(operator === '/' ? 'Divide' : 'Remainder', left, right, this.source);
      default:
        return out.value(DIRECT[operator as keyof typeof DIRECT], left, right);
    }
  }

  private logical({ operator, left, right }: Expression & { kind: 'binary' }): Operand {
    const { out } = this;
    const decided = new Label();
    const jump = operator === '&&' ? 'JumpUnless' : 'JumpIf';
    const result = out.value('Move', out.flag(operator === '||'));
    out.emit(jump, decided, this.generate(left));
    out.emit(jump, decided, this.generate(right));
    out.emit('Move', result, out.flag(operator === '&&'));
    out.place(decided);
    return result;
  }

  private choice({ condition, consequent, alternative }: Expression & { kind: 'choice' }): Operand {
    const { out } = this;
    const [otherwise, done] = [new Label(), new Label()];
    const result = out.register();
    out.emit('JumpUnless', otherwise, this.generate(condition));
    out.emit('Move', result, this.generate(consequent));
    out.emit('Jump', done);
    out.place(otherwise);
    out.emit('Move', result, this.generate(alternative));
    out.place(done);
    return result;
  }

  private place({ name, selectors }: Name): Place {
    const { out } = this;
    const slot = out.variable(name);
    if (selectors.length === 0) {
      return { load: () => out.value('GetNumber', slot), store: (value) => out.value('SetNumber', slot, value) };
    }
    let variable = out.value('Ref', slot);
    for (const selector of selectors) {
      if ('member' in selector) {
        variable = out.value('Member', variable, out.constant(selector.member));
        continue;
      }
      const key = unquoteSubscript(selector.subscript);
      const subscript = key.includes(HOLE)
        ? fillHoles(out, key, this.holes.texts.slice(selector.firstHole))
        : generateLiteralSubscript(out, variable, selector.subscript, key);
      variable = out.value('Element', variable, subscript);
    }
    return {
      load: () => out.value('ReadNumber', variable),
      store: (value) => out.value('StoreNumber', variable, value),
    };
  }
}
