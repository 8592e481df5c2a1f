import t from 'tap';
import { desktopVariables } from '../builtins/motif/environment.ts';
import { checkCases } from './support/cases.js';

await checkCases(t, 'test/motif');

const changesFor = (variables, folders) =>
  Object.fromEntries(
    desktopVariables(
      (name) => variables[name],
      (path) => folders.some((folder) => `${folder}/`.startsWith(`${path}/`)),
    ),
  );
const installed = ['/usr/dt/bin', '/usr/dt/lib/nls/msg', '/etc/dt/app-defaults'];
const changes = changesFor({ PATH: '/bin', NLSPATH: '/own/%N' }, installed);

t.same(changesFor({ PATH: '/bin' }, []), {}, 'without CDE the environment stays as it is');
t.same(
  changes,
  {
    PATH: '/bin:/usr/dt/bin',
    NLSPATH: '/own/%N:/usr/dt/lib/nls/msg/%L/%N.cat:/usr/dt/lib/nls/msg/C/%N.cat',
    XFILESEARCHPATH: '%D:/etc/dt/app-defaults/%L/%N:/etc/dt/app-defaults/C/%N',
  },
  "those of CDE's folders that exist are searched last",
);
t.same(changesFor(changes, installed), {}, 'a dtksh started by another adds nothing');
