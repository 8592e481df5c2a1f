// A variable of Tk's own, such as `tk::Priv`, stays in the inner interpreter, and is read and written through.
import { quietly } from '../../vm/tcl/completion.ts';
import { Access, peekVariable, setGlobalTraces, unsetVariable, writeVariable } from '../../vm/tcl/variables.ts';
import type { Inner } from './inner.ts';

export function mirror(inner: Inner, name: string, isArray: boolean): void {
  const { interp } = inner;
  const { globalLevel } = interp;
  const access = new Access(globalLevel, name);
  if (access.base?.traits.traces || access.base?.isSet) return;
  let busy = false;
  const copyOut = (part: string): void => {
    const value = quietly(() => inner.call(['set', part]));
    const variable = new Access(globalLevel, part).find();
    if (value !== undefined) writeVariable(globalLevel, part, undefined, value);
    else if (variable && !variable.array) variable.value = undefined;
  };
  const actions: Record<string, (part: string) => unknown> = {
    read: copyOut,
    write: (part) => inner.call(['set', part, peekVariable(globalLevel, part) ?? '']),
    unset: (part) => inner.call(['unset', '-nocomplain', part]),
    array: () => {
      for (const { key } of access.base?.array?.values() ?? []) unsetVariable(globalLevel, name, key, false);
      interp.now(interp.forward('::array', ['set', name, inner.call(['array', 'get', name])]));
    },
  };
  const run = (_: string, element: string, operation: string): void => {
    if (busy || !inner.toolkit.isUsable) return;
    busy = true;
    try {
      actions[operation](element === '' ? name : `${name}(${element})`);
    } finally {
      busy = false;
    }
  };
  const variable = isArray ? access.array('trace') : access.prepare('trace');
  setGlobalTraces(interp, variable, [{ operations: Object.keys(actions), run }]);
}
