// The shell's builtin for taking a Tcl list apart.
import { fail, ScriptError } from '../../vm/errors.ts';
import { isError } from '../../vm/tcl/completion.ts';
import { unset } from '../../vm/variables/access.ts';
import { initialize } from '../../vm/variables/initialize.ts';
import { lookup } from '../../vm/variables/names.ts';
import { resolve } from '../../vm/variables/structure.ts';
import { builtin } from '../builtin.ts';

export const setlist = (split: (list: string) => string[]) =>
  builtin({
    name: 'setlist',
    summary: 'split a Tcl list into an indexed array, or into the positional parameters',
    operands: 'list [array]',
    *run({ task, operands: [value = fail('a list is expected'), name] }) {
      let items: string[];
      try {
        items = split(value);
      } catch (thrown) {
        throw isError(thrown) ? new ScriptError(`${thrown.value}`) : thrown;
      }
      if (name === undefined) task.invocation.args = items;
      else {
        const variable = lookup(task, name);
        unset(task, resolve(task, variable));
        if (items.length > 0) yield* initialize(task, variable, items, false);
      }
      return 0;
    },
  });
