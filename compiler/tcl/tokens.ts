import { createToken, type IToken, Lexer, type TokenType } from 'chevrotain';

const NAMES = [
  ...['word', 'expansion', 'text', 'variable', 'array', 'endOfArray', '[', ']', 'endOfCommand'],
  ...['literal', 'operand', 'function', '(', ')', ',', '?', ':', 'unary', 'binary'],
] as const;

export type TokenName = (typeof NAMES)[number];

export const T = Object.fromEntries(NAMES.map((name) => [name, createToken({ name, pattern: Lexer.NA })])) as Record<
  TokenName,
  TokenType
>;

/** The image of an `endOfCommand` is the whole command, and its line is the command's first. */
export interface Token extends IToken {
  readonly startLine: number;
}
