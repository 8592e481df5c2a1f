// The instruction set. An instruction is five 32-bit words: the opcode, then the operands a, b, c and d.
//
// Core instructions are cases of the interpreter's switch. Services all have one shape, R[a] = service(b, c, d), so
// that a new one is a row here and a function in vm/services, and neither tier needs to know of it.
import { service, waiting } from './rows.ts';
import { TCL_SERVICES, type TclServiceName } from './tcl.ts';

export const INSTRUCTION_WIDTH = 5;

/**
 * dst: a register that is written. value: a register or, if negative, the constant ~n. variable, command, child: an
 * index into that table of the chunk. jump: the offset of an instruction. int: the number itself.
 */
export type OperandKind = 'dst' | 'value' | 'variable' | 'command' | 'child' | 'jump' | 'int';

export interface Row {
  readonly operands: readonly OperandKind[];
  readonly effect: string;
  /** The service may return steps, which run as a frame of their own and then give the result. */
  readonly suspends?: boolean;
}

/** Bits of the last operand of `Call` and `CallList`. */
export enum CallFlag {
  /** The status is being tested, so errexit is off in whatever is called. */
  Tested = 1,
  /** Nothing follows in this task, so a program can take its place. */
  Final = 2,
  /** The innermost Enter level is this command's own, so `exec` may keep its redirections. */
  Undoable = 4,
  /** Run by `command`, so that the error of a special builtin is only a failure. */
  Lenient = 8,
  /** A declaration with an assignment, whose error is as serious as that of any assignment. */
  Assigns = 16,
}

/** An enum, because only a switch on literal numbers becomes a jump table. */
export enum Op {
  Move,
  Jump,
  Loop,
  JumpIf,
  JumpUnless,
  JumpOk,
  JumpFail,
  JumpUntraced,
  Next,
  Return,
  GetStatus,
  SetStatus,
  SetTruth,
  Check,
  Ref,
  GetVar,
  GetNumber,
  SetVar,
  SetNumber,
  GetArg,
  Concat,
  NewList,
  Push,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Less,
  LessEqual,
  Equal,
  Not,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  Block,
  Closure,
  Call,
  CallList,
  TclGet,
  TclSet,
  Guard,
  Invoke,
  InvokeList,
  JumpUnlessStock,
}

const row = <const Operands extends OperandKind[]>(effect: string, ...operands: Operands) => ({ effect, operands });
const binary = (effect: string) => row(effect, 'dst', 'value', 'value');

const CORE = {
  Move: row('a = b', 'dst', 'value'),
  Jump: row('go to a', 'jump'),
  Loop: row('go back to a, giving way to signals and other tasks', 'jump'),
  JumpIf: row('go to a if b is true', 'jump', 'value'),
  JumpUnless: row('go to a if b is false', 'jump', 'value'),
  JumpOk: row('go to a if the status is 0', 'jump'),
  JumpFail: row('go to a if the status is not 0', 'jump'),
  JumpUntraced: row('go to a unless xtrace or a DEBUG trap is on', 'jump'),
  Next: row('b = item d of list c, and d += 1; at the end go to a', 'jump', 'dst', 'value', 'dst'),
  Return: row('leave the frame with result a', 'value'),
  GetStatus: row('a = the status', 'dst'),
  SetStatus: row('the status = a', 'value'),
  SetTruth: row('the status = 0 if a is true, else 1', 'value'),
  Check: row('run pending traps; unless a, act on a failure as errexit and ERR ask', 'int'),
  Ref: row('a = variable b itself', 'dst', 'variable'),
  GetVar: row('a = the value of variable b', 'dst', 'variable'),
  GetNumber: row('a = the value of variable b as a number', 'dst', 'variable'),
  SetVar: row('variable a = b', 'variable', 'value'),
  SetNumber: row('variable b = number c; a = the number that it then holds', 'dst', 'variable', 'value'),
  GetArg: row('a = positional parameter b', 'dst', 'int'),
  Concat: binary('a = b followed by c'),
  NewList: row('a = an empty list', 'dst'),
  Push: row('append the text of b to list a', 'value', 'value'),
  Add: binary('a = b + c'),
  Subtract: binary('a = b - c'),
  Multiply: binary('a = b * c'),
  Divide: row('a = b / c, in expression d', 'dst', 'value', 'value', 'value'),
  Remainder: row('a = b % c, in expression d', 'dst', 'value', 'value', 'value'),
  Less: binary('a = b < c'),
  LessEqual: binary('a = b <= c'),
  Equal: binary('a = b == c'),
  Not: row('a = !b', 'dst', 'value'),
  BitAnd: binary('a = b & c'),
  BitOr: binary('a = b | c'),
  BitXor: binary('a = b ^ c'),
  ShiftLeft: binary('a = b << c'),
  ShiftRight: binary('a = b >> c'),
  Block: row('a = the code at b, to be run in a frame of its own', 'dst', 'jump'),
  Closure: row('a = the routine of child b', 'dst', 'child'),
  Call: row('run command a with arguments b and flags c', 'command', 'value', 'int'),
  CallList: row('run the command that list a spells, with flags b', 'value', 'int'),
  TclGet: row('a = the value of variable b, by the rules of Tcl', 'dst', 'variable'),
  TclSet: row('variable b = c, by the rules of Tcl; a = what it then holds', 'dst', 'variable', 'value'),
  Guard: row('if guard c no longer holds: a = the result of its text, and go to b', 'dst', 'jump', 'int'),
  Invoke: row('a = the Tcl command in the d registers from c on, found through b', 'dst', 'command', 'dst', 'int'),
  InvokeList: row('a = the Tcl command that list c spells, found through b', 'dst', 'command', 'value'),
  JumpUnlessStock: row('go to a unless command b is the builtin that the compiler knows, untraced', 'jump', 'command'),
} satisfies Record<keyof typeof Op, Row>;

