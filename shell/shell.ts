// A shell inside a Node program.
import type { Builtin, Job, RunOptions, ShellOptions, Template, Value, Word } from './api.ts';
import { checkOptions, expect } from './embedded/arguments.ts';
import { hostBuiltin } from './embedded/builtin.ts';
import { Engine } from './embedded/engine.ts';
import { callWork, fileWork, scriptWork } from './embedded/scripts.ts';
import { Templates } from './embedded/template.ts';
import { getValue, setValue } from './embedded/values.ts';
import type { Program } from './program.ts';

/** Variables, functions, options, traps, open files and the directory last until `close`. Runs queue in order. */
export class Shell implements AsyncDisposable {
  readonly #engine: Engine;

  /** Runs a template whose values stay text. Given options, it returns a tag that uses them. */
  readonly $: Template & ((options: RunOptions) => Template);

  constructor(options: ShellOptions = {}) {
    const { cwd, env, ...defaults } = options;
    checkOptions(defaults);
    const engine = new Engine(cwd ?? process.cwd(), env ?? process.env, defaults);
    const templates = new Templates(engine.main.machine);
    const tag =
      (given: RunOptions): Template =>
      (text, ...values) =>
        engine.submit(() => templates.work(text, values), { check: defaults.check ?? true, ...given });
    this.#engine = engine;
    this.$ = ((first: TemplateStringsArray | RunOptions, ...values: Word[]) => {
      if (Array.isArray(first)) return tag({})(first as unknown as TemplateStringsArray, ...values);
      checkOptions(first as RunOptions);
      return tag(first as RunOptions);
    }) as Shell['$'];
  }

  run(script: string | Program, options?: RunOptions): Job {
    return this.#engine.submit(() => scriptWork(script), options);
  }

  /** Runs a file of ksh, Tcl or bytecode. A relative path starts from the shell's directory. */
  runFile(path: string, options?: RunOptions): Job {
    return this.#engine.submit(() => fileWork(path), options);
  }

  /** Calls a shell function, a Tcl procedure or any other command. */
  call(name: string, args: Word[] = [], options?: RunOptions): Job {
    return this.#engine.submit(() => callWork(name, args), options);
  }

  /** Adds a builtin that is written in JavaScript. */
  define(name: string, builtin: Builtin): this {
    expect(typeof name === 'string' && name !== '', 'the name', 'a string that is not empty');
    expect(typeof builtin === 'function', 'the builtin', 'a function');
    const engine = this.#engine;
    engine.visit(engine.main, ({ machine }) =>
      machine.commands.update(name, { builtin: hostBuiltin(engine, name, builtin) }),
    );
    return this;
  }

  /** A copy of a global variable. */
  get(name: string): Value | undefined {
    return this.#engine.visit(this.#engine.main, (task) => getValue(task, task.machine.globalScope, name));
  }

  /** Assigns a copy to a global variable; `undefined` unsets it. */
  set(name: string, value: Value | undefined, options?: { export?: boolean }): void {
    this.#engine.visit(this.#engine.main, (task) =>
      setValue(task, task.machine.globalScope, name, value, options?.export),
    );
  }

  get cwd(): string {
    return this.#engine.main.directory.path;
  }

  /** Stops what is running, runs the EXIT trap, then ends the jobs and closes the files and windows. */
  close(): Promise<void> {
    return this.#engine.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
