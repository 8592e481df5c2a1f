// The frame of a function call, and what a `function` keeps to itself: its scope, options and traps.
import { SIGKILL } from '../../native/posix/constants.ts';
import { Exit } from '../errors.ts';
import { runTrap } from '../process/traps.ts';
import { CodeFrame, FrameKind, Invocation, type Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { Scope } from '../variables/scope.ts';
import { Flag, Variable } from '../variables/variable.ts';
import type { ShellFunction } from './table.ts';

function addReference(task: Task, scope: Scope, name: string, target: Variable): void {
  const reference = scope.declare(name);
  task.versions.touch(reference);
  reference.flags = Flag.Reference;
  reference.value = target;
}

/** `self` is the variable whose discipline or method this is, which `_` then refers to. */
export function functionFrame(
  task: Task,
  callee: ShellFunction,
  args: string[],
  tested: boolean,
  self?: Variable,
): CodeFrame {
  const { info, routine, namespace } = callee;
  let frame: CodeFrame;
  if (info.scoped || self?.owner.traits.type) {
    const caller = task.scope;
    const scope = new Scope(task.globals, caller, namespace);
    // Exported locals reach a function as they would a program: as copies.
    for (const local of caller.locals) {
      if (local.flags & Flag.Export) scope.adopt(new Variable(local.key, undefined, task.versions.epoch)).become(local);
    }
    if (callee.statics.size > 0) for (const [name, kept] of callee.statics) if (!scope.local(name)) scope.adopt(kept);
    if (self) addReference(task, scope, '_', self);
    frame = new CodeFrame(FrameKind.Function, routine, scope, new Invocation(info.name, args), tested);
  } else {
    frame = new CodeFrame(
      FrameKind.PosixFunction,
      routine,
      task.scope,
      new Invocation(task.invocation.name, args),
      tested,
    );
  }
  frame.function = callee;
  return frame;
}

function setOptionIndex(task: Task, value: Variable['value']): void {
  const { optionIndex } = task.machine;
  if (optionIndex.value === value) return;
  task.versions.touch(optionIndex);
  optionIndex.value = value;
}

export function enterFunction(task: Task, frame: CodeFrame): void {
  const { options, traps } = task;
  frame.savedOptions = options;
  frame.savedTraps = traps;
  frame.savedOptionIndex = task.machine.optionIndex.value;
  setOptionIndex(task, 1);
  const xtrace = frame.function?.traced === true || (options.xtrace && options.functrace);
  // A function starts from the options of the top level, not from what a calling function has set.
  const base = frame.scope.caller?.topOptions ?? options;
  frame.scope.topOptions = base;
  const own = xtrace === base.xtrace && !base.errexit ? base : { ...base, xtrace, errexit: false };
  task.configure(own, traps.forFunction(options.functrace));
}

/** Puts back the caller's state. Gives the steps that must run first if the function has an EXIT trap. */
export function leaveFunction(task: Task, frame: CodeFrame, exception: unknown): Steps | undefined {
  const action = task.traps.exit;
  const killed = exception instanceof Exit && exception.signal === SIGKILL;
  if (action && !killed) return runExitTrap(task, frame, action, exception);
  restore(task, frame);
  return undefined;
}

function restore(task: Task, { savedOptions, savedTraps, savedOptionIndex }: CodeFrame): void {
  setOptionIndex(task, savedOptionIndex);
  task.configure(savedOptions ?? task.options, savedTraps ?? task.traps);
}

function* runExitTrap(task: Task, frame: CodeFrame, action: string, exception: unknown): Steps {
  restore(task, frame);
  if (exception instanceof Exit) task.status = exception.status;
  yield* runTrap(task, 'EXIT', action);
  if (exception !== undefined) throw exception;
  return task.status;
}
