// The grammar of ksh93. It is LL(1), given the lexer's modes.
import { EOF } from 'chevrotain';
import { isDottedName } from '../../../vm/text/names.ts';
import type { Lexer, Mode } from './lexer.ts';
import { StreamParser } from './token-stream.ts';
import { T, type Token } from './tokens.ts';
import {
  type Assignment,
  bareText,
  type CaseItem,
  type Command,
  type CommandBody,
  type Condition,
  type Initializer,
  type ListItem,
  markShown,
  type Redirection,
  type SimpleCommand,
  type Word,
} from './tree.ts';

/** While Chevrotain records the grammar there are no tokens yet. */
const at = (token: Token | undefined, body: CommandBody): Command =>
  Object.assign(body, { position: token?.position as Command['position'] });

function sequence(commands: Command[]): Command {
  if (commands.length === 1) return commands[0];
  return { kind: 'sequence', commands, position: commands[0]?.position ?? { line: 0, column: 0 } };
}

const OPERAND_MODES: Record<string, Mode> = {
  '=': 'testPattern',
  '==': 'testPattern',
  '!=': 'testPattern',
  '=~': 'testRegex',
};

export class Parser extends StreamParser {
  constructor(validate = false) {
    super(validate);
    this.performSelfAnalysis();
  }

  /** The commands up to the end of a line, or nothing at the end of the source. */
  nextCommand(lexer: Lexer): Command | undefined {
    return this.parse(lexer, () => {
      for (lexer.cursor.continued = false; this.sees(T.newline); ) this.consumeToken();
      return this.sees(EOF) ? undefined : this.line();
    });
  }

  whole(lexer: Lexer): Command {
    return this.parse(lexer, () => {
      const body = this.optionalList();
      return this.sees(EOF) ? body : this.reject(this.peek());
    });
  }

  /** The commands of a substitution, and their closing bracket. */
  until(lexer: Lexer, closer: ')' | '}'): Command {
    const { mode, inBraceSubstitution, expects, consumedEnd, cursor } = lexer;
    const start = cursor.at - 1;
    lexer.mode = 'command';
    lexer.inBraceSubstitution = closer === '}';
    return this.parse(lexer, () => {
      const body = lexer.hereDocuments.suspended(() => this.optionalList());
      if (this.sees(EOF)) cursor.unmatched(cursor.text[start], start);
      if (!this.sees(T[closer])) this.reject(this.peek());
      Object.assign(lexer, { mode, inBraceSubstitution, expects, consumedEnd, lookahead: undefined });
      return body;
    });
  }

  private start(): Token {
    return this.ACTION(() => this.peek());
  }

  private textSince(token: Token, end = this.lexer.consumedEnd): string {
    return this.lexer.cursor.text.slice(token.startOffset, end);
  }

  private nameOf(token: Token): string {
    const name = bareText(token.payload.word);
    return name ?? this.lexer.cursor.fail(`${token.image}: invalid name`, token.startOffset);
  }

  private line = this.RULE('line', (): Command => {
    const commands: Command[] = [];
    let separated = true;
    this.SUBRULE(this.spareSemicolon);
    this.MANY({
      GATE: () => separated,
      DEF: () => {
        separated = this.SUBRULE(this.listItem, { ARGS: [commands] });
        this.SUBRULE1(this.spareSemicolon);
      },
    });
    this.OR([{ ALT: () => this.take('newline') }, { ALT: () => this.CONSUME(EOF) }]);
    return sequence(commands);
  });

  /** Adds one command to `commands`, and tells whether a separator followed it. */
  private listItem = this.RULE('listItem', (commands: Command[]): boolean => {
    const first = this.start();
    const shown = this.ACTION(() => first === this.afterSpareSemicolon);
    const body = this.SUBRULE(this.andOr);
    const text = this.ACTION(() => this.textSince(first));
    const separator = this.OPTION(() =>
      this.OR([
        { ALT: () => this.take(';', 'command') },
        { ALT: () => this.take('&', 'command') },
        { ALT: () => this.take('|&', 'command') },
      ]),
    );
    this.ACTION(() => {
      if (shown) markShown(body);
      if (separator === undefined || separator.image === ';') commands.push(body);
      else commands.push(at(first, { kind: separator.image === '&' ? 'background' : 'coprocess', body, text }));
    });
    return separator !== undefined;
  });

  private afterSpareSemicolon: Token | undefined = undefined;

  /** ksh93 allows one where a command could start. */
  private spareSemicolon = this.RULE('spareSemicolon', (): void => {
    this.OPTION(() => {
      this.take(';', 'command');
      this.afterSpareSemicolon = this.start();
    });
  });

