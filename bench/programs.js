// Real programs as workloads. Each needs a folder to run in, which is made afresh under build/.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from '../scripts/lib/project.js';

const folderFor = (name) => join(root, 'build', 'bench', name);
const source = (name) => join(root, 'bench', 'programs', name);

function renew(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}

function makeConfigure(cwd) {
  renew(cwd);
  copyFileSync(source('configure.ac'), join(cwd, 'configure.ac'));
  for (const tool of ['autoconf', 'autoheader']) run(tool, [], { cwd });
}

function makeRepository(cwd) {
  renew(cwd);
  const git = (...args) => run('git', ['-c', 'user.name=bench', '-c', 'user.email=', ...args], { cwd, stdio: 'pipe' });
  git('init');
  for (let number = 0; number < 200; number++) {
    writeFileSync(join(cwd, `file${number % 10}`), `line ${number}\n`.repeat(50));
    git('add', '.');
    git('commit', '--message', `Change ${number}`);
  }
}

/** `command` gives the words that run the program on one shell. */
function row(name, ours, peer, command, make) {
  const folder = folderFor(name);
  const inFolder = (shell) => ['env', '--chdir', folder, `HOME=${folder}`, ...command(shell)];
  const peers = { [peer]: inFolder(peer) };
  return { name, group: 'programs', prepare: () => make(folder), ours: inFolder(join(root, 'bin', ours)), peers };
}

const CONFIGURE = 'rm -f config.h; CONFIG_SHELL=$0 "$0" ./configure && cat config.h';

export const PROGRAMS = [
  row('configure', 'kornvm', 'ksh', (shell) => ['sh', '-c', CONFIGURE, shell], makeConfigure),
  row('tcllib', 'tclksh', 'tclsh', (shell) => [shell, source('tcllib.tcl')], renew),
  { ...row('gitk', 'tksh', 'wish', (shell) => [shell, source('gitk.tk')], makeRepository), display: true },
];
