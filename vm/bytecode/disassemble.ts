// Lists compiled code, each run of instructions under the source line that it came from.
import { toText } from '../value.ts';
import type { Chunk, Constant } from './chunk.ts';
import type { Code } from './image.ts';
import { INSTRUCTION_WIDTH, type Opcode, type OperandKind, opcodeNumbered } from './opcodes.ts';

function showConstant(constant: Constant): string {
  if (constant === undefined) return 'nothing';
  return typeof constant === 'string' ? JSON.stringify(constant) : toText(constant);
}

const SHOW: Record<OperandKind, (operand: number, chunk: Chunk) => string> = {
  dst: (operand) => `r${operand}`,
  value: (operand, { constants }) => (operand >= 0 ? `r${operand}` : showConstant(constants[~operand])),
  variable: (operand, { variables }) => `$${variables[operand]}`,
  command: (operand, { commands }) => commands[operand],
  child: (operand, { children }) => `<${children[operand].function?.name ?? operand}>`,
  jump: (operand) => `@${operand / INSTRUCTION_WIDTH}`,
  int: (operand) => `${operand}`,
};

function* list(chunk: Chunk, title: string, source: readonly string[]): Generator<string> {
  const { code, lines } = chunk;
  yield `${title}: ${lines.length} instructions, ${chunk.registerCount} registers`;
  for (const [index, line] of lines.entries()) {
    if (line > 0 && line !== lines[index - 1]) yield `${`${line}`.padStart(5)} | ${source[line - 1] ?? ''}`;
    const pc = index * INSTRUCTION_WIDTH;
    const { name, operands } = opcodeNumbered(code[pc]) as Opcode;
    const shown = operands.map((kind, place) => SHOW[kind](code[pc + 1 + place], chunk));
    yield `${`@${index}`.padStart(13)}  ${name.padEnd(17)} ${shown.join(', ')}`.trimEnd();
  }
  yield '';
  for (const [index, child] of chunk.children.entries()) {
    if (child.tcl) yield* list(child, `${child.tcl.mode} ${index}`, child.tcl.source.split('\n'));
    else yield* list(child, `function ${child.function?.name ?? index}`, source);
  }
}

export function disassemble({ whole, statements }: Code, source: string): string {
  const lines = source.split('\n');
  const chunks = whole ? [whole] : statements.map(({ chunk }) => chunk);
  return chunks.flatMap((chunk) => [...list(chunk, whole ? 'script' : 'statement', lines)]).join('\n');
}
