// Checks a chunk that came from a file. It knows operand kinds, not opcodes, so a new row is checked without new code.
import type { Chunk } from './chunk.ts';
import { BytecodeError, type Code, type Language } from './image.ts';
import { INSTRUCTION_WIDTH, Op, type OperandKind, opcodeNumbered } from './opcodes.ts';
import type { Region, TclInfo } from './tcl.ts';

/** No compiler needs more registers than operands, apart from a few that it reserves. */
const SPARE_REGISTERS = 1024;

export function check(condition: boolean, cause: string): asserts condition {
  if (!condition) throw new BytecodeError(`invalid bytecode: ${cause}`);
}

export function isIndex(value: number, length: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < length;
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

function startsInstruction(offset: number, { code }: Chunk): boolean {
  return isIndex(offset, code.length) && offset % INSTRUCTION_WIDTH === 0;
}

function inRange(kind: OperandKind | undefined, operand: number, chunk: Chunk): boolean {
  switch (kind) {
    case undefined:
      return operand === 0;
    case 'dst':
      return operand >= 0 && operand < chunk.registerCount;
    case 'value':
      return operand >= 0 ? operand < chunk.registerCount : ~operand < chunk.constants.length;
    case 'variable':
      return operand >= 0 && operand < chunk.variables.length;
    case 'command':
      return operand >= 0 && operand < chunk.commands.length;
    case 'child':
      return operand >= 0 && operand < chunk.children.length;
    case 'jump':
      return startsInstruction(operand, chunk);
    case 'int':
      return operand >= 0;
  }
}

function verifyInstructions(chunk: Chunk): void {
  const { code } = chunk;
  for (let pc = 0; pc < code.length; pc += INSTRUCTION_WIDTH) {
    const op = code[pc];
    const opcode = opcodeNumbered(op);
    if (opcode === undefined) check(false, `unknown opcode ${op} at ${pc}`);
    for (let index = 1; index < INSTRUCTION_WIDTH; index++) {
      if (!inRange(opcode.operands[index - 1], code[pc + index], chunk))
        check(false, `operand ${index} of ${opcode.name} at ${pc} is out of range`);
    }
    // Only Loop gives way, so nothing could stop code that went round without it.
    const jump = opcode.operands.indexOf('jump');
    if (jump >= 0 && op !== Op.Loop && op !== Op.Block) check(code[pc + 1 + jump] > pc, 'a jump goes backward');
    if (op === Op.Guard) check(code[pc + 3] < (chunk.tcl?.guards.length ?? 0), 'no such guard');
    if (op === Op.Invoke) check(code[pc + 3] + code[pc + 4] <= chunk.registerCount, 'too many words');
  }
  const last = code[code.length - INSTRUCTION_WIDTH];
  check(last === Op.Return || last === Op.Jump || last === Op.Loop, 'the code runs off its end');
}

function isSound(region: Region, chunk: Chunk): boolean {
  // An exception that could land in its own region might go round for ever, with no Loop to give way at.
  const follows = (offset: number): boolean => startsInstruction(offset, chunk) && offset >= region.end;
  switch (region.kind) {
    case 'loop':
      return [region.breakTarget, region.continueTarget].every((offset) => offset === -1 || follows(offset));
    case 'catch':
      return follows(region.target) && isIndex(region.register, chunk.registerCount);
    case 'command':
      return isText(region.text) && Number.isInteger(region.line);
    case 'script':
      return isText(region.note) && Number.isInteger(region.line);
    default:
      return false;
  }
}

function verifyTcl({ source, regions, guards }: TclInfo, chunk: Chunk): void {
  check(isText(source), 'invalid Tcl source');
  for (const region of regions) check(isSound(region, chunk), 'invalid region');
  for (const { text, commands } of guards)
    check(isText(text) && commands.every((index) => isIndex(index, chunk.commands.length)), 'invalid guard');
}

/** Its children are not its business: each has been verified already. */
export function verifyChunk(chunk: Chunk): void {
  const { code, registerCount, function: info } = chunk;
  check(registerCount > 0 && isIndex(registerCount, code.length + SPARE_REGISTERS), 'invalid count of registers');
  check(isTextList(chunk.variables) && isTextList(chunk.commands) && Array.isArray(chunk.loops), 'invalid table');
  for (const { breakTarget, continueTarget, depth } of chunk.loops) {
    const lands = startsInstruction(breakTarget, chunk) && startsInstruction(continueTarget, chunk);
    check(lands && isIndex(depth, code.length), 'invalid loop');
  }
  if (info !== undefined)
    check(isText(info.name) && isText(info.text) && isTextList(info.parameters), 'invalid function');
  if (chunk.tcl !== undefined) verifyTcl(chunk.tcl, chunk);
  verifyInstructions(chunk);
}

/** Each language has its own kind of frame, which counts on the chunk being one of its own. */
export function verifyLanguage({ whole, final, statements }: Code, language: Language): void {
  for (const chunk of [whole, final, ...statements.map((statement) => statement.chunk)])
    check(!chunk || (chunk.tcl !== undefined) === (language === 'tcl'), `the code is not ${language}`);
}
