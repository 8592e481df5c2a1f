// The JavaScript that stands for each instruction: the usual case in line, and a call for everything else.
//
// A template sees only the names and numbers that `Site` gives it, so no text of the script can get into the source.
// The code may use `task`, `frame`, `slots`, `fuel`, the names in `SURROUNDINGS`, and the scratch variables v and t.
import type { Op, OpcodeName } from '../bytecode/opcodes.ts';
import { TO_STATUS } from '../tasks/frame.ts';
import { Flag } from '../variables/variable.ts';

/**
 * Why a translated function has returned, as it leaves that in the frame's `destination`. Any other value there means
 * that it returns work, whose result goes to that destination.
 */
export enum Exit {
  /** It has come to code that it does not hold. */
  Outside = -3,
  /** It returns the frame's result. */
  Return = -4,
  Loop = -5,
  /** It returns whether the command's status is tested, or a success. */
  Check = -6,
  /** The next instruction is the interpreter's. */
  Interpret = -7,
}

export interface Site {
  /** The operands: an expression for a register, constant, variable or command, and else the number. */
  readonly a: string;
  readonly b: string;
  readonly c: string;
  readonly d: string;
  /** The number of register a, for a result that arrives later. */
  readonly destination: number;
  /** The registers of the words of an `Invoke`. */
  readonly words: readonly string[];
  /** An expression: tells the frame which instruction is running. It must precede anything that can throw. */
  readonly here: string;
  /** An expression: the call of the instruction's service. */
  readonly service: string;
  /** Statements: go to the instruction's target. */
  jump(): string;
  /** Statements: return, with the frame ready to go on at the next instruction, at the target, or at this one. */
  exit(why: number, value?: string): string;
  exitToTarget(why: Exit): string;
  leave(): string;
}

export type Template = (site: Site) => string;

