// The syntax tree of ksh93. It lives only between the parser and the code generator.
import type { Position } from '../../../vm/bytecode/compiler.ts';

export type Word = Part[];

export type Part = Text | Tilde | Parameter | CommandSubstitution | ArithmeticExpansion | ProcessSubstitution;

export interface Text {
  kind: 'text';
  text: string;
  quoted: boolean;
  /** A letter, digit, `<` or `>` after a backslash, which a pattern reads as a class, back-reference or word edge. */
  escaped?: boolean;
}

export interface Tilde {
  kind: 'tilde';
  user: string;
  beforeSlash: boolean;
}

export interface CommandSubstitution {
  kind: 'command';
  body: Command;
  /** `${ ...; }`, which runs in the current shell. */
  shared: boolean;
  quoted: boolean;
}

export interface ArithmeticExpansion {
  kind: 'arithmetic';
  expression: Word;
  quoted: boolean;
}

export interface ProcessSubstitution {
  kind: 'process';
  direction: '<' | '>';
  body: Command;
}

/** `name`, `name[subscript]`, `name.member`, `name.[any member]` and any chain of those. */
export interface Reference {
  name: string;
  selectors: ({ member: string } | { subscript: Word; namesMember?: boolean })[];
}

export type Subject =
  | { kind: 'variable'; reference: Reference }
  | { kind: 'positional'; index: number }
  | { kind: 'special'; name: string }
  | { kind: 'arguments'; joiner: Joiner }
  | { kind: 'elements'; reference: Reference; joiner: Joiner; range?: [Word, Word] }
  | { kind: 'names'; prefix: string; joiner: Joiner };

export type Joiner = '@' | '*';

export type Modifier =
  | { kind: 'default'; operator: '-' | '=' | '?' | '+'; orEmpty: boolean; word: Word }
  | { kind: 'strip'; operator: string; pattern: Word }
  | { kind: 'case'; operator: string; pattern: Word }
  | { kind: 'replace'; operator: string; pattern: Word; replacement: Word }
  | { kind: 'slice'; offset: Word; length?: Word }
  | { kind: 'invalid' };

export interface Parameter {
  kind: 'parameter';
  subject: Subject;
  /** `#` asks for the length, `!` for the name or subscripts, `@` for the type. */
  query?: '#' | '!' | '@';
  modifier?: Modifier;
  /** As written, for messages. */
  source: string;
  quoted: boolean;
}

export type Initializer =
  { kind: 'scalar'; word: Word } | { kind: 'list'; items: ListItem[] } | { kind: 'compound'; body: Command };

export interface ListItem {
  /** Empty for an item that takes the next index. */
  selectors: Reference['selectors'];
  indexed: boolean;
  append: boolean;
  value: Initializer;
}

export interface Assignment {
  target: Reference;
  append: boolean;
  value: Initializer;
}

export interface Redirection {
  operator: string;
  /** A number, or the name in `{name}>`. Absent: the operator's own. */
  descriptor?: number | string;
  /** For a here-document, its body, which is filled in at the end of the line. */
  target: Word;
}

export type Condition =
  | { kind: 'and' | 'or'; left: Condition; right: Condition }
  | { kind: 'not'; operand: Condition }
  | { kind: 'unary'; operator: string; operand: Word }
  | { kind: 'binary'; operator: string; left: Word; right: Word };

export interface CaseItem {
  patterns: Word[];
  body: Command;
  fallsThrough: boolean;
}

export interface SimpleCommand {
  kind: 'simple';
  assignments: Assignment[];
  /** Only a declaration command, such as `typeset`, has assignments among its words. */
  words: (Word | Assignment)[];
  redirections: Redirection[];
  /** It follows a spare semicolon, so under `showme` it is shown and not run. */
  shown?: boolean;
}

export type CommandBody =
  | SimpleCommand
  | { kind: 'sequence'; commands: Command[] }
  | { kind: 'and' | 'or'; left: Command; right: Command }
  | { kind: 'not'; body: Command }
  | { kind: 'time'; body?: Command }
  | { kind: 'pipeline'; stages: Command[] }
  | { kind: 'background' | 'coprocess'; body: Command; text: string }
  | { kind: 'redirected'; body: Command; redirections: Redirection[] }
  | { kind: 'labelled'; label: string; body: Command }
  | { kind: 'subshell'; body: Command }
  | { kind: 'if'; condition: Command; consequent: Command; alternative?: Command }
  | { kind: 'while' | 'until'; condition: Command; body: Command }
  | { kind: 'for' | 'select'; variable: string; words?: Word[]; body: Command }
  | { kind: 'count'; start: Word; condition: Word; step: Word; body: Command }
  | { kind: 'case'; subject: Word; items: CaseItem[] }
  | { kind: 'arithmetic'; expression: Word }
  | { kind: 'condition'; condition: Condition }
  | { kind: 'function'; name: string; scoped: boolean; parameters: string[]; body: Command; text: string }
  | { kind: 'namespace'; name: string; body: Command };

export type Command = CommandBody & { position: Position };

export type CommandOf<Kind extends Command['kind']> = Command & { kind: Kind };

export function markShown(command: Command): void {
  if (command.kind === 'simple') command.shown = true;
  else if (command.kind === 'pipeline') command.stages.forEach(markShown);
  else if (command.kind === 'and' || command.kind === 'or') markShown(command.left);
}

/** The text of a word that has no expansion in it. */
export function literalText(word: Word): string | undefined {
  let text = '';
  for (const part of word) {
    if (part.kind !== 'text') return undefined;
    text += part.text;
  }
  return text;
}

/** The text of a word that has no quotes in it either. */
export function bareText(word: Word | Assignment | undefined): string | undefined {
  const part = Array.isArray(word) && word.length === 1 ? word[0] : undefined;
  return part?.kind === 'text' && !part.quoted ? part.text : undefined;
}
