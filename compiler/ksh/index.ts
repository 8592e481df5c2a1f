// ksh93 source to bytecode. Importing this module loads Chevrotain.
import type { Chunk } from '../../vm/bytecode/chunk.ts';
import type { ChunkWithHoles, CommandStream, ParseContext, Source } from '../../vm/bytecode/compiler.ts';
import { compileCommand, compileWord } from './codegen/commands.ts';
import { markFor, openHoles } from './holes.ts';
import { type Outline, outlineOf } from './outline.ts';
import { Cursor } from './syntax/cursor.ts';
import { Lexer } from './syntax/lexer.ts';
import { Parser } from './syntax/parser.ts';

const parser = new Parser();

function lexerFor(source: Source, context: ParseContext): Lexer {
  return new Lexer(new Cursor(source), context, parser);
}

/** The parser and the generators recurse, so absurd nesting ends as a stack overflow. */
function guarded<Result>({ cursor }: Lexer, compile: () => Result): Result {
  try {
    return compile();
  } catch (error) {
    if (error instanceof RangeError) cursor.fail('commands are nested too deeply');
    throw error;
  }
}

export function commands(source: Source, context: ParseContext): CommandStream {
  const lexer = lexerFor(source, context);
  const { cursor } = lexer;
  let start = 0;
  return {
    next: () =>
      guarded(lexer, () => {
        lexer.forgetRead();
        start = cursor.at;
        const command = parser.nextCommand(lexer);
        return command && compileCommand(command, source.final === true && cursor.look(/\s*$/y) !== null);
      }),
    lastText: () => cursor.text.slice(start, cursor.at),
  };
}

export function script(source: Source, context: ParseContext): Chunk {
  const lexer = lexerFor(source, context);
  return guarded(lexer, () => compileCommand(parser.whole(lexer)));
}

export function template(text: string, context: ParseContext): Chunk {
  const lexer = lexerFor({ text }, context);
  return guarded(lexer, () => compileWord(lexer.template()));
}

/** A script with a hole for a value between each two pieces of text. */
export function withHoles(pieces: readonly string[], context: ParseContext): ChunkWithHoles {
  const text = pieces.reduce((head, piece, index) => head + markFor(index - 1) + piece);
  const lexer = lexerFor({ text }, context);
  return guarded(lexer, () => {
    const tree = parser.whole(lexer);
    return { ...openHoles(tree), chunk: compileCommand(tree) };
  });
}

export function outline(source: Source, context: ParseContext): Outline {
  const lexer = lexerFor(source, context);
  return guarded(lexer, () => outlineOf(parser.whole(lexer)));
}
