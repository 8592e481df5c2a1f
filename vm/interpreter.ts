// The dispatch loop. A case does the usual thing in a few lines, and calls out for everything else.
import * as arithmetic from './arithmetic/operators.ts';
import { CallFlag, FIRST_SERVICE, INSTRUCTION_WIDTH, Op } from './bytecode/opcodes.ts';
import { call, callList, isStock } from './commands/call.ts';
import { attend, invokeList, substitute, suspend } from './instructions.ts';
import { SERVICE_TABLE, SUSPENDS } from './services/index.ts';
import { assignTraced } from './services/variables.ts';
import { Block, type CodeFrame, type ForeignFrame, type Frame, isWork, TO_STATUS } from './tasks/frame.ts';
import { returnFrom } from './tasks/stack.ts';
import type { Task } from './tasks/task.ts';
import { concat } from './text/bytes.ts';
import { type Numeric, type Scalar, toText } from './value.ts';
import { fitsInteger, readNumber, readOrEmpty, storeNumber, unsetValue } from './variables/access.ts';
import { Flag } from './variables/variable.ts';

const { isSafeInteger } = Number;

const isInt32 = (value: unknown): value is number => typeof value === 'number' && (value | 0) === value;

export function interpret(task: Task, frame: CodeFrame, floor: Frame | undefined): void {
  const { registers, slots, routine } = frame;
  const { code, constants } = routine.chunk;
  const { versions, machine } = task;
  const { scheduler, caughtSignals, tier } = machine;
  let { pc } = frame;

  for (;;) {
    const op: Op = code[pc];
    const a = code[pc + 1];
    const b = code[pc + 2];
    const c = code[pc + 3];
    pc += INSTRUCTION_WIDTH;
    frame.pc = pc;

    if (op >= Op.Add && op <= Op.ShiftRight) {
      const left = (b >= 0 ? registers[b] : constants[~b]) as Numeric;
      const right = (c >= 0 ? registers[c] : constants[~c]) as Numeric;
      const d = code[pc - 1];
      registers[a] = calculate(op, left, right, (d >= 0 ? registers[d] : constants[~d]) as string);
      continue;
    }

    switch (op) {
      case Op.Move:
        registers[a] = b >= 0 ? registers[b] : constants[~b];
        break;
      case Op.Jump:
        pc = a;
        break;
      case Op.Loop:
        frame.pc = pc = a;
        if ((task.attention || caughtSignals[0] !== 0) && attend(task, frame, true)) return;
        if (--scheduler.budget < 0 || tier.takesLoop(routine, pc)) return;
        break;
      case Op.JumpIf:
        if (arithmetic.isTrue(b >= 0 ? registers[b] : constants[~b])) pc = a;
        break;
      case Op.JumpUnless:
        if (!arithmetic.isTrue(b >= 0 ? registers[b] : constants[~b])) pc = a;
        break;
      case Op.JumpOk:
        if (task.status === 0) pc = a;
        break;
      case Op.JumpFail:
        if (task.status !== 0) pc = a;
        break;
      case Op.JumpUntraced:
        if (!task.tracing) pc = a;
        break;
      case Op.JumpUnlessStock:
        if (!isStock(task, routine.commands[b])) pc = a;
        break;
      case Op.Next: {
        const list = registers[c] as unknown[];
        const index = (registers[code[pc - 1]] as number)++;
        if (index < list.length) registers[b] = list[index];
        else pc = a;
        break;
      }
      case Op.Return:
        returnFrom(task, frame, floor, a >= 0 ? registers[a] : constants[~a]);
        return;

      case Op.GetStatus:
        registers[a] = task.status;
        break;
      case Op.SetStatus:
        task.status = (a >= 0 ? registers[a] : constants[~a]) as number;
        break;
      case Op.SetTruth:
        task.status = arithmetic.isTrue(a >= 0 ? registers[a] : constants[~a]) ? 0 : 1;
        break;
      case Op.Check: {
        const failed = task.status !== 0 && a === 0;
        if ((failed || task.attention || caughtSignals[0] !== 0) && attend(task, frame, !failed)) return;
        break;
      }

      case Op.Ref:
        registers[a] = slots[b];
        break;
      case Op.GetVar: {
        const variable = slots[b];
        const { value } = variable;
        registers[a] = value === undefined || variable.flags & Flag.IndirectRead ? readOrEmpty(task, variable) : value;
        break;
      }
      case Op.GetNumber: {
        const variable = slots[b];
        const { value } = variable;
        registers[a] =
          typeof value === 'number' && !(variable.flags & Flag.Hooked) ? value : readNumber(task, variable);
        break;
      }
      case Op.SetVar: {
        const variable = slots[a];
        const value = (b >= 0 ? registers[b] : constants[~b]) as Scalar;
        const direct = !(variable.flags & Flag.IndirectWrite) || fitsInteger(variable.flags, value);
        if (direct && variable.stamp >= versions.epoch && !task.watchesWrites) variable.value = value;
        else assignTraced(task, variable, value);
        break;
      }
      case Op.SetNumber: {
        const variable = slots[b];
        const value = (c >= 0 ? registers[c] : constants[~c]) as Numeric;
        const direct = !(variable.flags & Flag.IndirectWrite) || fitsInteger(variable.flags, value);
        if (direct && variable.stamp >= versions.epoch && !task.watchesWrites) registers[a] = variable.value = value;
        else registers[a] = storeNumber(task, variable, value);
        break;
      }
      case Op.GetArg:
        registers[a] = frame.invocation.arg(b) ?? unsetValue(task, `${b}`);
        break;

      case Op.Concat: {
        const left = toText((b >= 0 ? registers[b] : constants[~b]) as Scalar);
        registers[a] = concat(left, toText((c >= 0 ? registers[c] : constants[~c]) as Scalar));
        break;
      }
      case Op.NewList:
        registers[a] = [];
        break;
      case Op.Push:
        (registers[a] as string[]).push(toText((b >= 0 ? registers[b] : constants[~b]) as Scalar));
        break;

      case Op.Block:
        registers[a] = new Block(routine, b);
        break;
      case Op.Closure:
        registers[a] = routine.child(b);
        break;
      case Op.Call:
      case Op.CallList: {
        const tested = frame.tested ? CallFlag.Tested : 0;
        const outcome =
          op === Op.Call
            ? call(task, routine.commands[a], registers[b] as string[], c | tested)
            : callList(task, registers[a] as string[], b | tested);
        if (typeof outcome !== 'number') {
          suspend(task, frame, TO_STATUS, outcome);
          return;
        }
        task.status = outcome;
        break;
      }

      case Op.TclGet: {
        const variable = slots[b];
        const { value } = variable;
        registers[a] =
          value === undefined || variable.flags & Flag.IndirectRead ? (frame as ForeignFrame).read(variable) : value;
        break;
      }
      case Op.TclSet: {
        const variable = slots[b];
        const value = (c >= 0 ? registers[c] : constants[~c]) as Scalar;
        const direct = !(variable.flags & Flag.IndirectWrite) && variable.stamp >= versions.epoch;
        if (direct) registers[a] = variable.value = value;
        else registers[a] = (frame as ForeignFrame).write(variable, value);
        break;
      }
      case Op.Guard:
        if (routine.verified !== machine.tclEpoch && substitute(task, frame, a, b, c)) return;
        break;
      case Op.Invoke:
      case Op.InvokeList: {
        const words = (op === Op.Invoke ? registers.slice(c, c + code[pc - 1]) : registers[c]) as Scalar[];
        const outcome = invokeList(frame, routine.commands[b], words);
        if (isWork(outcome)) {
          suspend(task, frame, a, outcome);
          return;
        }
        registers[a] = outcome;
        break;
      }

      default: {
        const d = code[pc - 1];
        const result = SERVICE_TABLE[op - FIRST_SERVICE](
          task,
          b >= 0 ? registers[b] : constants[~b],
          c >= 0 ? registers[c] : constants[~c],
          d >= 0 ? registers[d] : constants[~d],
        );
        if (SUSPENDS[op - FIRST_SERVICE] && isWork(result)) {
          suspend(task, frame, a, result);
          return;
        }
        registers[a] = result;
      }
    }
  }
}

