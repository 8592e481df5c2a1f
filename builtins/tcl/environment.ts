// `env`: the shell's exported variables, as an array in both languages.
import type { Task } from '../../vm/tasks/task.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { assign, readText, unset } from '../../vm/variables/access.ts';
import { Flag, type Hooks, Table, Variable } from '../../vm/variables/variable.ts';

const elementHooks: Hooks = { unset: (task, element) => unset(task, task.globals.get(element.key as string)) };

function exported(task: Task): Map<string, string> {
  const entries = task.machine.host.foreignEnvironment.map(
    (entry) => /^([^=]*)=?(.*)$/s.exec(entry)?.slice(1) as [string, string],
  );
  const values = new Map(entries);
  for (const variable of task.scope.visible()) {
    const text =
      variable.flags & Flag.Export && !variable.array && variable.key !== '_' ? readText(task, variable) : undefined;
    if (text !== undefined) values.set(variable.key as string, text);
  }
  return values;
}

const hooks: Hooks = {
  refresh(task, variable) {
    const { versions } = task;
    const old = variable.array;
    const table = new Table(versions.epoch);
    for (const [name, text] of exported(task)) {
      const element = old?.get(name) ?? new Variable(name, variable, versions.epoch, Flag.Element);
      versions.touch(element);
      element.value = text;
      if (!element.traits.hooks) element.traits = { ...element.traits, hooks: elementHooks };
      table.add(element);
    }
    // An element with a trace stays, to keep the trace.
    for (const element of old && task.machine.tcl ? (old as Table).entries.values() : []) {
      if (table.get(element.key) || !element.traits.traces) continue;
      versions.touch(element);
      element.value = undefined;
      table.add(element);
    }
    versions.touch(variable);
    variable.value = table;
  },

  set(task, element, value) {
    const variable = assign(task, task.globals.get(`${element.key}`), value);
    task.versions.touch(variable);
    variable.flags |= Flag.Export;
  },
};

export function defineEnvironment({ root, machine }: Interp): void {
  const variable = root.variables.get('env');
  machine.versions.touch(variable);
  Object.assign(variable, {
    flags: Flag.Array | Flag.Hooked,
    value: new Table(machine.versions.epoch),
    traits: { hooks },
  });
}