const isLiteral = (operand: string): boolean => /^\(?-?\d/.test(operand);
const all = (test: (operand: string) => string, ...operands: string[]): string =>
  operands.map((operand) => (isLiteral(operand) ? 'true' : test(operand))).join(' && ');
const numbers = (...operands: string[]): string => all((operand) => `typeof ${operand} === "number"`, ...operands);
const words32 = (...operands: string[]): string =>
  operands.map((operand) => `${numbers(operand)} && (${operand} | 0) === ${operand}`).join(' && ');
const natural = ({ b, c }: Site): string => `${numbers(b, c)} && ${b} >= 0 && ${c} > 0`;
const text = (operand: string): string => `(typeof ${operand} === "string" ? ${operand} : toText(${operand}))`;
const truth = (operand: string): string => `(typeof ${operand} === "object" ? isTrue(${operand}) : ${operand})`;
const SAFE = `t <= ${Number.MAX_SAFE_INTEGER} && t >= ${Number.MIN_SAFE_INTEGER}`;

/** `a = quick` if `usual` holds, and else `a = general`. */
const either = (site: Site, usual: string, quick: string, general = site.service): string =>
  `if (${usual}) ${site.a} = ${quick}; else { ${site.here}; ${site.a} = ${general}; }`;

/** The shell's instructions name a function of `arithmetic` for the general case. Those of Tcl are services. */
const generally = ({ b, c, d, service }: Site, name?: string): string =>
  name === undefined ? service : `arithmetic.${name}(${b}, ${c}, ${d})`;

/** Adding 0 turns -0, which no integer is, into 0. */
const exact =
  (operator: string, name?: string): Template =>
  (site) => {
    const usual = `${numbers(site.b, site.c)} && (t = ${site.b} ${operator} ${site.c}, ${SAFE})`;
    return either(site, usual, operator === '*' ? 't + 0' : 't', generally(site, name));
  };

/** NaN for what is no number yet, which then takes the general way. */
const float = (operand: string): string =>
  isLiteral(operand)
    ? operand
    : `(typeof ${operand} === "number" ? ${operand} : ${operand} instanceof Real ? ${operand}.value : NaN)`;

/** Tcl's floats are done in line too, so that V8 need not box those that only the next instruction uses. */
const withFloats =
  (operator: string, onIntegers: Template, result = 'frame.real(t)'): Template =>
  (site) => {
    const calculated = `(t = ${float(site.b)} ${operator} ${float(site.c)}) === t`;
    return `if (${numbers(site.b, site.c)}) { ${onIntegers(site)} } else { ${either(site, calculated, result)} }`;
  };

const comparison =
  (operator: string, name?: string): Template =>
  (site) =>
    either(site, numbers(site.b, site.c), `${site.b} ${operator} ${site.c} ? 1 : 0`, `+${generally(site, name)}`);

/** Checksums live in unsigned words. A mask that is one gives one, whatever it is applied to. */
const bitwise =
  (operator: string, name?: string): Template =>
  (site) => {
    const { a, b, c } = site;
    const unsigned = `${numbers(b, c)} && (${b} >>> 0 === ${b} ${operator === '&' ? '||' : '&&'} ${c} >>> 0 === ${c})`;
    const wider = either(site, unsigned, `(${b} ${operator} ${c}) >>> 0`, generally(site, name));
    return `if (${words32(b, c)}) ${a} = ${b} ${operator} ${c}; else ${wider}`;
  };

const quotient =
  (name?: string): Template =>
  (site) =>
    either(site, natural(site), `(${site.b} - ${site.b} % ${site.c}) / ${site.c}`, generally(site, name));

const remainder =
  (name?: string): Template =>
  (site) =>
    either(site, natural(site), `${site.b} % ${site.c}`, generally(site, name));

const shiftable = ({ b, c }: Site): string => `${numbers(b, c)} && ${c} >= 0 && ${c} < 32`;
const powerOfTwo = (count: string): string => `((1 << ${count}) >>> 0)`;
const shiftLeft =
  (name?: string): Template =>
  (site) =>
    either(site, `${shiftable(site)} && (t = ${site.b} * ${powerOfTwo(site.c)}, ${SAFE})`, 't', generally(site, name));
const shiftRight =
  (name?: string): Template =>
  (site) => {
    const { b, c } = site;
    const shifted = `(${b} | 0) === ${b} ? ${b} >> ${c} : Math.floor(${b} / ${powerOfTwo(c)})`;
    return either(site, shiftable(site), shifted, generally(site, name));
  };

const PLAIN_READ = `(t = v.value) !== undefined && (v.flags & ${Flag.IndirectRead}) === 0`;
const PLAIN_WRITE = `(v.flags & ${Flag.IndirectWrite}) === 0 && v.stamp >= versions.epoch`;
const shellWrite = (value: string): string =>
  `((v.flags & ${Flag.IndirectWrite}) === 0 || fitsInteger(v.flags, ${value})) && v.stamp >= versions.epoch && !task.watchesWrites`;

const ATTENTION = 'task.attention || caughtSignals[0] !== 0';
const TESTED = '(frame.tested ? 1 : 0)';

const command = ({ here, exit }: Site, outcome: string): string =>
  `${here}; t = ${outcome}; if (typeof t === "number") task.status = t; else { ${exit(TO_STATUS, 't')} }`;

const invocation = ({ a, destination, here, exit }: Site, outcome: string): string =>
  `${here}; t = ${outcome}; if (typeof t === "object" && isWork(t)) { ${exit(destination, 't')} } ${a} = t;`;

export const SERVICE: Template = ({ a, here, service }) => `${here}; ${a} = ${service};`;
export const SUSPENDING_SERVICE: Template = (site) => invocation(site, site.service);

/** Every core instruction has a template. A service needs one only if it is worth doing in line. */
export const TEMPLATES: Record<keyof typeof Op, Template> & { [Name in OpcodeName]?: Template } = {
  Move: ({ a, b }) => `${a} = ${b};`,
  Jump: ({ jump }) => jump(),
  Loop: ({ jump, exitToTarget }) => `if (--fuel < 0 || ${ATTENTION}) { ${exitToTarget(Exit.Loop)} } ${jump()}`,
  JumpIf: ({ b, jump }) => `if (${truth(b)}) { ${jump()} }`,
  JumpUnless: ({ b, jump }) => `if (!${truth(b)}) { ${jump()} }`,
  JumpOk: ({ jump }) => `if (task.status === 0) { ${jump()} }`,
  JumpFail: ({ jump }) => `if (task.status !== 0) { ${jump()} }`,
  JumpUntraced: ({ jump, leave }) => `if (task.tracing) { ${leave()} } ${jump()}`,
  JumpUnlessStock: ({ b, jump }) => `if (!isStock(task, ${b})) { ${jump()} }`,
  Next: ({ b, c, d, jump }) => `t = ${d}++; if (t < ${c}.length) ${b} = ${c}[t]; else { ${jump()} }`,
  Return: ({ a, exit }) => exit(Exit.Return, a),

  GetStatus: ({ a }) => `${a} = task.status;`,
  SetStatus: ({ a }) => `task.status = ${a};`,
  SetTruth: ({ a }) => `task.status = ${truth(a)} ? 0 : 1;`,
  Check: ({ a, exit }) =>
    `t = ${a === '0' ? 'task.status === 0 || frame.tested' : 'true'}; if (!t || ${ATTENTION}) { ${exit(Exit.Check, 't')} }`,

  Ref: ({ a, b }) => `${a} = ${b};`,
  GetVar: (site) => `v = ${site.b}; ${either(site, PLAIN_READ, 't', 'readOrEmpty(task, v)')}`,
  GetNumber: (site) =>
    `v = ${site.b}; ${either(site, `typeof (t = v.value) === "number" && (v.flags & ${Flag.Hooked}) === 0`, 't', 'readNumber(task, v)')}`,
  SetVar: ({ a, b, here }) =>
    `v = ${a}; if (${shellWrite(b)}) v.value = ${b}; else { ${here}; assignTraced(task, v, ${b}); }`,
  SetNumber: (site) =>
    `v = ${site.b}; ${either(site, shellWrite(site.c), `v.value = ${site.c}`, `storeNumber(task, v, ${site.c})`)}`,
  GetArg: ({ a, b, here }) => `${a} = frame.invocation.arg(${b}) ?? (${here}, unsetValue(task, String(${b})));`,

  Concat: ({ a, b, c, here }) => `${here}; ${a} = concat(${text(b)}, ${text(c)});`,
  NewList: ({ a }) => `${a} = [];`,
  Push: ({ a, b }) => `${a}.push(${text(b)});`,

  Add: exact('+', 'add'),
  Subtract: exact('-', 'subtract'),
  Multiply: exact('*', 'multiply'),
  Divide: quotient('divide'),
  Remainder: remainder('remainder'),
  Less: comparison('<', 'less'),
  LessEqual: comparison('<=', 'lessEqual'),
  Equal: comparison('===', 'equal'),
  Not: ({ a, b }) => `${a} = ${truth(b)} ? 0 : 1;`,
  BitAnd: bitwise('&', 'bitAnd'),
  BitOr: bitwise('|', 'bitOr'),
  BitXor: bitwise('^', 'bitXor'),
  ShiftLeft: shiftLeft('shiftLeft'),
  ShiftRight: shiftRight('shiftRight'),

  Block: ({ a, b }) => `${a} = new Block(routine, ${b});`,
  Closure: ({ a, b }) => `${a} = routine.child(${b});`,
  Call: (site) => command(site, `call(task, ${site.a}, ${site.b}, ${site.c} | ${TESTED})`),
  CallList: (site) => command(site, `callList(task, ${site.a}, ${site.b} | ${TESTED})`),

  TclGet: (site) => `v = ${site.b}; ${either(site, PLAIN_READ, 't', 'frame.read(v)')}`,
  TclSet: (site) => `v = ${site.b}; ${either(site, PLAIN_WRITE, `v.value = ${site.c}`, `frame.write(v, ${site.c})`)}`,
  Guard: ({ leave }) => `if (routine.verified !== machine.tclEpoch) { ${leave()} }`,
  Invoke: (site) => invocation(site, `frame.invoke(${site.b}, ${site.words[0] ?? '""'}, [${site.words.slice(1)}])`),
  InvokeList: (site) => invocation(site, `invokeList(frame, ${site.b}, ${site.c})`),

  IsNothing: ({ a, b }) => `${a} = ${b} === undefined;`,
  AsInteger: (site) => either(site, numbers(site.b), site.b),
  IsAssociative: (site) =>
    `v = ${site.b}; ${either(site, `(v.flags & ${Flag.IndirectRead}) === ${Flag.Array} && v.parent === undefined`, 'v.value.associative')}`,
  PushValue: ({ b, c }) => `${b}.push(${c});`,

  TclIncrement: (site) =>
    `v = ${site.b}; ${either(
      site,
      `${site.c} === undefined && ${PLAIN_WRITE} && ${numbers('(t = v.value)', site.d)} && (t += ${site.d}, ${SAFE})`,
      'v.value = t',
    )}`,
  TclConcat: ({ a, b, c, d, here }) => `${here}; ${a} = ${text(b)} + ${text(c)} + ${text(d)};`,
  TclPush: ({ b, c }) => `${b}.push(${c});`,
  TclTest: (site) => either(site, numbers(site.b), site.b),
  TclNumeric: (site) => either(site, numbers(site.b), site.b),
  TclAdd: withFloats('+', exact('+')),
  TclSubtract: withFloats('-', exact('-')),
  TclMultiply: withFloats('*', exact('*')),
  TclDivide: withFloats('/', quotient()),
  TclRemainder: remainder(),
  TclLess: withFloats('-', comparison('<'), 't < 0 ? 1 : 0'),
  TclLessEqual: withFloats('-', comparison('<='), 't <= 0 ? 1 : 0'),
  TclEqual: comparison('==='),
  TclBitAnd: bitwise('&'),
  TclBitOr: bitwise('|'),
  TclBitXor: bitwise('^'),
  TclShiftLeft: shiftLeft(),
  TclShiftRight: shiftRight(),
};
