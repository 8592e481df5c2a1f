// The typed face of the Tk addon. Text crosses it as UTF-16, as Tcl itself holds it.
import { optionalAddon } from '../addon.ts';

export type Word = string | number;

/** A result that is no plain success, and its return options as a Tcl dictionary. */
export type Ending = [result: Word, options: string];

/** What a watched window has done. */
export enum Sighting {
  Nothing,
  VisibilityChanged,
  Destroyed,
}

/** There are C frames beneath each call out of the addon, so none may throw or suspend. */
export interface Tk {
  /**
   * False if a shell has Tk already. `block` is called where Tk's own code waits, as its dialogs do: it is to serve one
   * event or sleep, and gives false to make that wait fail.
   */
  attach(block: () => boolean): boolean;
  /** Destroys the shell's windows, and leaves Tk to the next that asks. */
  detach(): void;
  /** Gives Tk up for good, and closes its displays without a word to them. */
  abandon(cause: string): void;
  /** Why Tk can no longer be used, if it cannot. From then on the other functions do nothing. */
  ruin(): string | undefined;

  /** Gives the number of an inner interpreter, in which `::kornvm::start` loads Tk. */
  createInterp(): number;
  defineCommand(interp: number, name: string, answer: (...words: Word[]) => Word | Ending | undefined): void;
  /** Runs the command on the tape. Undefined is the empty result, true a result on the tape, and null means ruin. */
  evaluate(interp: number): Word | Ending | undefined | true | null;
  hasCommand(interp: number, name: string): boolean;
  /** Gives a function that tells what the window has done since. It must be called once to `stop`. */
  watchWindow(interp: number, path: string): (stop: boolean) => Sighting;

  /** builtins/tk/words.ts explains these three. */
  useTape(tape: Float64Array): void;
  defineWord(slot: number, text: string): void;
  forgetWords(): void;

  /**
   * These two never wait, and tell whether they found anything to do. The first stops once the shell has been called.
   */
  serveEvent(): boolean;
  serveIdle(): boolean;
  /**
   * Handles whatever is ready, and gives 0; or else the milliseconds for which Tk can be left alone, -1 for no limit.
   */
  serveOrRest(): number;
  /** Pairs of a descriptor and the poll events that Tk waits for on it. */
  descriptors(): number[];
  /** Waits until the X server has dealt with every request. */
  synchronize(): void;
}

export const tk = optionalAddon<Tk>('tk');
