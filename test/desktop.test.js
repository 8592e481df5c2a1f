import t from 'tap';
import { root } from '../scripts/lib/project.js';
import { checkCases } from './support/cases.js';
import { runProgram } from './support/run.js';

await checkCases(t, 'test/desktop');

const host = `const shell = new (require(process.argv[1]).Shell)();
  shell.run('tt_file_netfile name status x; print $status').then(({ stdout, stderr }) => console.log(stdout + stderr));`;
const { stdout } = await runProgram(process.execPath, ['-e', host, `${root}/dist/index.js`]);
t.equal(`${stdout}`.trim(), 'TT_OK', 'an embedded shell has the desktop commands too');
