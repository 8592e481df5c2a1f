// Starts Tk in an interpreter. Nothing loads this until a script asks for Tk.
import { notInstalled } from '../../native/addon.ts';
import { tk } from '../../native/tk/index.ts';
import { fail } from '../../vm/errors.ts';
import type { Machine } from '../../vm/machine.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { isError, raise } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { list, textsOf } from '../../vm/tcl/list.ts';
import { peekVariable } from '../../vm/tcl/variables.ts';
import { builtin } from '../builtin.ts';
import { eventsOf } from '../tcl/events.ts';
import { bridgeOf, initializeTcl } from '../tcl/index.ts';
import { Application } from './application.ts';
import { detachable } from './callbacks.ts';
import type { Inner } from './inner.ts';
import { Toolkit } from './toolkit.ts';

const NOT_INSTALLED = notInstalled('Tk', 'tk8.6-dev (or tk-devel)');
/** wish's options, each with the number of its values. */
const OPTIONS = { '-colormap': 1, '-display': 1, '-geometry': 1, '-name': 1, '-sync': 0, '-use': 1, '-visual': 1 };
/** Anything shorter is more likely the script's own option. */
const SHORTEST_OPTION = 4;

const toolkits = new WeakMap<Machine, Toolkit>();

/** Takes Tk's options out of `argv`. */
function takeOptions(interp: Interp): string[] {
  const words = textsOf(peekVariable(interp.globalLevel, 'argv') ?? '');
  const taken: string[] = [];
  for (let at = 0; at < words.length; ) {
    const word = words[at];
    if (word === '--') {
      words.splice(at, 1);
      break;
    }
    const option = Object.entries(OPTIONS).find(([name]) => word.length >= SHORTEST_OPTION && name.startsWith(word));
    if (option) taken.push(...words.splice(at, option[1] + 1));
    else at++;
  }
  interp.setGlobal('argv', list(words));
  interp.setGlobal('argc', words.length);
  return taken;
}

/** Puts the VM's idle callbacks in Tk's queue. */
function shareIdleQueue(inner: Inner): void {
  const { interp, toolkit } = inner;
  const events = eventsOf(interp);
  const queue: (() => Steps<void>)[] = [];
  const perform = detachable(inner);
  inner.define(
    '::kornvm::idle',
    () => void perform(interp.within(interp.globalLevel, queue.shift() as () => Steps<never>)),
  );
  events.leaveIdleTo((work) => {
    if (!toolkit.isUsable) return events.leaveIdleTo(undefined);
    queue.push(work);
    inner.call(['after', 'idle', '::kornvm::idle']);
  });
}

/** Does nothing the second time. Without `options`, they are taken from `argv`. */
export function initializeTk(interp: Interp, options?: string[]): void {
  if (interp.annex) return;
  const { machine, task } = interp;
  // Sources that come later are asked first.
  eventsOf(interp);
  const toolkit = toolkits.get(machine) ?? new Toolkit(tk() ?? raise(NOT_INSTALLED, 'TK', 'MISSING'), machine);
  toolkits.set(machine, toolkit);
  const application = machine.events.visitMain(() => new Application(toolkit, interp, options ?? takeOptions(interp)));
  if (!machine.events.pervasive) shareIdleQueue(application.inner);
  toolkit.join();
  if (interp.parent) return;
  bridgeOf(task).windows = application;
  const tkloop = builtin({
    name: 'tkloop',
    summary: 'serve events until the main window is destroyed',
    *run() {
      yield* application.loop();
      return 0;
    },
  });
  machine.commands.enable({ find: (name) => (name === tkloop.name ? tkloop : undefined), names: () => [tkloop.name] });
}

/** For tksh and `tkinit`: initialises Tcl and Tk. */
export function startTk(task: Task, options?: string[]): Steps {
  return initializeTcl(task, '.wishrc', (interp) => {
    try {
      initializeTk(interp, options);
    } catch (thrown) {
      if (isError(thrown)) fail(`${thrown.value}`);
      throw thrown;
    }
  });
}
