// The typed face of the Motif addon. Text crosses it as shell text, so every byte survives.
import { optionalAddon } from '../addon.ts';

/** Which context variables a running handler sees; the order of HandlerKind in handlers/context.h. */
export const HandlerKind = { Callback: 0, Event: 1, Translation: 2 } as const;
export type HandlerKind = (typeof HandlerKind)[keyof typeof HandlerKind];

/** What the toolkit asks of the shell. There are C frames beneath each call, so none may throw or suspend. */
export interface Host {
  /** Gives the text of a handler, under a number that `runScript` uses. Numbers are reused. */
  defineScript(script: number, text: string): void;
  runScript(script: number): void;
  /** An event for the desktop commands. The first word is its kind. */
  notify(words: string[]): void;
  report(message: string): void;
  variable(name: string): string;
  /** The script is to end as by `exit`, once the native call has returned. */
  exitScript(status: number): void;
}

export interface CommandRow {
  name: string;
  alias?: string;
  /** The operands: `[x]` is optional, and `...` repeats. */
  usage: string;
  summary: string;
  group: string;
}

export interface Motif {
  /** False if a shell has the toolkit already: Xt's state belongs to the whole process. */
  attach(host: Host, appDefaultsDirectory: string): boolean;
  /** Destroys the shell's windows, and leaves the toolkit to the next that asks. */
  detach(): void;
  /** These two need neither `attach` nor a display. A class has more spellings than the one that is listed. */
  classNames(): string[];
  isClass(word: string): boolean;
  /** The type of each resource of a widget or class, with the constraints of its parent. Empty without a display. */
  resources(subject: string, parent: string): Record<string, string>;
  /** Every command that a script can run. Needs neither `attach` nor a display. */
  commands(): CommandRow[];
  /** The index of a command, or -1. */
  findCommand(name: string): number;
  /**
   * Gives the status; or, where there are results, fields separated by NUL: for each result a sign with a name, and
   * a value; then the status. The sign is `=` to assign, `+` to add to an array and `>` to print a line.
   */
  invoke(command: number, words: readonly string[]): number | string;

  /** The descriptor of the X connection, or -1. */
  connection(): number;
  /** Handles one event, timer or work procedure of the toolkit's, without blocking. False if there was none. */
  dispatch(): boolean;
  /** Flushes, and gives the milliseconds for which the caller may wait on the connection; -1 for no limit. */
  sleepTime(): number;

  /** These three concern the innermost running handler of a kind; outside any, they give undefined. */
  contextWidget(kind: HandlerKind): string | undefined;
  /** `path` is the dotted name of a field, or empty for the structure itself. */
  readContext(kind: HandlerKind, path: string): string | undefined;
  writeContext(kind: HandlerKind, path: string, value: string): void;
  /** Gives a `readContext` that outlasts the handler; or nothing, if the toolkit needs the handler's outcome. */
  copyContext(kind: HandlerKind): ((path: string) => string) | undefined;

  /** The name that `word` is most likely a slip for; empty if none is near. */
  suggest(word: string, names: readonly string[]): string;
  /** Gives the loader's message if it fails. */
  loadLibrary(path: string): string | undefined;
  /** Motif and libc see the process's environment, not a task's. */
  setEnvironment(entries: readonly string[]): void;
}

export const motif = optionalAddon<Motif>('motif');
