// Turns the launcher and an entry module into runnable programs, inside a package folder.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { contentsOf, manifest, root, run, whenChanged } from './project.js';

/** Files are replaced by renaming, so that a program that is running or starting never sees half of one. */
function replace(file, write) {
  mkdirSync(dirname(file), { recursive: true });
  const draft = `${file}.${process.pid}`;
  write(draft);
  renameSync(draft, file);
}

function launcherIn(directory) {
  return join(directory, 'build', 'Release', 'launcher');
}

export function hasLauncher(directory) {
  return existsSync(launcherIn(directory));
}

const PLACEHOLDER = `#!/bin/sh
echo "\${0##*/}: kornvm has not been built; run 'npm rebuild kornvm' (with -g if it is global), or in a checkout 'npm run build'" >&2
exit 126
`;

/** npm links only the programs that exist before its `install` step, which then replaces these. */
export function installPlaceholders(directory) {
  for (const program of Object.values(manifest.bin)) {
    replace(join(directory, program), (draft) => writeFileSync(draft, PLACEHOLDER, { mode: 0o755 }));
  }
}

/** Each row of `bin` in package.json gets a copy of the launcher. A link would lose the program's name. */
export function installPrograms(directory) {
  replace(join(directory, 'build', 'node'), (draft) => symlinkSync(process.execPath, draft));
  for (const program of Object.values(manifest.bin)) {
    replace(join(directory, program), (draft) => copyFileSync(launcherIn(directory), draft));
  }
}

/** CommonJS, because a snapshot can hold nothing else. */
export async function bundlePrograms(directory, options = {}) {
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: root,
    entryPoints: ['cli/start.ts'],
    outfile: join(directory, 'dist', 'programs.cjs'),
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    // Modules are strict, and their bundle must be too.
    banner: { js: "'use strict';" },
    // Also inlines constants across modules, which turns the interpreter's switch into a jump table.
    minifySyntax: true,
    // The snapshot holds the source, and every start reads all of it.
    minifyWhitespace: true,
    legalComments: 'eof',
    logLevel: 'warning',
    ...options,
  });
}

export function buildSnapshot(directory) {
  const build = join(directory, 'build');
  const stamp = join(build, 'snapshot.stamp');
  const snapshots = () => readdirSync(build).filter((name) => name.endsWith('.blob'));
  if (!existsSync(build) || snapshots().length === 0) rmSync(stamp, { force: true });
  const files = [join(directory, 'dist', 'programs.cjs'), launcherIn(directory)];
  whenChanged(stamp, [process.execPath, process.version, ...contentsOf(files)], () => {
    // The old one goes first: if this fails, the programs must not run the previous code.
    for (const name of snapshots()) rmSync(join(build, name));
    rmSync(stamp, { force: true });
    for (const language of ['ksh', 'tcl']) {
      const draft = join(build, `snapshot.${process.pid}.${language}`);
      const output = run(launcherIn(directory), [directory, draft], { stdio: ['ignore', 'pipe', 'inherit'] });
      renameSync(draft, output.split('\n')[0]);
    }
  });
}
