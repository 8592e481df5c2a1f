// Writes the page of the instruction set from the opcode table.
import { join } from 'node:path';
import { root } from './project.js';

export const INSTRUCTION_PAGE = join(root, 'docs', 'instructions.md');

const INTRODUCTION = `# The instruction set

\`npm run docs\` writes this page from the opcode table. An instruction is five 32-bit words: the opcode, then the operands
a, b, c and d. One that is not used is 0. \`kornc --disassemble\` lists those of a script, and [kbc.md](kbc.md) says how
they are stored.

| Kind of operand | Meaning | Listed as |
|---|---|---|
| dst | A register that is written | \`r1\` |
| value | A register or, if negative, the constant numbered -1 - n | \`r1\`, \`"text"\`, \`42\`, \`nothing\` |
| variable, command, child | An index into that table of the chunk | \`$name\`, \`name\`, \`<name>\` |
| jump | The offset of an instruction, in words | \`@3\`, counting instructions |
| int | The number itself | \`0\` |

A *service* puts its result in register a, and its other operands are values. One that *waits* may suspend its task.
`;

/** An effect is plain text, whose operators Markdown must leave alone. */
const plain = (text) => text.replace(/[|*<~$]/g, '\\$&');

function section(title, heading, opcodes, describe) {
  const rows = opcodes.map((one) => `| ${one.number} | \`${one.name}\` | ${describe(one)} | ${plain(one.effect)} |\n`);
  return `\n## ${title}\n\n| Opcode | Name | Operands | ${heading} |\n|---|---|---|---|\n${rows.join('')}`;
}

/** Takes the exports of vm/bytecode/opcodes.ts. */
export function instructionPage({ OPCODES, FIRST_SERVICE, FIRST_TCL_SERVICE }) {
  const between = (first, end) => OPCODES.filter(({ number }) => number >= first && number < end);
  const kinds = ({ operands }) => operands.join(', ');
  const letters = ({ operands, suspends }) =>
    [...'abcd'.slice(0, operands.length)].join(', ') + (suspends ? '; waits' : '');
  return [
    INTRODUCTION,
    section('Core instructions', 'Effect', between(0, FIRST_SERVICE), kinds),
    section("The shell's services", 'Result or effect', between(FIRST_SERVICE, FIRST_TCL_SERVICE), letters),
    section("Tcl's services", 'Result or effect', between(FIRST_TCL_SERVICE, Infinity), letters),
  ].join('');
}
