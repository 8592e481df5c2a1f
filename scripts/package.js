// What npm runs as it packs or installs the package. The argument names the step of its life cycle.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildDeclarations, bundleAll } from './lib/library.js';
import { buildNative } from './lib/native.js';
import { buildSnapshot, hasLauncher, installPlaceholders, installPrograms } from './lib/programs.js';
import { fail, findCommand, root, run, tool } from './lib/project.js';

const isCheckout = existsSync(join(root, 'tsconfig.json'));
/** npm installs from git by packing a clone, for which nothing native need be built. */
const isCloneToPack = isCheckout && process.env._PACOTE_NO_PREPARE_ !== undefined;

/** A global install leaves a clone without its dependencies. */
function installTools() {
  if (existsSync(tool('esbuild'))) return;
  const options = ['--global=false', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--dry-run=false'];
  run('npm', ['ci', `--prefix=${root}`, ...options], { stdio: ['ignore', 2, 2] });
}

const STEPS = {
  install() {
    if (isCloneToPack) return;
    const missing = [process.env.CXX ? 'make' : 'g++', 'make', 'python3'].filter((name) => !findCommand(name));
    if (missing.length > 0)
      fail(`its addons are compiled as it installs; install ${[...new Set(missing)].join(', ')} first`);
    if (isCheckout) installTools();
    buildNative();
    installPrograms(root);
    if (isCheckout) return;
    buildSnapshot(root);
    // Without the stamps, `npm rebuild` compiles afresh and so finds headers that have been installed since.
    for (const litter of ['Release/obj.target', 'Release/.deps', 'configure.stamp', 'compile.stamp'])
      rmSync(join(root, 'build', litter), { recursive: true, force: true });
  },

  async prepare() {
    installTools();
    await bundleAll();
    buildDeclarations();
    if (hasLauncher(root)) buildSnapshot(root);
    else installPlaceholders(root);
  },

  /** A tarball holds no binary. */
  prepack: () => installPlaceholders(root),
  postpack: () => hasLauncher(root) && installPrograms(root),
};

await STEPS[process.argv[2]]();
