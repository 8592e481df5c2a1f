// One shell's use of the toolkit: calls into the addon, and the calls that come back out of it.
import { packagePath } from '../../native/addon.ts';
import type { Host, Motif } from '../../native/motif/index.ts';
import { Exit, fail } from '../../vm/errors.ts';
import { LIMITS } from '../../vm/limits.ts';
import { warn } from '../../vm/messages.ts';
import { followDirectory } from '../../vm/process/directory.ts';
import { exportedEnvironment } from '../../vm/process/programs.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { readText, setting, trustedSetting, unset } from '../../vm/variables/access.ts';
import { findVariable, lookup } from '../../vm/variables/names.ts';
import { defineContextVariables } from './context-variables.ts';
import { DetachedHandlers } from './detached.ts';
import { EnvironmentWatch } from './environment.ts';
import { EventLoop } from './event-loop.ts';
import { runHandlerNested, runHandlerSteps } from './handler.ts';
import { deliverResults } from './results.ts';

/** Takes the events that the addon has for the desktop commands. */
export type Listener = (task: Task, words: string[]) => Steps<void>;

export class Session {
  readonly loop = new EventLoop(this);
  readonly detached: DetachedHandlers;
  /** Grows with every command, so that a waiting loop can tell that it must look again. */
  activity = 0;
  private readonly scripts: string[] = [];
  /** Who made the innermost native call. */
  private task!: Task;
  private command = '';
  private depth = 0;
  /** The depth of the handlers that the main loop's own dispatch calls. */
  private dispatchDepth = 0;
  /** What a handler threw, such as an Exit. It waits here while the C frames return, and no other handler runs. */
  private held: unknown = undefined;
  private readonly environment = new EnvironmentWatch();

  constructor(
    readonly addon: Motif,
    private readonly listener: Listener,
  ) {
    this.detached = new DetachedHandlers(addon);
    if (!addon.attach(this.host(), packagePath('lib', 'app-defaults'))) {
      fail('another shell in this process is using the X toolkit');
    }
  }

  private host(): Host {
    return {
      defineScript: (script, text) => {
        this.scripts[script] = text;
      },
      runScript: (script) => this.runScript(this.scripts[script]),
      notify: (words) => this.notify(words),
      report: (message) => this.holding(() => warn(this.task, `${this.command}: ${message}`)),
      variable: (name) => {
        const { task } = this;
        const variable = this.holding(() => findVariable(task, name));
        return (variable && this.holding(() => readText(task, variable))) ?? '';
      },
      exitScript: (status) => {
        this.held ??= new Exit(status);
      },
    };
  }

  private holding<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (thrown) {
      this.held ??= thrown;
      return undefined;
    }
  }

  private runScript(text: string): void {
    if (this.held !== undefined) return;
    const { task, command } = this;
    this.depth++;
    try {
      if (this.depth > LIMITS.callbacks) fail(`handlers are nested more than ${LIMITS.callbacks} deep`);
      const mayDetach = task.machine.embedder && this.depth === this.dispatchDepth && task.nesting === 0;
      if (!(mayDetach && this.detached.start(task, text))) runHandlerNested(task, text);
    } catch (thrown) {
      this.held = thrown;
    }
    this.depth--;
    this.task = task;
    this.command = command;
  }

  private notify(words: string[]): void {
    const { task, command, listener } = this;
    if (this.held !== undefined) return;
    this.depth++;
    this.holding(() => task.runNested(listener(task, words)));
    this.depth--;
    this.task = task;
    this.command = command;
  }

  /** Goes before every native call that may come back to the shell; `leave` goes after it. */
  enter(task: Task, command: string): void {
    this.task = task;
    this.command = command;
    if (!task.machine.host.ownsProcess) return;
    if (this.environment.hasChanged(task)) this.addon.setEnvironment(exportedEnvironment(task));
    followDirectory(task);
  }

  leave(): void {
    const { held } = this;
    if (held === undefined) return;
    this.held = undefined;
    throw held;
  }

  /** Handles one event of the toolkit's. False if there was none. */
  dispatch(): boolean {
    const outer = this.dispatchDepth;
    this.dispatchDepth = this.depth + 1;
    const dispatched = this.addon.dispatch();
    this.dispatchDepth = outer;
    return dispatched;
  }

  /** No handler runs while the windows go, as the script is over. */
  close(): void {
    this.held = new Exit(0);
    this.addon.detach();
  }

  /** Gives what `Motif.invoke` does. */
  call(task: Task, name: string, command: number, args: readonly string[]): number | string {
    this.activity++;
    this.enter(task, name);
    const outcome = this.addon.invoke(command, args);
    this.leave();
    return outcome;
  }

  invoke(task: Task, name: string, command: number, args: readonly string[]): number {
    const outcome = this.call(task, name, command, args);
    return typeof outcome === 'number' ? outcome : deliverResults(task, outcome);
  }

  *initialize(task: Task, command: number, args: readonly string[]): Steps {
    const words = [...args];
    if (this.addon.connection() < 0) {
      unset(task, lookup(task, 'DTKSH_ARGV'));
      const display = setting(task, 'DISPLAY');
      // An embedded shell leaves its host's environment alone. Xt reads options from the fifth word on.
      if (task.machine.host.ownsProcess) this.addon.setEnvironment(exportedEnvironment(task));
      else if (display && words.length >= 3) words.splice(3, 1, words[3] ?? 'main', '-display', display);
    }
    const status = this.invoke(task, 'XtInitialize', command, words);
    if (status !== 0) return status;
    const { machine } = task;
    machine.mustOutlivePrograms = true;
    machine.events.add(this.loop);
    machine.afterFork.push(() => machine.events.remove(this.loop));
    defineContextVariables(task, this);
    const hook = trustedSetting(task, 'DTKDB_HOOK');
    if (hook) yield* runHandlerSteps(task, hook);
    return 0;
  }

  requireDisplay(): void {
    if (this.addon.connection() < 0) fail('this process has no display; XtInitialize opens one');
  }
}
