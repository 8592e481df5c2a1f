// Starts Tcl in a shell. The plain shell never loads this.
import { R_OK } from '../../native/posix/constants.ts';
import type { Chunk } from '../../vm/bytecode/chunk.ts';
import { isFile } from '../../vm/commands/path.ts';
import { sourceFile } from '../../vm/commands/source.ts';
import { Exit } from '../../vm/errors.ts';
import { installTclServices } from '../../vm/services/index.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { Code, Completion, isError, unexpected } from '../../vm/tcl/completion.ts';
import { Interp } from '../../vm/tcl/interp.ts';
import { list } from '../../vm/tcl/list.ts';
import { Runtime } from '../../vm/tcl/runtime.ts';
import { tclServices } from '../../vm/tcl/services.ts';
import { remarking } from '../../vm/text/lookalikes.ts';
import { setting, trustedSetting } from '../../vm/variables/access.ts';
import { Bridge } from './bridge.ts';
import { furnish } from './furnish.ts';
import { Channels } from './io/drivers.ts';
import { scriptText, source, sourceText } from './source.ts';

export { scriptText };

/** In lines. */
const [LONGEST_TRACE, TRACE_END] = [500, 10];

const TKSH_VERSION = '8.6';
let installed = false;

/** The bridge of a shell in which Tcl has been initialised. */
export const bridgeOf = (task: Task): Bridge => task.machine.tcl as Bridge;

/** Runs Tcl as a program does: an error is shown with its `errorInfo`, and gives status 1. */
function* reporting(interp: Interp, work: Steps<unknown>): Steps {
  try {
    yield* work;
    return 0;
  } catch (thrown) {
    if (!(thrown instanceof Completion)) throw thrown;
    if (thrown.code === Code.Ok) return 0;
    const error = isError(thrown) ? thrown : unexpected(thrown);
    interp.record(error);
    interp.task.write(2, `${remarked(abridged(`${error.errorInfo}`))}\n`);
    return 1;
  }
}

/** A runaway recursion shows only the two ends of its trace. */
function abridged(errorInfo: string): string {
  const lines = errorInfo.split('\n');
  if (lines.length <= LONGEST_TRACE) return errorInfo;
  return [...lines.slice(0, TRACE_END), '    ...', ...lines.slice(-TRACE_END)].join('\n');
}

/** Adds to the first line of an error's trace a remark on pasted characters, unless the script raised it on purpose. */
function remarked(errorInfo: string): string {
  const [message, , command = ''] = errorInfo.split('\n', 3);
  if (/^"(error|throw|return) /.test(command)) return errorInfo;
  return remarking(message, message + command) + errorInfo.slice(message.length);
}

/** The second time it only runs `extend`, which the first time comes before the start-up files. */
export function* initializeTcl(task: Task, rcFile = '.tclshrc', extend?: (interp: Interp) => void): Steps {
  const { machine, invocation } = task;
  if (machine.tcl) {
    extend?.(bridgeOf(task).interp);
    return 0;
  }
  if (!installed) installTclServices(tclServices);
  installed = true;
  const interp = new Interp(new Runtime(machine));
  const bridge = new Bridge(interp);
  interp.surroundings = machine.tcl = bridge;
  furnish(interp);
  machine.commands.enable(bridge);
  const variables = { argv0: invocation.name, argv: list([...invocation.args]), argc: invocation.args.length };
  const own = { tksh_version: TKSH_VERSION, tcl_rcFileName: `~/${rcFile}`, tcl_interactive: +task.options.interactive };
  for (const [name, value] of Object.entries({ ...variables, ...own })) interp.setGlobal(name, value);
  machine.atExit.push(() => flushChannels(task));
  extend?.(interp);
  const library = trustedSetting(task, 'TKSH_LIBRARY');
  const startupFiles = [
    library && `${library}/init.tcl`,
    task.options.interactive && !task.options.privileged && `${setting(task, 'HOME')}/${rcFile}`,
  ];
  if (library && isFile(task, `${library}/init.ksh`, R_OK))
    yield* sourceFile(task, `${library}/init.ksh`, invocation, false);
  for (const file of startupFiles) if (file && isFile(task, file, R_OK)) yield* reporting(interp, source(interp, file));
  return 0;
}

/** Runs a Tcl main program, and gives its status. */
export function* runTclProgram(task: Task, text: string, name: string, compiled?: Chunk): Steps {
  yield* initializeTcl(task);
  const bridge = bridgeOf(task);
  const { interp } = bridge;
  const { machine } = task;
  // In an embedded shell, the windows that were there before belong to some other run.
  const earlier = machine.embedder && bridge.windows;
  const windows = (): Bridge['windows'] => (bridge.windows === earlier ? undefined : bridge.windows);
  function* program(): Steps<void> {
    if (machine.embedder && /\.tk$/.test(name)) machine.host.extension('Tk')?.(interp);
    yield* sourceText(interp, scriptText(text), name, 'main', compiled);
    yield* windows()?.loop() ?? [];
  }
  try {
    return yield* reporting(interp, program());
  } catch (thrown) {
    if (thrown instanceof Exit && thrown.signal === undefined) windows()?.finish();
    throw thrown;
  }
}

/** Sends on what Tcl's channels have buffered. */
export function flushChannels(task: Task): void {
  bridgeOf(task).interp.state(Channels).flushAll();
}
