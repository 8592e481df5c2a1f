// Compiles the addons and the launcher, in a checkout or in an installed package.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { contentsOf, filesUnder, root, run, tool, whenChanged } from './project.js';

/** Headers whose arrival or removal changes which addons are built. */
const OPTIONAL_HEADERS = [
  '/usr/include/Xm/Xm.h',
  '/usr/include/X11/Xft/Xft.h',
  '/usr/include/png.h',
  '/usr/include/dbus-1.0/dbus/dbus.h',
  '/usr/include/tcl8.6/tk.h',
  '/usr/include/tk.h',
];

/** Most installations of Node come with its headers, which saves node-gyp a download. */
function headerOptions() {
  const prefix = dirname(dirname(process.execPath));
  return existsSync(join(prefix, 'include', 'node', 'node_api.h')) ? [`--nodedir=${prefix}`] : [];
}

export function buildNative() {
  // An installed package has no copy of its own, but npm puts one on PATH.
  const nodeGyp = existsSync(tool('node-gyp')) ? tool('node-gyp') : 'node-gyp';
  const gyp = (...args) => run(nodeGyp, [...args, '--loglevel=error', ...headerOptions()]);
  const sources = filesUnder('native', /\.(c|cc|cpp|h)$/);
  const configuration = [
    ...contentsOf(['binding.gyp']),
    ...sources,
    ...OPTIONAL_HEADERS.filter(existsSync),
    root,
    process.version,
    process.env.CI ? 'CI' : '',
  ];
  whenChanged('build/configure.stamp', configuration, () => gyp('configure'));
  whenChanged('build/compile.stamp', [...configuration, ...contentsOf(sources)], () => {
    console.log('Compiling the native code');
    run('make', ['--silent', '-C', 'build', `-j${availableParallelism()}`], { stdio: ['ignore', 'ignore', 'inherit'] });
  });
}