/** A row's position gives its number in .kbc files: append, never reorder. */
export const SERVICES = {
  Lookup: service(1, 'the variable that text b names'),
  Member: service(2, 'member c of variable b'),
  Element: service(2, 'element c of variable b'),
  IsAssociative: service(1, 'whether the subscripts of variable b are text'),
  Enclosing: service(0, 'the compound variable whose body is running'),
  Read: service(1, 'the value of variable b'),
  Peek: service(1, 'the value of variable b, or nothing if it is unset'),
  ReadNumber: service(1, 'the value of variable b as a number'),
  StoreNumber: service(2, 'variable b = number c; the number that it then holds'),
  Assign: service(2, 'variable b = c'),
  Append: service(2, 'variable b += c'),
  Initialize: waiting(3, 'variable b = list or compound body c; += if d'),
  EmptyInitializer: service(0, 'the initializer of name=()'),
  AddItem: service(3, 'append value d, under subscript c, to list initializer b'),
  AddArrayItem: service(3, 'likewise, where d is an indexed array'),
  AddAppendedItem: service(3, 'likewise, for [c]+=d'),
  AssignTemporary: service(3, 'variable b = c, exported, until Leave; += if d; whether it worked'),
  AssignLoop: service(3, 'variable b = c, untraced; if d, a nameref is pointed at c'),
  Local: service(3, 'declare variable b in this scope, with value c and the option d of typeset'),
  Declare: waiting(3, 'run declaration command b on operands c, the last with initializer d'),

  Special: service(2, 'special parameter b; if c, nothing where it is unset'),
  PeekArg: service(1, 'positional parameter b, or nothing if it is unset'),
  Arguments: service(0, 'the positional parameters'),
  Elements: service(1, 'the values of array b'),
  ElementRange: service(3, 'the values (if d, the subscripts) of array b in range c'),
  Pair: service(2, 'a list of b and c'),
  ElementSlice: service(3, 'd values of array b from subscript c on'),
  ArgumentSlice: service(2, 'c positional parameters from number b on'),
  Subscripts: service(1, 'the subscripts of array b'),
  NameOf: service(1, 'the full name of variable b'),
  NamesWithPrefix: service(1, 'the names that start with b'),
  AttributesOf: service(1, 'the type or attributes of variable b'),
  Count: service(1, 'how many elements array b has'),
  Length: service(1, 'the characters in text b, or the items in list b'),
  Missing: service(2, 'whether b is unset or, if c, empty'),
  FailUnset: service(3, 'raise the error of ${b?c}; d is the value'),
  Strip: service(3, 'b without pattern c, removed as operator d says'),
  Replacement: service(2, 'operator b with replacement text c'),
  Replace: service(3, 'b with pattern c changed by replacement d'),
  Substring: service(3, 'd characters of b from offset c on'),
  ChangeCase: service(3, 'b with the letters that match c changed as operator d says'),
  Join: service(2, 'list b as one text, separated as by subscript c'),
  Tilde: service(2, 'the directory that ~b stands for; c: a slash follows'),
  QuotePattern: service(1, 'a pattern that matches just text b'),
  QuoteReplacement: service(1, 'a replacement that gives just text b'),
  QuoteSubscript: service(1, 'text b, safe to stand in a subscript that is parsed later'),

  PushFields: service(2, 'split and glob c onto list b'),
  PushAll: service(2, 'append the items of c to list b'),
  BeginWord: service(1, 'a builder of fields for list b'),
  AddLiteral: service(2, 'add unquoted script text c to builder b'),
  AddQuoted: service(2, 'add quoted text or list c to builder b'),
  AddExpanded: service(2, 'add text or list c, which is split, to builder b'),
  EndWord: service(1, 'finish the last field of builder b'),

  AsInteger: service(1, 'b if it is a plain integer, else nothing'),
  IsNothing: service(1, 'whether b is nothing'),
  Evaluate: service(1, 'the value of b as an arithmetic expression'),
  Power: service(2, 'b ** c'),
  Negate: service(1, '-b'),
  CallMath: service(2, 'math function b of the numbers c'),
  PushValue: service(2, 'append c, as it is, to list b'),
  AmbiguousNumber: service(1, 'literal b, whose leading zero means octal under some options'),

  Matches: service(3, 'whether c matches pattern d as operator b asks, noting the match'),
  MatchesCase: service(2, 'whether b matches pattern c'),
  TestUnary: service(2, 'test operator b on c'),
  TestBinary: service(3, 'test operator b on c and d'),

  Enter: service(0, 'open a level of changes that Leave undoes'),
  Leave: service(0, 'undo the changes since Enter'),
  Redirect: waiting(3, 'apply operator b to descriptor c with target d; whether it worked'),
  FailSpecial: service(0, 'end the script, because a special builtin could not start'),
  Substitute: waiting(1, 'the output of block b, run in a subshell'),
  SubstituteShared: waiting(1, 'the output of block b, run in this shell'),
  SubstituteFile: waiting(1, 'the contents of file b'),
  SubstituteProcess: waiting(2, 'the name of a pipe to or from block b, as c says'),
  BeginAssignments: service(0, 'forget the status of the last command substitution'),
  EndAssignments: service(0, 'the status = that of the last command substitution, or 0'),
  Subshell: waiting(2, 'run block b in a subshell; c: tested'),
  BeginPipeline: service(2, 'a pipeline; b: tested; c: timed'),
  StartStage: waiting(2, 'start block c as a stage of pipeline b, and read from it until Leave'),
  EndPipeline: waiting(1, 'settle the status of pipeline b'),
  Background: waiting(3, 'start block b as a job with text c; d names its command if it is simple'),
  Coprocess: waiting(3, 'likewise, with pipes to its input and from its output'),
  DefineFunction: service(1, 'define the function of routine b'),
  EnterNamespace: waiting(2, 'run block c in namespace b'),
  Select: waiting(3, 'ask for one of the words c, into variable b; d: show the menu; whether input remains'),
  ScanLine: waiting(0, 'read a line into REPLY and the positional parameters; whether there was one'),
  StartTimer: service(0, 'the clocks now'),
  ReportTime: service(1, 'report the time since b, or that of the whole shell'),
  Trace: service(1, 'show arithmetic command b to xtrace and the DEBUG trap'),
  Fail: service(1, 'raise error b'),
  TestWords: service(3, 'set the status as `test c b d` would, unless a word needs a closer look; whether it has'),
  BracketWords: service(3, 'likewise, for `[ c b d ]`'),
  IsProgram: service(1, 'whether command b is neither a builtin nor a function'),
  HoldsWords: service(2, 'whether variable b is an indexed array of texts, or if c of nothing yet'),
  KeepRedirections: service(0, 'let those of the innermost Enter level stand, and close what they replaced'),
  TraceAside: service(0, 'have the next command traced to the standard error that its redirections replace'),
  QuoteRegex: service(1, 'what quoted text b means after `=~`'),
  ShowOnly: service(2, 'under `showme`, trace command b, if any, with words c; whether it has'),
} satisfies Record<string, Row>;

