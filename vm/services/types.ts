import type { ServiceName } from '../bytecode/opcodes.ts';
import type { Task } from '../tasks/task.ts';

/** A service gets the values of operands b, c and d. The opcode table says what they are. */
export type Service = (task: Task, b: never, c: never, d: never) => unknown;

export type Services = { [Name in ServiceName]?: Service };
