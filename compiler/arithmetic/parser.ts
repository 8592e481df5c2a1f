// Parses arithmetic by precedence climbing. Variables can hold expressions, so this also runs for precompiled
// scripts, and is written by hand to keep Chevrotain out of them.
import { isRawByte } from '../../vm/text/bytes.ts';
import { expandAnsiC } from '../../vm/text/escapes.ts';
import { endOfSubscript, IDENTIFIER } from '../../vm/text/names.ts';
import { parseLiteral } from '../../vm/text/numbers.ts';
import { type Numeric, Real } from '../../vm/value.ts';

/** Stands in the text for an expansion, whose value is known only at run time. */
export const HOLE = '\0';

/** Spells out a NUL of the script's own, which would pass for a hole. */
export const withoutHoles = (text: string): string => text.replaceAll(HOLE, '\\0');

export interface Name {
  kind: 'name';
  name: string;
  /** A subscript stays text, since only the array knows whether it is an expression. */
  selectors: ({ member: string } | { subscript: string; firstHole: number })[];
}

export type Expression =
  | Name
  | { kind: 'number'; value: Numeric }
  | { kind: 'leadingZero'; text: string }
  | { kind: 'hole'; index: number }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'choice'; condition: Expression; consequent: Expression; alternative: Expression }
  | { kind: 'assign'; target: Name; operator: string; value: Expression }
  | { kind: 'step'; target: Name; amount: number; postfix: boolean }
  | { kind: 'call'; name: string; args: Expression[] };

export class ExpressionError extends Error {}

const LEVELS = [',', '=', '?', '||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %', '**'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((operator) => [operator, index])));
const ASSIGNMENT = LEVELS.indexOf('=');
const CHOICE = LEVELS.indexOf('?');

const BLANKS = /[\s"]*/y;
const INFIX = /(?:<<|>>|[-+*/%&|^])=|\*\*|<<|>>|[<>=!]=|&&|\|\||[-+*/%&|^<>=?,]/y;
const NUMBER = /\d+#[\w@]*|0x[\da-f.]*(?:p[-+]?\d+)?\w*|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?\w*/iy;
const CHARACTER = /L?'((?:\\.[^']*|.))'/suy;
const NAME = new RegExp(`\\.?${IDENTIFIER}`, 'y');
const MEMBER = new RegExp(`\\.${IDENTIFIER}`, 'y');
const CONSTANTS = new Map([
  ['inf', Number.POSITIVE_INFINITY],
  ['nan', Number.NaN],
]);

function characterCode(written: string): number {
  const code = expandAnsiC(written).codePointAt(0) ?? 0;
  return isRawByte(code) ? code & 0xff : code;
}

class ExpressionParser {
  private at = 0;
  /** The holes that stand as operands, and so must hold plain numbers. */
  readonly operandHoles: number[] = [];

  constructor(private readonly text: string) {}

  whole(): Expression {
    if (this.atEnd()) return { kind: 'number', value: 0 };
    const expression = this.expression(0);
    if (!this.atEnd()) this.fail(this.text[this.at] === ')' ? 'unbalanced parenthesis' : 'arithmetic syntax error');
    return expression;
  }

  private fail(cause: string): never {
    throw new ExpressionError(`${this.text}: ${cause}`);
  }

  private atEnd(): boolean {
    this.adjacent(BLANKS);
    return this.at >= this.text.length;
  }

  private adjacent(expression: RegExp): string | undefined {
    expression.lastIndex = this.at;
    const text = expression.exec(this.text)?.[0];
    if (text !== undefined) this.at += text.length;
    return text;
  }

  private take(expression: RegExp): string | undefined {
    return this.atEnd() ? undefined : this.adjacent(expression);
  }

  private holesBefore(offset: number): number {
    return this.text.slice(0, offset).split(HOLE).length - 1;
  }

