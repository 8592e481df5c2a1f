// CB_WIDGET, CB_CALL_DATA and their kin are views of the innermost running handler. They cost nothing until they are
// read, nest with the handlers, and outside any are ordinary variables.
import { HandlerKind } from '../../native/motif/index.ts';
import { fail } from '../../vm/errors.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { type Scalar, toText } from '../../vm/value.ts';
import { Flag, type Hooks, Variable } from '../../vm/variables/variable.ts';
import type { Session } from './session.ts';

const CONTEXTS = [
  { kind: HandlerKind.Callback, widget: 'CB_WIDGET', structure: 'CB_CALL_DATA' },
  { kind: HandlerKind.Event, widget: 'EH_WIDGET', structure: 'EH_EVENT' },
  { kind: HandlerKind.Translation, widget: 'TRANSLATION_WIDGET', structure: 'TRANSLATION_EVENT' },
];

function hook(variable: Variable, hooks: Hooks): Variable {
  variable.flags |= Flag.Hooked;
  variable.traits = { ...variable.traits, hooks };
  return variable;
}

/** `read` gives undefined while no handler of the variable's kind runs. */
function readOnlyView(read: () => string | undefined): Hooks {
  return {
    lasting: true,
    get: (_, variable) => read() ?? (variable.value as Scalar | undefined),
    set(_, variable) {
      if (read() === undefined) return;
      variable.value = undefined;
      fail(`${variable.fullName}: is read only`);
    },
  };
}

/** Supplies the fields under `prefix`, each of which may have fields of its own. */
function fieldsUnder(session: Session, kind: HandlerKind, prefix: string): Hooks['member'] {
  const fields = new Map<string, Variable>();
  return (task, parent, name) => {
    let field = fields.get(name);
    if (field === undefined) {
      field = hook(new Variable(name, parent, task.versions.epoch), fieldView(session, kind, prefix + name));
      fields.set(name, field);
    }
    return field;
  };
}

function fieldView(session: Session, kind: HandlerKind, path: string): Hooks {
  return {
    lasting: true,
    get: () => session.addon.readContext(kind, path) ?? session.detached.context(kind)?.read(path),
    set(task, variable, value) {
      session.enter(task, variable.fullName);
      session.addon.writeContext(kind, path, toText(value));
      session.leave();
    },
    member: fieldsUnder(session, kind, `${path}.`),
  };
}

export function defineContextVariables({ globals }: Task, session: Session): void {
  const { addon, detached } = session;
  for (const { kind, widget, structure } of CONTEXTS) {
    const widgetView = readOnlyView(() => addon.contextWidget(kind) ?? detached.context(kind)?.widget);
    const structureView = readOnlyView(() => addon.readContext(kind, '') ?? detached.context(kind)?.read(''));
    hook(globals.get(widget), widgetView);
    hook(globals.get(structure), { ...structureView, member: fieldsUnder(session, kind, '') });
  }
}
