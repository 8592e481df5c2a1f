// The JavaScript that the package ships: the programs' bundle, the library's, and the library's types.
import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundlePrograms } from './programs.js';
import { contentsOf, fail, root, run, tool, whenChanged } from './project.js';

/** The modules of shell/ whose types the public API shows. */
const PUBLIC_MODULES = ['index', 'api', 'error', 'program', 'shell'];

export async function bundleAll() {
  // `require` can load the library too, as it has no top-level `await`.
  const library = {
    entryPoints: ['shell/index.ts'],
    outfile: join(root, 'dist', 'index.js'),
    format: 'esm',
    banner: {},
  };
  await Promise.all([bundlePrograms(root), bundlePrograms(root, library)]).catch(() =>
    fail('the sources do not bundle'),
  );
  copyFileSync(join(root, 'node_modules', 'chevrotain', 'LICENSE.txt'), join(root, 'dist', 'LICENSE.chevrotain'));
}

export function buildDeclarations() {
  whenChanged('dist/types/.stamp', contentsOf(PUBLIC_MODULES.map((name) => `shell/${name}.ts`)), () => {
    const all = join(root, 'dist', 'all-types');
    run(tool('tsc'), ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', all]);
    mkdirSync(join(root, 'dist', 'types'), { recursive: true });
    for (const name of PUBLIC_MODULES)
      copyFileSync(join(all, 'shell', `${name}.d.ts`), join(root, 'dist', 'types', `${name}.d.ts`));
    rmSync(all, { recursive: true });
  });
}