  private expression(minimum: number): Expression {
    let left = this.unary();
    for (;;) {
      const start = this.at;
      const operator = this.take(INFIX);
      const precedence = PRECEDENCE.get(operator as string) ?? ASSIGNMENT;
      if (operator === undefined || precedence < minimum) {
        this.at = start;
        return left;
      }
      if (precedence === ASSIGNMENT) {
        left = {
          kind: 'assign',
          target: this.target(left),
          operator: operator.slice(0, -1),
          value: this.expression(ASSIGNMENT),
        };
      } else if (precedence === CHOICE) {
        const consequent = this.expression(0);
        if (!this.take(/:/y)) this.fail("':' expected for '?' operator");
        left = { kind: 'choice', condition: left, consequent, alternative: this.expression(ASSIGNMENT) };
      } else {
        left = {
          kind: 'binary',
          operator,
          left,
          right: this.expression(operator === '**' ? precedence : precedence + 1),
        };
      }
    }
  }

  private target(expression: Expression): Name {
    return expression.kind === 'name' ? expression : this.fail('assignment requires lvalue');
  }

  private unary(): Expression {
    const step = this.take(/(?:\+\+|--)(?=\s*[^\d\s\0(+-])/y);
    if (step)
      return { kind: 'step', target: this.target(this.primary()), amount: step === '++' ? 1 : -1, postfix: false };
    if (this.take(/(?:\+\+|--)(?=\s*\d)/y)) this.fail('assignment requires lvalue');
    const operator = this.take(/[-+!~]/y);
    if (operator) return { kind: 'unary', operator, operand: this.unary() };
    const operand = this.primary();
    const after = operand.kind === 'name' ? this.take(/\+\+|--/y) : undefined;
    return after
      ? { kind: 'step', target: this.target(operand), amount: after === '++' ? 1 : -1, postfix: true }
      : operand;
  }

  private primary(): Expression {
    if (this.atEnd()) this.fail('more tokens expected');
    if (this.adjacent(/\(/y)) {
      const inner = this.expression(0);
      return this.take(/\)/y) ? inner : this.fail('unbalanced parenthesis');
    }
    if (this.adjacent(/\0/y)) {
      const index = this.holesBefore(this.at - 1);
      this.operandHoles.push(index);
      return { kind: 'hole', index };
    }
    const literal = this.adjacent(NUMBER);
    if (literal !== undefined) {
      if (/^0\d+$/.test(literal)) return { kind: 'leadingZero', text: literal };
      return { kind: 'number', value: parseLiteral(literal) ?? this.fail('arithmetic syntax error') };
    }
    const character = this.adjacent(CHARACTER);
    if (character !== undefined && !character.includes(HOLE)) {
      return {
        kind: 'number',
        value: characterCode(character.slice(character.indexOf("'") + 1, -1)),
      };
    }
    return this.named(this.adjacent(NAME) ?? this.fail('arithmetic syntax error'));
  }

  private named(name: string): Expression {
    if (this.take(/\(/y)) {
      const args: Expression[] = [];
      do args.push(this.expression(ASSIGNMENT));
      while (this.take(/,/y));
      return this.take(/\)/y) ? { kind: 'call', name, args } : this.fail('unbalanced parenthesis');
    }
    const selectors: Name['selectors'] = [];
    for (;;) {
      const member = this.adjacent(MEMBER);
      if (member !== undefined) selectors.push({ member: member.slice(1) });
      else if (this.adjacent(/\.?(?=\[)/y) !== undefined) selectors.push(this.subscript());
      else break;
    }
    const constant = selectors.length === 0 ? CONSTANTS.get(name.toLowerCase()) : undefined;
    return constant === undefined ? { kind: 'name', name, selectors } : { kind: 'number', value: new Real(constant) };
  }

  private subscript(): Name['selectors'][number] {
    const start = this.at;
    const end = endOfSubscript(this.text, start);
    if (end < 0) this.fail('arithmetic syntax error');
    this.at = end + 1;
    return { subscript: this.text.slice(start + 1, end), firstHole: this.holesBefore(start) };
  }
}

export interface ParsedExpression {
  expression: Expression;
  operandHoles: number[];
}

export function parseExpression(text: string): ParsedExpression | ExpressionError {
  const parser = new ExpressionParser(text);
  try {
    return { expression: parser.whole(), operandHoles: parser.operandHoles };
  } catch (error) {
    if (error instanceof ExpressionError) return error;
    throw error;
  }
}
