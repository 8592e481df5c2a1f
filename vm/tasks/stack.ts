// Pushes and pops a task's frames, and passes results and exceptions down them.

import { ScriptSyntaxError } from '../bytecode/compiler.ts';
import { Exit, fail, fromJavaScript, Return, ScriptError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { report, syntaxError } from '../messages.ts';
import {
  CodeFrame,
  ForeignFrame,
  type Frame,
  FrameKind,
  LoopJump,
  NativeFrame,
  type Steps,
  TO_STATUS,
} from './frame.ts';
import type { Task } from './task.ts';

const DEEP = 100;

/** A recursion may go all the way down before any command ends, which is where signals are otherwise looked at. */
function checkDeepCall(task: Task, frame: CodeFrame): void {
  if (task.attention) task.dieOfFatalSignal();
  if (frame.depth > LIMITS.calls) fail(`${frame.function ? `${frame.function.info.name}: ` : ''}recursion too deep`);
}

export function pushCode(task: Task, frame: CodeFrame): void {
  frame.depth = (task.code?.depth ?? 0) + frame.weight;
  if (frame.depth > DEEP && frame.kind !== FrameKind.Tcl) checkDeepCall(task, frame);
  frame.caller = task.frame;
  frame.outer = task.code;
  frame.undoBase = task.undos.length;
  frame.slots = frame.scope.bind(frame.routine);
  task.frame = task.code = frame;
  if (frame.kind === FrameKind.Function) task.machine.enterFunction(task, frame);
}

export function pushSteps(task: Task, steps: Steps<unknown>): void {
  const frame = new NativeFrame(steps);
  frame.caller = task.frame;
  task.frame = frame;
}

export function push(task: Task, work: CodeFrame | Steps<unknown>): void {
  if (work instanceof CodeFrame) pushCode(task, work);
  else pushSteps(task, work);
}

function popCode(task: Task, frame: CodeFrame): void {
  if (task.undos.length > frame.undoBase) task.leaveTo(frame.undoBase);
  frame.scope.unbind();
  task.frame = frame.caller;
  task.code = frame.outer;
}

/** Hands a result to the frame on top, unless that frame is waiting on the JavaScript stack for a nested run. */
export function deliver(task: Task, floor: Frame | undefined, result: unknown): void {
  const { frame, code } = task;
  if (frame === floor || frame === undefined) task.result = result;
  else if (frame !== code) (frame as NativeFrame).input = result;
  else if (code.destination >= 0) code.registers[code.destination] = result;
  else if (code.destination === TO_STATUS) task.status = result as number;
}

export function returnFrom(task: Task, frame: CodeFrame, floor: Frame | undefined, result: unknown): void {
  popCode(task, frame);
  const epilogue = frame.kind === FrameKind.Function ? task.machine.leaveFunction(task, frame, undefined) : undefined;
  if (epilogue) pushSteps(task, epilogue);
  else deliver(task, floor, result ?? task.status);
}

/** Gives whatever was thrown its form as a fault of the script, and reports that while its frame is still there. */
export function normalize(task: Task, thrown: unknown): unknown {
  let exception = thrown;
  if (thrown instanceof ScriptSyntaxError) exception = syntaxError(thrown);
  else if (thrown instanceof Error) exception = fromJavaScript(thrown);
  if (!(exception instanceof ScriptError)) return exception;
  if (task.code instanceof ForeignFrame && !exception.reported) return task.code.adopt(exception);
  report(task, exception);
  return exception;
}

function stopsAt(kind: FrameKind, exception: unknown): boolean {
  if (kind === FrameKind.Function) return exception instanceof Return || exception instanceof ScriptError;
  if (exception instanceof ScriptError)
    return !exception.special && (kind === FrameKind.Eval || kind === FrameKind.Dot);
  return exception instanceof Return && !exception.endsScope && (kind >= FrameKind.Dot || kind === FrameKind.Boundary);
}

/** Gives the exception to the frame on top. Unless that takes it, the frame is popped and the exception given back. */
function offer(task: Task, frame: Frame, floor: Frame | undefined, exception: unknown): unknown {
  if (frame instanceof NativeFrame) {
    frame.input = exception;
    frame.throws = true;
  } else if (frame instanceof ForeignFrame) {
    const outcome = frame.recover(exception);
    if (outcome !== undefined) popCode(task, frame);
    if (!(outcome instanceof CodeFrame)) return outcome;
    pushCode(task, outcome);
  } else if (exception instanceof LoopJump && exception.frame === frame) {
    task.leaveTo(frame.undoBase + exception.depth);
    frame.pc = exception.target;
  } else if (stopsAt(frame.kind, exception)) {
    task.status = (exception as Return | ScriptError).status;
    returnFrom(task, frame, floor, undefined);
  } else {
    popCode(task, frame);
    const epilogue = frame.kind === FrameKind.Function ? task.machine.leaveFunction(task, frame, exception) : undefined;
    if (!epilogue) return exception;
    pushSteps(task, epilogue);
  }
  return undefined;
}

function placed(task: Task, thrown: unknown): unknown {
  const exception = normalize(task, thrown);
  if (exception instanceof Exit || exception instanceof ScriptError) exception.place ??= task.code?.place;
  return exception;
}

/** Pops frames until one takes the exception. If none above `floor` does, it is thrown on. */
export function unwind(task: Task, floor: Frame | undefined, thrown: unknown): void {
  let exception = placed(task, thrown);
  let failed: Frame | undefined;
  for (let { frame } = task; frame !== floor && frame !== undefined; { frame } = task) {
    try {
      if (frame === failed && frame instanceof ForeignFrame) popCode(task, frame);
      else exception = offer(task, frame, floor, exception);
      if (exception === undefined) return;
    } catch (another) {
      // Leaving a frame may run a trace or make a tail call. What that throws takes over.
      exception = placed(task, another);
      failed = frame;
    }
  }
  throw exception;
}