  private newlines = this.RULE('newlines', (): boolean => {
    let found = false;
    this.MANY(() => {
      this.take('newline');
      found = true;
    });
    return found;
  });

  private optionalList = this.RULE('optionalList', (): Command => {
    const commands: Command[] = [];
    let separated = true;
    this.SUBRULE(this.newlines);
    this.SUBRULE(this.spareSemicolon);
    this.SUBRULE2(this.newlines);
    this.MANY({
      GATE: () => separated,
      DEF: () => {
        separated = this.SUBRULE(this.listItem, { ARGS: [commands] });
        separated = this.SUBRULE1(this.newlines) || separated;
        this.SUBRULE1(this.spareSemicolon);
        this.SUBRULE3(this.newlines);
      },
    });
    return sequence(commands);
  });

  private list = this.RULE('list', (): Command => {
    const body = this.SUBRULE(this.optionalList);
    this.ACTION(() => body.kind === 'sequence' && body.commands.length === 0 && this.reject(this.peek()));
    return body;
  });

  private andOr = this.RULE('andOr', (): Command => {
    let left = this.SUBRULE(this.pipeline);
    this.MANY(() => {
      const operator = this.OR([{ ALT: () => this.take('&&', 'command') }, { ALT: () => this.take('||', 'command') }]);
      this.SUBRULE(this.newlines);
      const right = this.SUBRULE1(this.pipeline);
      left = { kind: operator.image === '&&' ? 'and' : 'or', left, right, position: left.position };
    });
    return left;
  });

  private pipeline: () => Command = this.RULE('pipeline', () =>
    this.OR([
      { ALT: () => at(this.take('!', 'command'), { kind: 'not', body: this.SUBRULE(this.pipeline) }) },
      {
        ALT: () =>
          at(this.take('time', 'command'), { kind: 'time', body: this.OPTION(() => this.SUBRULE1(this.pipeline)) }),
      },
      { ALT: () => this.SUBRULE(this.stages) },
    ]),
  );

  private stages = this.RULE('stages', (): Command => {
    const stages = [this.SUBRULE(this.command)];
    this.MANY(() => {
      this.take('|', 'command');
      this.SUBRULE(this.newlines);
      const negation = this.OPTION(() => this.take('!', 'command'));
      const body = this.SUBRULE1(this.command);
      stages.push(negation ? at(negation, { kind: 'not', body }) : body);
    });
    return stages.length === 1 ? stages[0] : { kind: 'pipeline', stages, position: stages[0].position };
  });

  private command: () => Command = this.RULE('command', () =>
    this.OR([{ ALT: () => this.SUBRULE(this.simpleCommand) }, { ALT: () => this.SUBRULE(this.redirectedCompound) }]),
  );

  private compoundAlternatives = [
    () => this.SUBRULE(this.group),
    () => this.SUBRULE(this.subshell),
    () => this.SUBRULE(this.ifCommand),
    () => this.SUBRULE(this.whileLoop),
    () => this.SUBRULE(this.forLoop),
    () => this.SUBRULE(this.caseCommand),
    () => this.SUBRULE(this.testCommand),
    () => this.SUBRULE(this.arithmeticCommand),
    () => this.SUBRULE(this.scopedFunction),
    () => this.SUBRULE(this.namespace),
    () => this.SUBRULE(this.labelledLoop),
  ].map((ALT): { ALT: () => Command } => ({ ALT }));

  private redirectedCompound = this.RULE('redirectedCompound', (): Command => {
    const body: Command = this.OR(this.compoundAlternatives);
    const redirections: Redirection[] = [];
    this.MANY(() => redirections.push(this.SUBRULE(this.redirection)));
    return redirections.length === 0 ? body : { kind: 'redirected', body, redirections, position: body.position };
  });

