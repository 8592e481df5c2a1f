// Procedures, lambdas and tail calls.
import { ellipsis, noting, quietly, raise, returning } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { ProcedureLevel } from '../../vm/tcl/level.ts';
import { itemsOf } from '../../vm/tcl/list.ts';
import { type Command, type Namespace, tailOf } from '../../vm/tcl/namespace.ts';
import { Procedure } from '../../vm/tcl/procedure.ts';
import { Shortcut } from '../../vm/tcl/pure/index.ts';
import { boundedCache } from '../../vm/text/cache.ts';
import type { Scalar } from '../../vm/value.ts';
import { originOf } from './frames.ts';
import type { Rows } from './rows.ts';

export function holderFor(interp: Interp, name: string, kind: string): Namespace {
  const holder = interp.holderOf(name, interp.level.space);
  return holder ?? raise(`can't create ${kind} "${name}": unknown namespace`, 'TCL', 'VALUE', 'COMMAND');
}

export function defineProcedure(interp: Interp, space: Namespace, name: string, procedure: Procedure): void {
  const shortcut = new Shortcut(procedure);
  const command: Command = interp.defineIn(
    space,
    name,
    (_, args, called) =>
      shortcut.attempt(interp, command.space, args) ?? procedure.frame(interp, command.space, called, args),
  );
  command.procedure = procedure;
}

function proc(interp: Interp, [word, parameters, body]: Scalar[]): Scalar {
  const name = `${word}`;
  const space = holderFor(interp, name, 'procedure');
  const procedure = noting(`creating proc "${tailOf(name)}"`, () => new Procedure(parameters, body));
  procedure.origin = originOf(interp.task.code, body);
  defineProcedure(interp, space, tailOf(name), procedure);
  return '';
}

class Lambdas {
  constructor(private readonly interp: Interp) {}

  readonly parse = boundedCache(512, (text) => {
    const parts = quietly(() => itemsOf(text)) ?? [];
    if (parts.length < 2 || parts.length > 3) {
      raise(`can't interpret "${text}" as a lambda expression`, 'TCL', 'VALUE', 'LAMBDA');
    }
    const [parameters, body, space = ''] = parts;
    const procedure = noting(
      `parsing lambda expression "${ellipsis(text, 60)}"`,
      () => new Procedure(parameters, body),
    );
    procedure.lambda = text;
    procedure.origin = originOf(this.interp.task.code, body);
    return { procedure, spaceName: `${space}`.startsWith('::') ? `${space}` : `::${space}` };
  });
}

function rename(interp: Interp, args: Scalar[]): Scalar {
  const [oldName, newName] = args.map(String);
  const { space } = interp.level;
  const command = interp.findCommand(oldName, space);
  if (command === undefined) {
    const verb = newName === '' ? 'delete' : 'rename';
    raise(`can't ${verb} "${oldName}": command doesn't exist`, 'TCL', 'LOOKUP', 'COMMAND', oldName);
  }
  if (newName === '') {
    interp.deleteCommand(command);
    return '';
  }
  const holder = interp.holderOf(newName, space, true) as Namespace;
  if (holder.commands.has(tailOf(newName))) {
    raise(`can't rename to "${newName}": command already exists`, 'TCL', 'OPERATION', 'RENAME', 'TARGET_EXISTS');
  }
  const { fullName, name, space: home } = command;
  interp.runtime.noteChange(command);
  command.space = holder;
  command.name = tailOf(newName);
  holder.commands.set(command.name, command);
  interp.runtime.noteChange(command);
  // Both names stand while the traces run.
  interp.traceCommand(command, 'rename', fullName, command.fullName);
  if (home.commands.get(name) === command) home.commands.delete(name);
  interp.runtime.noteChange(command);
  command.onRename?.();
  return '';
}

export const procedureRows: Rows = {
  proc: ['name args body', proc],
  rename: ['oldName newName', rename],
  apply: [
    'lambdaExpr ?arg ...?',
    (interp, args, _, name) => {
      const { procedure, spaceName } = interp.state(Lambdas).parse(`${args[0]}`);
      const space = interp.findNamespace(spaceName, interp.root);
      if (!space) raise(`namespace "${spaceName}" not found`, 'TCL', 'LOOKUP', 'NAMESPACE', spaceName);
      return procedure.frame(interp, space, name, args, 1);
    },
  ],
  tailcall: [
    '?command? ?arg ...?',
    ({ level }, words) => {
      if (!(level instanceof ProcedureLevel)) {
        raise('tailcall can only be called from a proc, lambda or method', 'TCL', 'TAILCALL', 'ILLEGAL');
      }
      level.tail = words.length === 0 ? undefined : { words, space: level.space };
      throw returning('');
    },
  ],
};
