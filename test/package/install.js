// `npm run test:install`: installs the package as users do, and uses it. Each route compiles the addons, so it takes
// minutes and is not part of `npm test`. Words on the command line select routes.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { manifest, matchesAny, root, tool } from '../../scripts/lib/project.js';
import { withTemporaryFolder, withXvfb } from '../support/run.js';

const NOBODY = 65534;
const WINDOW = `XtInitialize top installed Installed
XtCreateManagedWidget label label XmLabel $top
XtRealizeWidget $top
XtAddTimeOut id 100 'xdotool search --sync --onlyvisible --class Installed | wc -l; exit'
XtMainLoop`;
const HOST = 'new Shell().$`echo ${"a  b"}`.then(({ stdout }) => process.stdout.write(stdout));';
const TYPED = `import { Shell, type Result } from 'kornvm';
await using sh = new Shell();
export const result: Result = await sh.run(':');
// @ts-expect-error
sh.run(1);`;

const ROUTES = [
  { name: 'tarball', from: 'tarball', options: [] },
  { name: 'git', from: 'url', options: [] },
  { name: 'global-without-motif', from: 'url', options: ['--global', '--install-links'], hidesMotif: true },
];

/** Without npm's own settings for this script, and without optimising, which takes most of the time. */
const environment = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(config_local|package|life)/.test(name))),
  CXXFLAGS: '-O0',
};

function must(cwd, command, args, env) {
  return execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', env: { ...environment, ...env } });
}

/** A repository that holds the files of this checkout as they are now, and a tarball made from it. */
function publish(folder) {
  const repository = join(folder, 'repository');
  for (const file of must(root, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0'))
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file));
  const git = (...args) =>
    must(repository, 'git', ['-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args]);
  git('init');
  git('add', '.');
  git('commit', '-m', 'A copy to install');
  symlinkSync(join(root, 'node_modules'), join(repository, 'node_modules'));
  const [{ filename }] = JSON.parse(must(repository, 'npm', ['pack', '--json']));
  return { tarball: join(repository, filename), url: `git+file://${repository}` };
}

/** A compiler whose first `Xm/Xm.h` is no use stands for one that has none. */
function withoutMotif(folder) {
  mkdirSync(join(folder, 'Xm'));
  writeFileSync(join(folder, 'Xm', 'Xm.h'), '#error no Motif\n');
  return { CPATH: folder };
}

async function checkRoute(t, { options, hidesMotif }, source, project) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  const install = ['install', `--prefix=${project}`, '--prefer-offline', '--no-audit', ...options, source];
  must(project, 'npm', install, hidesMotif && withoutMotif(project));
  const isGlobal = options.includes('--global');
  const [bin, cwd] = isGlobal
    ? [join(project, 'bin'), join(project, 'lib')]
    : [join(project, 'node_modules/.bin'), project];
  writeFileSync(join(project, 'hello.ksh'), 'print hello');
  must(project, join(bin, 'kornc'), ['hello.ksh']);

  must(project, 'chmod', ['-R', 'a+rX,a-w', '.']);
  const user = process.getuid() === 0 && { uid: NOBODY, gid: NOBODY };
  const use = (command, args, env) =>
    spawnSync(command, args, {
      cwd,
      encoding: 'utf8',
      env: { PATH: process.env.PATH, ...env },
      timeout: 60_000,
      ...user,
    });
  for (const name of Object.keys(manifest.bin)) {
    t.match(use(join(bin, name), ['--version']), { status: 0, stdout: manifest.version }, name);
    t.match(readFileSync(join(cwd, 'node_modules/kornvm/man', `${name}.1`), 'utf8'), /^\.TH /, `man ${name}`);
  }
  t.has(use(join(bin, 'kornvm'), [join(project, 'hello.kbc')]), { status: 0, stdout: 'hello\n' });
  for (const args of [
    ['--input-type=module', '-e', `import { Shell } from 'kornvm'; ${HOST}`],
    ['--input-type=commonjs', '-e', `const { Shell } = require('kornvm'); ${HOST}`],
  ])
    t.has(use(process.execPath, args), { status: 0, stdout: 'a  b\n', stderr: '' }, args[0]);
  const window = await withXvfb((DISPLAY) => use(join(bin, 'dtksh'), ['-ec', WINDOW], { DISPLAY }));
  t.match(window, hidesMotif ? { status: 1, stderr: /libmotif-dev.*npm rebuild/ } : { status: 0, stdout: '1\n' });

  must(project, 'chmod', ['-R', 'u+w', '.']);
  if (isGlobal) return;
  writeFileSync(join(project, 'typed.ts'), TYPED);
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--typeRoots', join(root, 'node_modules/@types')];
  t.equal(spawnSync(tool('tsc'), [...flags, 'typed.ts'], { cwd, encoding: 'utf8' }).stdout, '', 'the types check');
}

t.setTimeout(0);
await withTemporaryFolder(async (folder) => {
  chmodSync(folder, 0o755);
  const sources = publish(folder);
  for (const route of ROUTES.filter(({ name }) => matchesAny(name, process.argv.slice(2))))
    await t.test(route.name, { timeout: 0 }, (t) =>
      checkRoute(t, route, sources[route.from], join(folder, route.name)),
    );
});
