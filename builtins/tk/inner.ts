// The libtcl interpreter that Tk lives in. Only Tk's own scripts run there, and lib/tk/inner.tcl.
import type { Interp } from '../../vm/tcl/interp.ts';
import type { Scalar } from '../../vm/value.ts';
import type { Responder, Toolkit } from './toolkit.ts';

export class Inner {
  readonly number: number;

  constructor(
    readonly toolkit: Toolkit,
    /** The interpreter of the VM that it serves. */
    readonly interp: Interp,
  ) {
    this.number = toolkit.addon.createInterp();
  }

  /** Defines an inner command that asks something of the VM. */
  define(name: string, respond: Responder): void {
    const { toolkit } = this;
    toolkit.addon.defineCommand(this.number, name, (...words) => toolkit.answer(respond, words));
  }

  call(words: readonly Scalar[]): Scalar {
    return this.toolkit.evaluate(this.number, words);
  }

  has(command: string): boolean {
    return this.toolkit.addon.hasCommand(this.number, command);
  }
}
