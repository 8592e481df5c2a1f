// Compiles a whole script ahead of time, noting what the parser took for granted about the shell.
import type { Chunk } from '../vm/bytecode/chunk.ts';
import { type ParseContext, ScriptSyntaxError } from '../vm/bytecode/compiler.ts';
import type { Code, Statement } from '../vm/bytecode/image.ts';
import { compiler, ksh, tcl } from './index.ts';

export const PRISTINE: ParseContext = { alias: () => undefined, isType: () => false, posix: () => false };

/** Whether the text parses once its own `alias name=value` commands are taken as run. */
function parsesWithOwnAliases(text: string): boolean {
  const aliases = new Map<string, string>();
  const commands = compiler.commands({ text }, { ...PRISTINE, alias: (name) => aliases.get(name) });
  try {
    while (commands.next()) {
      const { calls } = ksh().outline({ text: commands.lastText() }, PRISTINE);
      for (const operand of calls.flatMap(({ name, args }) => (name === 'alias' ? args : []))) {
        const definition = /^([^=]+)=(.*)$/s.exec(operand ?? '');
        if (definition) aliases.set(definition[1], definition[2]);
      }
    }
    return true;
  } catch (error) {
    if (error instanceof ScriptSyntaxError) return false;
    throw error;
  }
}

export function compileKsh(text: string): Code {
  const statements: Statement[] = [];
  const [aliases, types] = [new Map<string, number>(), new Map<string, number>()];
  let posix = -1;
  const recorder: ParseContext = {
    alias: (name) => void aliases.set(name, statements.length),
    isType: (name) => !types.set(name, statements.length),
    posix() {
      posix = statements.length;
      return false;
    },
  };
  const stream = compiler.commands({ text }, recorder);
  let whole: Chunk | undefined;
  let final: Chunk | undefined;
  try {
    for (let chunk = stream.next(), end = 0; chunk; chunk = stream.next()) {
      end += stream.lastText().length;
      statements.push({ chunk, end });
    }
    whole = compiler.script({ text }, PRISTINE);
    const again = compiler.commands({ text, final: true }, PRISTINE);
    for (let chunk = again.next(); chunk; chunk = again.next()) final = chunk;
  } catch (error) {
    if (!(error instanceof ScriptSyntaxError && parsesWithOwnAliases(text))) throw error;
  }
  return { whole, final, statements, assumptions: { aliases: [...aliases], types: [...types], posix } };
}

/**
 * Tcl raises a syntax error only when it gets there. One outside all braces is sure to be reached, so it is refused.
 */
export function compileTcl(text: string): Code {
  const { checkSyntax, compileAhead } = tcl();
  checkSyntax(text);
  const assumptions = { aliases: [], types: [], posix: -1 };
  return { whole: compileAhead(text), final: undefined, statements: [], assumptions };
}
