// Finds out whether a procedure, with all that it calls, does nothing but work out a result from its arguments.
import { INSTRUCTION_WIDTH, Op, type OpcodeName } from '../../bytecode/opcodes.ts';
import type { Routine } from '../../tasks/routine.ts';
import { type Flow, flowOf, type Instruction } from '../../tier/flow.ts';
import type { Scalar } from '../../value.ts';
import type { Interp } from '../interp.ts';
import type { Command, Namespace } from '../namespace.ts';
import type { Procedure } from '../procedure.ts';

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** Each takes a local, which the `Ref` just before it names. The first kind can take an element instead. */
const ON_A_PLACE = ['TclIncrement', 'TclAppend', 'TclAppendItem', 'TclExists'] as const;
export const ON_A_LOCAL = [...ON_A_PLACE, 'TclSetItem', 'TclSetEntry', 'TclIncrementEntry', 'TclEdit'] as const;

const HARMLESS_OPCODES = words(`
  Move Jump Loop JumpIf JumpUnless Next Return Ref NewList Check Guard TclGet TclSet Invoke
  TclConcat TclExpand TclList TclPush TclItems TclRounds TclLength TclIndex TclCharacterCount TclCharacter TclDictGet
  TclMatches TclRaise TclComplete TclTest TclNumeric TclUnary TclBinary TclAdd TclSubtract TclMultiply TclDivide
  TclRemainder TclLess TclLessEqual TclEqual TclSameText TclBitAnd TclBitOr TclBitXor TclShiftLeft TclShiftRight
  TclEntries TclHasKey TclItem
`) as ReadonlySet<OpcodeName>;

/** `error` and `throw` only raise, and `lsort -command` only gives work to be done: either ends the attempt. */
const HARMLESS_COMMANDS = words(`
  concat error format join lindex linsert list llength lrange lrepeat lreplace lreverse lsearch lsort split throw
`);

const HARMLESS_SUBCOMMANDS = new Map([
  ['dict', words('create exists get keys merge remove replace size values')],
  [
    'string',
    words(`
      cat compare equal first index last length map match range repeat replace reverse
      tolower totitle toupper trim trimleft trimright
    `),
  ],
]);

/** What is too large to be worth trying. */
const MOST_INSTRUCTIONS = 1500;

/** `args` has the arguments that are constants. With more of them, `scan` and `string is` would set variables. */
function isHarmless({ builtin = '', space }: Command, args: readonly (Scalar | undefined)[]): boolean {
  if (space.fullName === '::tcl::mathfunc') return builtin !== '' && !builtin.endsWith('rand');
  if (space.parent !== undefined) return false;
  if (builtin === 'scan') return args.length === 2;
  if (builtin === 'string' && args[0] === 'is') return args.length <= 4;
  return HARMLESS_COMMANDS.has(builtin) || HARMLESS_SUBCOMMANDS.get(builtin)?.has(args[0] as string) === true;
}

/** A command that the code calls. The analysis holds for as long as each name means the same. */
export interface Callee {
  readonly name: string;
  readonly from: Namespace;
  readonly command: Command;
  readonly builtin: string | undefined;
  /** Its index among the bodies, if it is a procedure. */
  readonly body: number | undefined;
}

export interface Body {
  readonly procedure: Procedure;
  readonly space: Namespace;
  readonly routine: Routine;
  /** By the offset of the call. */
  readonly callees: Map<number, Callee>;
}

/** The constant that a word of the call at `pc` is. A word that is chosen by a test has a jump to just after it. */
function constantIn({ chunk }: Routine, flow: Flow, register: number, pc: number): Scalar | undefined {
  const move = flow.instructions.findLast((one) => one.pc < pc && one.writes === register);
  if (move?.opcode.number !== Op.Move || move.operands[1] >= 0) return undefined;
  const isChosen = flow.instructions.some(
    (one) => one.pc < move.pc && (one.jump ?? 0) > move.pc && (one.jump ?? 0) <= pc,
  );
  return isChosen ? undefined : chunk.constants[~move.operands[1]];
}

class Analysis {
  readonly bodies: Body[] = [];
  private size = 0;

  constructor(private readonly interp: Interp) {}

  /** Gives the index of the procedure's body, or nothing if it may have an effect. */
  add(procedure: Procedure, space: Namespace): number | undefined {
    const known = this.bodies.findIndex((body) => body.procedure === procedure && body.space === space);
    if (known >= 0) return known;
    const routine = procedure.compiled(this.interp);
    const { chunk } = routine;
    this.size += chunk.lines.length;
    const isPlain = !procedure.variadic && chunk.variables.every((name) => !name.includes('::'));
    if (!isPlain || this.size > MOST_INSTRUCTIONS || this.interp.runtime.mayBeStale(routine)) return undefined;
    const flow = flowOf(chunk);
    const body: Body = { procedure, space, routine, callees: new Map() };
    const index = this.bodies.push(body) - 1;
    const calls = flow.instructions.filter(({ opcode }) => opcode.number === Op.Invoke);
    const passes = flow.instructions.every((one) => this.isLocal(routine, flow, one));
    return passes && calls.every((call) => this.addCall(body, flow, call, space)) ? index : undefined;
  }

  private isLocal({ chunk }: Routine, flow: Flow, { opcode, operands, pc }: Instruction): boolean {
    if (!(ON_A_LOCAL as readonly string[]).includes(opcode.name)) return HARMLESS_OPCODES.has(opcode.name);
    const before = flow.at(pc - INSTRUCTION_WIDTH);
    const hasElement =
      (ON_A_PLACE as readonly string[]).includes(opcode.name) &&
      (operands[2] >= 0 || chunk.constants[~operands[2]] !== undefined);
    return before?.opcode.number === Op.Ref && before.writes === operands[1] && !hasElement;
  }

  private addCall({ routine, callees }: Body, flow: Flow, { pc, reads }: Instruction, from: Namespace): boolean {
    const [name, ...args] = reads.map((register) => constantIn(routine, flow, register, pc));
    const command = typeof name === 'string' ? this.interp.findCommand(name, from) : undefined;
    if (command === undefined || command.watches.length + command.origin.watches.length > 0) return false;
    const { procedure, space } = command.origin;
    const body = procedure?.accepts(args.length) ? this.add(procedure, space) : undefined;
    callees.set(pc, { name: name as string, from, command, builtin: command.builtin, body });
    return body !== undefined || isHarmless(command, args);
  }
}

/** The body of the procedure and then those that it calls, if none of them can have an effect. */
export function pureBodies(interp: Interp, procedure: Procedure, space: Namespace): Body[] | undefined {
  const analysis = new Analysis(interp);
  return analysis.add(procedure, space) === undefined ? undefined : analysis.bodies;
}

export function stillHolds(interp: Interp, bodies: readonly Body[]): boolean {
  const isSame = ({ name, from, command, builtin, body }: Callee): boolean =>
    interp.findCommand(name, from) === command &&
    command.builtin === builtin &&
    command.watches.length + command.origin.watches.length === 0 &&
    (body === undefined ||
      (command.origin.procedure === bodies[body].procedure && command.origin.space === bodies[body].space));
  return bodies.every(
    ({ routine, callees }) => !interp.runtime.mayBeStale(routine) && [...callees.values()].every(isSame),
  );
}
