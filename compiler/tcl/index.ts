// The Tcl compiler.
import type { Chunk } from '../../vm/bytecode/chunk.ts';
import { ScriptSyntaxError } from '../../vm/bytecode/compiler.ts';
import type { Region, TclInfo, TclMode } from '../../vm/bytecode/tcl.ts';
import { Label, type Operand } from '../emitter.ts';
import { generateExpression } from './expressions.ts';
import { INLINERS } from './inline.ts';
import { Lexer } from './lexer.ts';
import { parse } from './parser.ts';
import { type Part, TclSyntaxError } from './tree.ts';
import { Unit } from './unit.ts';

function compileScript(unit: Unit, text: string): Chunk {
  // Recursion can go on for ever with no loop, and a signal must still get through.
  if (unit.mode === 'body' || unit.mode === 'script') unit.out.emit('Check', 1);
  return unit.finish(text, unit.script(text, 1, unit.out.register()));
}

export function compile(text: string, mode: TclMode): Chunk {
  if (mode !== 'expression') return compileScript(new Unit(mode, INLINERS), text);
  // With no inlining the expression needs no guard, and so no command to fall back on.
  const plain = new Unit('statement', INLINERS);
  return plain.finish(text, generateExpression(plain, text, 1, plain.out.register()));
}

/** A main program with, as its children, the bodies of its procedures and the scripts of its namespaces. */
export function compileAhead(text: string): Chunk {
  const pending: Unit['scripts'] = [{ text, mode: 'main' }];
  const chunks: Chunk[] = [];
  for (const { text: source, mode } of pending) {
    const unit = new Unit(mode, INLINERS);
    const chunk = compileScript(unit, source);
    chunks.push({ ...chunk, tcl: { ...(chunk.tcl as TclInfo), mode } });
    for (const script of unit.scripts) pending.push(script);
  }
  return { ...chunks[0], children: chunks.slice(1) };
}

/**
 * In `subst`, a `break` ends the text, a `continue` gives nothing, and any other code but an error gives its result.
 */
function substitutePart(unit: Unit, parts: Part[], result: Operand, end: Label): void {
  const { out } = unit;
  const [completion, next, start] = [out.register(), new Label(), out.offset];
  out.emit('TclSucceeded', completion, unit.word({ parts }));
  unit.region<Extract<Region, { kind: 'catch' }>>(start, { kind: 'catch', target: out.offset, register: completion });
  const has = (code: number): Operand => out.value('TclHandles', completion, out.constant(code), unit.empty);
  const accepted = new Label();
  out.emit('JumpUnless', accepted, has(1));
  out.effect('TclResume', completion);
  out.place(accepted);
  out.emit('JumpIf', end, has(3));
  out.emit('JumpIf', next, has(4));
  out.emit('TclConcat', result, result, out.value('TclResultOf', completion), unit.empty);
  out.place(next);
}

export function substitution(text: string, kinds: number): Chunk {
  const unit = new Unit('statement', INLINERS);
  const { out } = unit;
  const [lexer, result, end] = [new Lexer(text, 1), out.value('Move', unit.empty), new Label()];
  try {
    for (let tokens = lexer.nextPart(kinds); tokens; tokens = lexer.nextPart(kinds)) {
      const parts = parse(tokens).parts();
      const [part] = parts;
      out.scoped(() => {
        if (typeof part !== 'string' && (part.kind === 'script' || part.index))
          substitutePart(unit, parts, result, end);
        else out.emit('TclConcat', result, result, unit.word({ parts }), unit.empty);
      });
    }
  } catch (error) {
    if (!(error instanceof TclSyntaxError)) throw error;
    unit.raise(error);
  }
  out.place(end);
  return unit.finish(text, result);
}

export function isComplete(text: string): boolean {
  const lexer = new Lexer(text, 1);
  try {
    while (lexer.nextCommand());
    return !/(^|[^\\])(\\\\)*\\\n$/.test(text);
  } catch (error) {
    if (!(error instanceof TclSyntaxError)) throw error;
    return !error.incomplete;
  }
}

/** Throws the first syntax error that lies outside all braces. */
export function checkSyntax(text: string): void {
  const lexer = new Lexer(text, 1);
  try {
    while (lexer.nextCommand());
  } catch (error) {
    if (!(error instanceof TclSyntaxError)) throw error;
    const before = text.slice(0, error.offset).split('\n');
    const position = { line: before.length, column: before[before.length - 1].length + 1 };
    throw new ScriptSyntaxError(error.message, position, text.split('\n')[position.line - 1]);
  }
}
