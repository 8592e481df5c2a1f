// The commands on the process, its directory and its extensions.
import { ENOENT, ENOTDIR, X_OK } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { complete } from '../../vm/commands/call.ts';
import { Exit } from '../../vm/errors.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { raise } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { toInt } from '../../vm/tcl/numbers.ts';
import type { Scalar } from '../../vm/value.ts';
import { physicalPath } from '../ksh/directory.ts';
import { typeOf } from './files/file.ts';
import { nativePath } from './files/names.ts';
import { interpAt } from './interps.ts';
import { posixError } from './io/errors.ts';
import type { Rows } from './rows.ts';

/** The shell's `cd` does the work, so that PWD follows. */
function* changeDirectory(interp: Interp, [name = '~']: Scalar[]): Steps<Scalar> {
  const { task, machine } = interp;
  const path = nativePath(interp, name);
  const type = typeOf(interp, path);
  const refusal = type === 'directory' ? posix().access(task.cwd, path, X_OK) : type ? -ENOTDIR : -ENOENT;
  if (refusal < 0) posixError(`couldn't change working directory to "${name}"`, refusal);
  yield* complete(
    machine.commands.offered('cd')?.run(task, ['-P', '--', path[0] === '/' ? path : `./${path}`], 0) ?? 0,
  );
  return '';
}

/** Only the extensions that are part of kornvm can be loaded, whichever file is named. */
function load(interp: Interp, args: Scalar[]): Scalar {
  const [file, name = '', path = ''] = args.filter((word) => !/^-(global|lazy|-)$/.test(`${word}`));
  const initialize = interp.machine.host.extension(`${name}`);
  if (!initialize)
    raise(
      `couldn't load file "${file}": binary extensions are not supported`,
      'TCL',
      'OPERATION',
      'LOAD',
      'UNSUPPORTED',
    );
  initialize(interpAt(interp, path));
  return '';
}

export const processRows: Rows = {
  cd: ['?dirName?', changeDirectory],
  pwd: ['', ({ task }) => physicalPath(task.cwd) ?? task.directory.path],
  exit: [
    '?returnCode?',
    (_, [status = 0]) => {
      throw new Exit(toInt(status) & 0xff);
    },
  ],
  'tcl::IsShellBuiltin': ['name', ({ surroundings }, [name]) => +(surroundings?.builtin(`${name}`) !== undefined)],
  'tcl::ShellBuiltin': [
    'name ?arg ...?',
    (interp, [name, ...args]) =>
      interp.surroundings?.builtin(`${name}`)?.(interp, args, name) ?? raise(`invalid command name "${name}"`),
  ],
  load: ['?-global? ?-lazy? ?--? fileName ?packageName? ?interp?', load],
  unload: [
    '?-switch ...? fileName ?packageName? ?interp?',
    (_, [name]) => raise(`file "${name}" has never been loaded`, 'TCL', 'OPERATION', 'UNLOAD', 'NEVERLOADED'),
  ],
};