  private redirection = this.RULE('redirection', (): Redirection => {
    const mode = this.ACTION(() => this.lexer.mode);
    const operator = this.take('Redirection');
    const redirection = this.ACTION(() => operator.payload.redirection);
    if (!this.RECORDING_PHASE && redirection.operator.endsWith('((')) return redirection;
    this.ACTION(() => (this.lexer.mode = 'plain'));
    const target = this.take('Word', mode);
    this.ACTION(() => {
      if (/^<<[-#]?$/.test(redirection.operator)) this.lexer.hereDocuments.expect(redirection, target.image);
      else redirection.target = target.payload.word;
    });
    return redirection;
  });

  private simpleCommand = this.RULE('simpleCommand', (): Command => {
    const first = this.start();
    const command: SimpleCommand = { kind: 'simple', assignments: [], words: [], redirections: [] };
    const alternatives = [
      {
        ALT: () => {
          const token = this.take('Word');
          this.ACTION(() => this.addWord(command, token.payload.word));
        },
      },
      {
        ALT: () => {
          const assignment = this.SUBRULE(this.assignment);
          this.ACTION(() => this.addAssignment(command, assignment));
        },
      },
      { ALT: () => command.redirections.push(this.SUBRULE(this.redirection)) },
    ];
    this.ACTION(() => Object.assign(this.lexer, { mode: 'prefix', expects: undefined }));
    this.AT_LEAST_ONE(() => this.OR(alternatives));
    const definition = this.OPTION({
      GATE: () => command.words.length === 1 && command.assignments.length + command.redirections.length === 0,
      DEF: () => this.SUBRULE(this.posixFunction, { ARGS: [first] }),
    });
    return definition ?? at(first, command);
  });

  /** Adds a word, and chooses how to read the next ones by the command's name. */
  private addWord({ words }: SimpleCommand, word: Word): void {
    const { lexer } = this;
    const text = bareText(word);
    const namesCommand = words.every((earlier) => /^(command|-p)$/.test(bareText(earlier) ?? ''));
    if (namesCommand) lexer.mode = text && (text === 'alias' || lexer.isDeclaration(text)) ? 'declaration' : 'argument';
    words.push(word);
    if (lexer.mode !== 'declaration') return;
    const options = words
      .map((one) => bareText(one) ?? '')
      .filter((one) => one.startsWith('-'))
      .join('');
    const holdsRecords = options.includes('C') || bareText(words[0]) === 'compound';
    lexer.expects = options.includes('T') ? 'body' : options.includes('a') && !holdsRecords ? 'words' : undefined;
  }

  private addAssignment({ words, assignments }: SimpleCommand, assignment: Assignment): void {
    if (words.some((word) => /^(enum$|-\w*T)/.test(bareText(word) ?? ''))) this.lexer.types.add(assignment.target.name);
    (words.length === 0 ? assignments : words).push(assignment);
  }

  private assignment = this.RULE('assignment', (): Assignment => {
    const mode = this.ACTION(() => this.lexer.mode);
    const token = this.start();
    const value = this.OR<Initializer>([
      { ALT: () => ({ kind: 'scalar', word: this.take('Assignment').payload?.word }) },
      { ALT: () => this.take('ListAssignment', 'initializer') && this.SUBRULE(this.initializer, { ARGS: [mode] }) },
    ]);
    return this.ACTION(() => ({ target: token.payload.target, append: token.payload.append, value }));
  });

  /** A parenthesised value, after which reading goes on in mode `after`. */
  private initializer: (after: Mode) => Initializer = this.RULE('initializer', (after: Mode) => {
    const expects = this.ACTION(() => this.lexer.expects);
    const value = this.OR<Initializer>([
      {
        ALT: () => this.open('CompoundStart', 'command') && { kind: 'compound', body: this.SUBRULE(this.optionalList) },
      },
      {
        ALT: () => {
          const items: ListItem[] = [];
          this.open('ListStart', 'element');
          this.MANY(() =>
            this.OR1([
              { ALT: () => items.push(this.SUBRULE(this.item)) },
              { ALT: () => this.take('newline') },
              { ALT: () => this.take(';') },
            ]),
          );
          return { kind: 'list', items };
        },
      },
    ]);
    this.close(')', after);
    this.ACTION(() => (this.lexer.expects = expects));
    return value;
  });

  private item = this.RULE('item', (): ListItem => {
    const token = this.start();
    const value = this.OR<Initializer>([
      { ALT: () => ({ kind: 'scalar', word: this.take('Word').payload?.word }) },
      { ALT: () => ({ kind: 'scalar', word: this.take('Item').payload?.word }) },
      { ALT: () => this.take('ListItem') && this.SUBRULE(this.initializer, { ARGS: ['element'] }) },
      { ALT: () => this.SUBRULE1(this.initializer, { ARGS: ['element'] }) },
    ]);
    return this.ACTION(() => ({
      selectors: token.payload.selectors ?? [],
      append: token.payload.append === true,
      indexed: token.payload.indexed === true,
      value,
    }));
  });

  private posixFunction = this.RULE('posixFunction', (name: Token): Command => {
    this.take('(', 'plain');
    this.take(')', 'command');
    this.SUBRULE(this.newlines);
    const body = this.SUBRULE(this.command);
    return this.ACTION(() => this.definition(name, name, body, { scoped: false, parameters: [] }));
  });

  private scopedFunction = this.RULE('scopedFunction', (): Command => {
    const keyword = this.take('function', 'plain');
    const name = this.take('Word', 'functionHead');
    const parameters: string[] = [];
    this.MANY(() => parameters.push(this.take('Word', undefined, 1).image));
    this.SUBRULE(this.newlines);
    this.ACTION(() => this.sees(T['{']) || this.reject(this.peek()));
    const body = this.SUBRULE(this.redirectedCompound);
    return this.ACTION(() => this.definition(keyword, name, body, { scoped: true, parameters }));
  });

  private definition(
    first: Token,
    name: Token,
    body: Command,
    head: { scoped: boolean; parameters: string[] },
  ): Command {
    // As in ksh93, the text runs up to and including the separator after the body.
    const next = this.peek();
    const end = next.tokenType === T.newline || next.tokenType === T[';'] ? next.startOffset + 1 : undefined;
    return at(first, { kind: 'function', name: this.nameOf(name), ...head, body, text: this.textSince(first, end) });
  }

  private namespace = this.RULE('namespaceBlock', (): Command => {
    const keyword = this.take('namespace', 'plain');
    const name = this.take('Word', 'keyword');
    this.SUBRULE(this.newlines);
    const body = this.SUBRULE(this.group);
    return this.ACTION(() => at(keyword, { kind: 'namespace', name: this.nameOf(name), body }));
  });

  private group = this.RULE('group', (): Command => {
    const brace = this.open('{', 'command');
    const body = this.SUBRULE(this.list);
    this.close('}', 'command');
    return at(brace, { kind: 'sequence', commands: [body] });
  });

  private subshell = this.RULE('subshell', (): Command => {
    const parenthesis = this.open('(', 'command');
    const body = this.SUBRULE(this.list);
    this.close(')', 'command');
    return at(parenthesis, { kind: 'subshell', body });
  });

  private ifCommand = this.RULE('ifCommand', (): Command => {
    const command = this.SUBRULE(this.branches, { ARGS: [this.open('if', 'command')] });
    this.close('fi', 'command');
    return command;
  });

  private branches: (keyword: Token) => Command = this.RULE('branches', (keyword: Token) => {
    const condition = this.SUBRULE(this.list);
    this.take('then', 'command');
    const consequent = this.SUBRULE1(this.list);
    const alternative = this.OPTION(() =>
      this.OR<Command>([
        { ALT: () => this.SUBRULE(this.branches, { ARGS: [this.take('elif', 'command')] }) },
        { ALT: () => this.take('else', 'command') && this.SUBRULE2(this.list) },
      ]),
    );
    return this.ACTION(() => at(keyword, { kind: 'if', condition, consequent, alternative }));
  });

  private whileLoop = this.RULE('whileLoop', (): Command => {
    const keyword = this.OR([
      { ALT: () => this.open('while', 'command') },
      { ALT: () => this.open('until', 'command') },
    ]);
    const condition = this.SUBRULE(this.list);
    return at(keyword, { kind: keyword.image as 'while', condition, body: this.SUBRULE(this.loopBody) });
  });

  private labelledLoop = this.RULE('labelledLoop', (): Command => {
    const label = this.take('Label', 'command');
    this.SUBRULE(this.newlines);
    const body = this.OR([{ ALT: () => this.SUBRULE(this.whileLoop) }, { ALT: () => this.SUBRULE(this.forLoop) }]);
    return at(label, { kind: 'labelled', label: label.image.slice(0, -1), body });
  });

  private loopBody = this.RULE('loopBody', (): Command => {
    return this.OR([
      {
        ALT: () => {
          this.take('do', 'command');
          const body = this.SUBRULE(this.list);
          this.close('done', 'command');
          return body;
        },
      },
      {
        ALT: () => {
          this.take('{', 'command');
          const body = this.SUBRULE1(this.list);
          this.close('}', 'command');
          return body;
        },
      },
    ]);
  });

  private forLoop = this.RULE('forLoop', (): Command => {
    const keyword = this.OR([{ ALT: () => this.open('for', 'loopHead') }, { ALT: () => this.open('select', 'plain') }]);
    const head = this.start();
    let words: Word[] | undefined;
    this.OR1([
      { ALT: () => this.take('LoopClauses', 'keyword') },
      {
        ALT: () => {
          this.take('Word', 'keyword');
          this.SUBRULE(this.newlines);
          this.OPTION(() => {
            words = [];
            this.take('in', 'plain');
            this.MANY(() => words?.push(this.take('Word', undefined, 1).payload?.word));
          });
        },
      },
    ]);
    this.OPTION1(() => this.take(';', 'command'));
    this.SUBRULE1(this.newlines);
    const body = this.SUBRULE(this.loopBody);
    return this.ACTION(() => {
      const { clauses } = head.payload;
      if (clauses) {
        const [start, condition = [], step = []] = clauses;
        return at(keyword, { kind: 'count', start, condition, step, body });
      }
      if (!isDottedName(head.image)) this.lexer.cursor.fail(`${head.image}: invalid variable name`, head.startOffset);
      return at(keyword, { kind: keyword.image as 'for', variable: head.image, words, body });
    });
  });

  private caseCommand = this.RULE('caseCommand', (): Command => {
    const keyword = this.open('case', 'plain');
    const subject = this.take('Word', 'keyword');
    const items: CaseItem[] = [];
    let terminated = true;
    this.SUBRULE(this.newlines);
    this.OR([{ ALT: () => this.take('in', 'casePattern') }, { ALT: () => this.take('{', 'casePattern') }]);
    this.SUBRULE1(this.newlines);
    this.MANY({
      GATE: () => terminated,
      DEF: () => {
        terminated = this.SUBRULE(this.caseItem, { ARGS: [items] });
      },
    });
    this.OR1([{ ALT: () => this.close('esac', 'command') }, { ALT: () => this.close('}', 'command') }]);
    return at(keyword, { kind: 'case', subject: subject.payload?.word, items });
  });

  /** Adds one item to `items`, and tells whether a terminator followed it. */
  private caseItem = this.RULE('caseItem', (items: CaseItem[]): boolean => {
    const patterns: Word[] = [];
    this.OPTION(() => this.take('(', 'plain'));
    this.AT_LEAST_ONE_SEP({ SEP: T['|'], DEF: () => patterns.push(this.take('Word', 'plain').payload?.word) });
    this.take(')', 'command');
    const body = this.SUBRULE(this.optionalList);
    const terminator = this.OPTION1(() =>
      this.OR([{ ALT: () => this.take(';;', 'casePattern') }, { ALT: () => this.take(';&', 'casePattern') }]),
    );
    this.SUBRULE(this.newlines);
    this.ACTION(() => items.push({ patterns, body, fallsThrough: terminator?.image === ';&' }));
    return terminator !== undefined;
  });

  private arithmeticCommand = this.RULE('arithmeticCommand', (): Command => {
    const token = this.take('Arithmetic', 'command');
    return at(token, { kind: 'arithmetic', expression: token.payload?.word });
  });

  private testCommand = this.RULE('testCommand', (): Command => {
    const bracket = this.open('[[', 'testStart');
    const condition = this.SUBRULE(this.testOr);
    this.close(']]', 'command');
    return at(bracket, { kind: 'condition', condition });
  });

  private testOr: () => Condition = this.RULE('testOr', (): Condition => {
    const left = this.SUBRULE(this.testAnd);
    const right = this.OPTION(() => this.take('||', 'testStart') && this.SUBRULE(this.testOr));
    return right ? { kind: 'or', left, right } : left;
  });

  private testAnd: () => Condition = this.RULE('testAnd', (): Condition => {
    this.SUBRULE(this.newlines);
    const left = this.SUBRULE(this.testPrimary);
    this.SUBRULE1(this.newlines);
    const right = this.OPTION(() => this.take('&&', 'testStart') && this.SUBRULE(this.testAnd));
    return right ? { kind: 'and', left, right } : left;
  });

  private testPrimary: () => Condition = this.RULE('testPrimary', () =>
    this.OR<Condition>([
      { ALT: () => this.take('!', 'testStart') && { kind: 'not', operand: this.SUBRULE(this.testPrimary) } },
      {
        ALT: () => {
          this.take('(', 'testStart');
          const inner = this.SUBRULE(this.testOr);
          this.take(')', 'testOperator');
          return inner;
        },
      },
      {
        ALT: () => {
          const operator = this.take('UnaryTest', 'plain').image;
          return { kind: 'unary', operator, operand: this.take('Word', 'testOperator').payload?.word };
        },
      },
      {
        ALT: () => {
          const left = this.take('Word', 'testOperator', 1).payload?.word;
          const comparison = this.OPTION((): Condition => {
            const operator = this.take('BinaryTest').image;
            this.ACTION(() => (this.lexer.mode = OPERAND_MODES[operator] ?? 'plain'));
            return { kind: 'binary', operator, left, right: this.take('Word', 'testOperator', 2).payload?.word };
          });
          return comparison ?? { kind: 'unary', operator: '-n', operand: left };
        },
      },
    ]),
  );
}
