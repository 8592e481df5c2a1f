// The libtcl interpreter that Tk lives in. Only Tk's own scripts run there, and lib/tk/inner.tcl.
import type { Word } from '../../native/tk/index.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import type { Scalar } from '../../vm/value.ts';
import type { Toolkit } from './toolkit.ts';

/** The inner command that asks something of the VM. Its first argument names the request. */
export const ASK = '::kornvm::vm';

export class Inner {
  readonly number: number;
  readonly requests = new Map<string, (words: Word[]) => Scalar | undefined>();

  constructor(
    readonly toolkit: Toolkit,
    /** The interpreter of the VM that it serves. */
    readonly interp: Interp,
  ) {
    this.number = toolkit.addon.createInterp(ASK, (request, ...words) =>
      toolkit.answer(() => this.requests.get(request as string)?.(words)),
    );
  }

  call(words: readonly Scalar[]): Scalar {
    return this.toolkit.evaluate(this.number, words);
  }

  has(command: string): boolean {
    return this.toolkit.addon.hasCommand(this.number, command);
  }
}