function calculate(op: Op, left: Numeric, right: Numeric, source: string): Numeric {
  const small = typeof left === 'number' && typeof right === 'number';
  switch (op) {
    case Op.Add:
      return small && isSafeInteger(left + right) ? left + right : arithmetic.add(left, right);
    case Op.Subtract:
      return small && isSafeInteger(left - right) ? left - right : arithmetic.subtract(left, right);
    // Adding 0 turns -0, which no integer is, into 0.
    case Op.Multiply:
      return small && isSafeInteger(left * right) ? left * right + 0 : arithmetic.multiply(left, right);
    case Op.Divide:
      return small && right !== 0 ? (left - (left % right)) / right + 0 : arithmetic.divide(left, right, source);
    case Op.Remainder:
      return small && right !== 0 ? (left % right) + 0 : arithmetic.remainder(left, right, source);
    case Op.Less:
      return (small ? left < right : arithmetic.less(left, right)) ? 1 : 0;
    case Op.LessEqual:
      return (small ? left <= right : arithmetic.lessEqual(left, right)) ? 1 : 0;
    case Op.Equal:
      return (small ? left === right : arithmetic.equal(left, right)) ? 1 : 0;
    case Op.Not:
      return arithmetic.isTrue(left) ? 0 : 1;
    case Op.BitAnd:
      return isInt32(left) && isInt32(right) ? left & right : arithmetic.bitAnd(left, right);
    case Op.BitOr:
      return isInt32(left) && isInt32(right) ? left | right : arithmetic.bitOr(left, right);
    case Op.BitXor:
      return isInt32(left) && isInt32(right) ? left ^ right : arithmetic.bitXor(left, right);
    case Op.ShiftLeft:
      return isInt32(left) && isInt32(right) && right >= 0 && right < 21
        ? left * (1 << right)
        : arithmetic.shiftLeft(left, right);
    default:
      return isInt32(left) && isInt32(right) && right >= 0 && right < 32
        ? left >> right
        : arithmetic.shiftRight(left, right);
  }
}
