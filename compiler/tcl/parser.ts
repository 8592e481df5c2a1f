// The grammar of Tcl scripts and expressions.
import { EmbeddedActionsParser } from 'chevrotain';
import { T, type Token } from './tokens.ts';
import type { Command, Expression, Part, Word } from './tree.ts';

/** From the loosest to the tightest. Only the last groups to the right. */
const LEVELS = ['||', '&&', '|', '^', '&', '== != eq ne in ni', '< > <= >=', '<< >>', '+ -', '* / %', '**'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((operator) => [operator, index])));

/** Builds the tree of operands that have `operators` between them. It uses up both lists. */
function byPrecedence(operands: Expression[], operators: string[], lowest = 0): Expression {
  let left = operands.shift() as Expression;
  while (operators.length > 0) {
    const level = PRECEDENCE.get(operators[0]) as number;
    if (level < lowest) break;
    const operator = operators.shift() as string;
    const right = byPrecedence(operands, operators, operator === '**' ? level : level + 1);
    left = { kind: 'binary', operator, left, right };
  }
  return left;
}

function addPart(parts: Part[], part: Part): void {
  if (typeof part === 'string' && typeof parts.at(-1) === 'string') parts[parts.length - 1] += part;
  else parts.push(part);
}

export class Parser extends EmbeddedActionsParser {
  constructor(validate = false) {
    super(Object.values(T), { maxLookahead: 1, skipValidations: !validate });
    this.performSelfAnalysis();
  }

  /** The lexers have already rejected what the grammar would. */
  over(tokens: Token[]): this {
    this.input = tokens;
    return this;
  }

  readonly command = this.RULE('command', (): Command => {
    const words: Word[] = [];
    this.AT_LEAST_ONE(() => words.push(this.SUBRULE(this.word)));
    const { image, startLine } = this.CONSUME(T.endOfCommand) as Token;
    return { words, text: image, line: startLine };
  });

  private readonly wordStarts = [{ ALT: () => this.CONSUME(T.word) }, { ALT: () => this.CONSUME(T.expansion) }];

  private readonly word = this.RULE('wholeWord', (): Word => {
    const start = this.OR(this.wordStarts) as Token;
    return { parts: this.SUBRULE(this.parts), expands: start?.tokenType === T.expansion, line: start?.startLine };
  });

  private readonly partKinds: { ALT: () => Part }[] = [
    { ALT: () => this.CONSUME(T.text).image },
    { ALT: () => ({ kind: 'variable', name: this.CONSUME(T.variable).image }) },
    {
      ALT: () => {
        const name = this.CONSUME(T.array).image;
        const index = this.SUBRULE(this.parts);
        this.CONSUME(T.endOfArray);
        return { kind: 'variable', name, index };
      },
    },
    {
      ALT: () => {
        const commands: Command[] = [];
        this.CONSUME(T['[']);
        this.MANY1(() => commands.push(this.SUBRULE(this.command)));
        this.CONSUME(T[']']);
        return { kind: 'script', commands };
      },
    },
  ];

  readonly parts = this.RULE('parts', (): Part[] => {
    const parts: Part[] = [];
    this.MANY(() => addPart(parts, this.OR(this.partKinds)));
    return parts;
  });

  readonly expression = this.RULE('expression', (): Expression => {
    const operands = [this.SUBRULE(this.operand)];
    const operators: string[] = [];
    this.MANY(() => {
      operators.push(this.CONSUME(T.binary).image);
      operands.push(this.SUBRULE1(this.operand));
    });
    const test = this.ACTION(() => byPrecedence(operands, operators));
    const choice = this.OPTION((): Expression => {
      this.CONSUME(T['?']);
      const yes = this.SUBRULE(this.expression);
      this.CONSUME(T[':']);
      return { kind: 'choice', test, yes, no: this.SUBRULE1(this.expression) };
    });
    return choice ?? test;
  });

  private readonly operandKinds: { ALT: () => Expression }[] = [
    { ALT: () => ({ kind: 'literal', text: this.CONSUME(T.literal).image }) },
    { ALT: () => ({ kind: 'unary', operator: this.CONSUME(T.unary).image, operand: this.SUBRULE(this.operand) }) },
    {
      ALT: () => {
        this.CONSUME(T.operand);
        return { kind: 'word', parts: this.SUBRULE(this.parts) };
      },
    },
    {
      ALT: () => {
        this.CONSUME(T['(']);
        const inner = this.SUBRULE(this.expression);
        this.CONSUME(T[')']);
        return inner;
      },
    },
    {
      ALT: () => {
        const name = this.CONSUME(T.function).image;
        const args: Expression[] = [];
        this.MANY_SEP({ SEP: T[','], DEF: () => args.push(this.SUBRULE1(this.expression)) });
        this.CONSUME1(T[')']);
        return { kind: 'call', name, args };
      },
    },
  ];

  private readonly operand = this.RULE('wholeOperand', (): Expression => this.OR(this.operandKinds));
}

let shared: Parser | undefined;

export function parse(tokens: Token[]): Parser {
  shared ??= new Parser();
  return shared.over(tokens);
}
