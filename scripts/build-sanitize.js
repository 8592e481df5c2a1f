// Makes build-sanitize/ a second copy of the package, whose addons run under ASan and UBSan.
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installPrograms } from './lib/programs.js';
import { root, run, tool } from './lib/project.js';
import { setUp } from './lib/setup.js';

const directory = join(root, 'build-sanitize');

setUp('sanitize');
run(tool('cmake-js'), ['build', '--debug', '--out', directory, '--parallel', '2', '--log-level', 'error']);
installPrograms(directory);
// It has no snapshot, so it always runs the present bundle.
for (const shared of ['dist', 'lib']) {
  rmSync(join(directory, shared), { force: true });
  symlinkSync(join('..', shared), join(directory, shared));
}
console.log(`The programs with sanitizers are in ${join(directory, 'bin')}`);
