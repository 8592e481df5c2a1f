// Builds the addons, the launcher, the bundle and its snapshot. With --js, only the last two.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { buildSnapshot, bundleLibrary, bundlePrograms, installPrograms } from './lib/programs.js';
import { contentsOf, fail, filesUnder, root, run, tool, whenChanged } from './lib/project.js';

/** Headers whose arrival or removal changes which addons are built. */
const OPTIONAL_HEADERS = ['/usr/include/Xm/Xm.h'];

/** Most installations of Node come with its headers, which saves node-gyp a download. */
function headerOptions() {
  const prefix = dirname(dirname(process.execPath));
  return existsSync(join(prefix, 'include', 'node', 'node_api.h')) ? [`--nodedir=${prefix}`] : [];
}

function buildNative() {
  const gyp = (...args) => run(tool('node-gyp'), [...args, '--loglevel=error', ...headerOptions()]);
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

if (!process.argv.includes('--js') || !existsSync(join(root, 'bin'))) {
  buildNative();
  installPrograms(root);
}
await Promise.all([bundlePrograms(root), bundleLibrary(root)]).catch(() => fail('the sources do not bundle'));
buildSnapshot(root);
