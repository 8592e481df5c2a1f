// The terminals of the grammar. Our own lexer makes them, so none has a pattern.
import { createToken, type IToken, Lexer, type TokenType } from 'chevrotain';
import type { Position } from '../../../vm/bytecode/compiler.ts';
import { KEYWORD_SPELLINGS } from '../../../vm/text/keywords.ts';
import type { Redirection, Reference, Word } from './tree.ts';

const OPERATOR_SPELLINGS = ['&&', '||', ';;', ';&', '|&', ';', '&', '|', '(', ')', 'newline'] as const;
const CLASSES = [
  'Word',
  'Redirection',
  /** `name=word` */
  'Assignment',
  /** `name=`, before a parenthesis */
  'ListAssignment',
  /** `[subscript]=word` in a list */
  'Item',
  /** `[subscript]=`, before a parenthesis */
  'ListItem',
  /** `name:`, before a loop */
  'Label',
  'ListStart',
  'CompoundStart',
  'Arithmetic',
  'LoopClauses',
  'UnaryTest',
  'BinaryTest',
] as const;

export type TokenName = (typeof KEYWORD_SPELLINGS | typeof OPERATOR_SPELLINGS | typeof CLASSES)[number];

export const T = Object.fromEntries(
  [...KEYWORD_SPELLINGS, ...OPERATOR_SPELLINGS, ...CLASSES].map((name) => [
    name,
    createToken({ name, pattern: Lexer.NA }),
  ]),
) as Record<TokenName, TokenType>;

export const KEYWORDS: ReadonlySet<string> = new Set(KEYWORD_SPELLINGS);

export interface Payload {
  word: Word;
  clauses: Word[];
  redirection: Redirection;
  target: Reference;
  selectors: Reference['selectors'];
  append: boolean;
  indexed: boolean;
}

export interface Token extends IToken {
  position: Position;
  /** The offset after it. */
  end: number;
  /** Only the fields that suit the token's class are there. */
  payload: Payload;
}
