// The syntax of Tcl scripts and expressions. Offsets count from the start of the text that was parsed.

export type Part =
  | string
  | { readonly kind: 'variable'; readonly name: string; readonly index?: readonly Part[] }
  | { readonly kind: 'script'; readonly commands: readonly Command[] };

export interface Word {
  readonly parts: readonly Part[];
  /** It starts with `{*}`. */
  readonly expands: boolean;
  readonly line: number;
}

export interface Command {
  readonly words: readonly Word[];
  readonly text: string;
  readonly line: number;
}

export type Expression =
  | { readonly kind: 'literal'; readonly text: string }
  | { readonly kind: 'word'; readonly parts: readonly Part[] }
  | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'choice'; readonly test: Expression; readonly yes: Expression; readonly no: Expression };

/** The text of a word that has no substitutions. */
export function literalText({ parts }: Pick<Word, 'parts'>): string | undefined {
  return parts.length === 0 ? '' : parts.length === 1 && typeof parts[0] === 'string' ? parts[0] : undefined;
}

export class TclSyntaxError {
  constructor(
    readonly message: string,
    /** Where the fault is. */
    readonly offset: number,
    /** More text could mend it. */
    readonly incomplete = false,
    readonly errorCode = 'NONE',
  ) {}
}