export const FIRST_SERVICE = 128;
/** Leaves room for the shell's services to grow. */
export const FIRST_TCL_SERVICE = 320;

export type ServiceName = keyof typeof SERVICES;
export type OpcodeName = keyof typeof CORE | ServiceName | TclServiceName;
export type OperandsOf<Name extends OpcodeName> = (typeof CORE &
  typeof SERVICES &
  typeof TCL_SERVICES)[Name]['operands'];

export interface Opcode extends Row {
  readonly name: OpcodeName;
  readonly number: number;
}

export const OPCODES: readonly Opcode[] = [
  ...Object.entries(CORE).map(([name, row]) => ({ ...row, name, number: Op[name as keyof typeof Op] })),
  ...Object.entries(SERVICES).map(([name, row], index) => ({ ...row, name, number: FIRST_SERVICE + index })),
  ...Object.entries(TCL_SERVICES).map(([name, row], index) => ({ ...row, name, number: FIRST_TCL_SERVICE + index })),
] as Opcode[];

export const OPCODE_BY_NAME = new Map(OPCODES.map((opcode) => [opcode.name, opcode]));

const OPCODE_BY_NUMBER: (Opcode | undefined)[] = [];
for (const opcode of OPCODES) OPCODE_BY_NUMBER[opcode.number] = opcode;

export function opcodeNumbered(number: number): Opcode | undefined {
  return OPCODE_BY_NUMBER[number];
}
