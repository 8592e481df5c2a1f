// The parts of compound commands that need more than jumps.
import type { FunctionInfo } from '../bytecode/chunk.ts';
import { findFunction } from '../commands/call.ts';
import { setFunction } from '../commands/define.ts';
import { selectFrom } from '../commands/select.ts';
import { type Clocks, readClocks, reportTime } from '../commands/time.ts';
import { showOnly, trace, traceAside } from '../commands/trace.ts';
import { fail, ScriptError } from '../errors.ts';
import { FieldBuilder } from '../expansion/fields.ts';
import { readLine } from '../io/open.ts';
import { redirect } from '../io/redirect.ts';
import { type Block, FrameKind, type Steps } from '../tasks/frame.ts';
import type { Routine } from '../tasks/routine.ts';
import { type Scalar, toText } from '../value.ts';
import { assign } from '../variables/access.ts';
import { Scope } from '../variables/scope.ts';
import { attach, member } from '../variables/structure.ts';
import { Flag } from '../variables/variable.ts';
import type { Services } from './types.ts';

export const commandServices = {
  Enter: (task) => task.undos.push([]),
  Leave: (task) => task.leaveTo(task.undos.length - 1),
  Redirect: (task, operator: string, descriptor: number | string | undefined, target: Scalar) =>
    redirect(task, operator, descriptor, toText(target)),

  KeepRedirections: (task) => task.files.forgetReplaced(task.undos.at(-1) ?? []),

  ShowOnly: showOnly,
  TraceAside: traceAside,

  FailSpecial(): never {
    throw Object.assign(new ScriptError('redirection failed'), { reported: true, special: true });
  },

  DefineFunction(task, routine: Routine): void {
    const info = routine.chunk.function as FunctionInfo;
    setFunction(task, info.name, { routine, info, namespace: task.scope.namespace, traced: false, statics: new Map() });
    task.status = 0;
  },

  *EnterNamespace(task, name: string, block: Block): Steps<void> {
    const { scope } = task;
    if (scope.caller) fail('namespaces cannot be defined in a ksh function');
    const namespace = scope.namespace
      ? attach(task, member(task, scope.namespace, name))
      : task.globals.get(`.${name}`);
    task.versions.touch(namespace);
    namespace.flags |= Flag.Compound;
    yield block.frame(task, FrameKind.Block, new Scope(task.globals, undefined, namespace));
  },

  *ScanLine(task): Steps<boolean> {
    const input = task.files.get(0);
    const line = (input && (yield* readLine(task, input)))?.replace(/\n$/, '');
    if (line === undefined) return false;
    const fields: string[] = [];
    const builder = new FieldBuilder(task, fields, false);
    builder.split(line);
    builder.end();
    const { invocation } = task;
    const { args } = invocation;
    if (task.undos.at(-1)?.length === 1) task.onLeave({ undo: () => Object.assign(invocation, { args }) });
    invocation.args = fields;
    assign(task, task.scope.lookup('REPLY'), line);
    return true;
  },

  IsProgram: (task, name: string) => !findFunction(task, name) && !task.machine.commands.get(name).builtin,
  Select: selectFrom,
  StartTimer: readClocks,
  ReportTime: (task, start: Clocks | undefined) => reportTime(task, start),
  Trace: (task, expression: Scalar) => trace(task, `((${toText(expression)}))`),
  Fail: (_, message: string) => fail(message),
} satisfies Services;
