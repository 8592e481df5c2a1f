// A restricted shell's Tcl may not do what its shell code may not: name a program by its path, or write to a file.
import { raise } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import type { Scalar } from '../../vm/value.ts';

export function refuseIfRestricted({ task }: Interp, what: Scalar): void {
  if (task.options.restricted) raise(`${what}: restricted`, 'POSIX', 'EPERM', 'not owner');
}
