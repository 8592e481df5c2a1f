// Lets the project's scripts use its TypeScript, which Node 20 cannot import.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './project.js';
import { withTemporaryFolder } from './temporary.js';

/** Gives the exports of all these files together. */
export async function importTypeScript(...files) {
  const { build } = await import('esbuild');
  const contents = files.map((file) => `export * from './${file}';`).join('\n');
  return withTemporaryFolder(async (folder) => {
    const outfile = join(folder, 'exports.cjs');
    await build({ stdin: { contents, resolveDir: root }, bundle: true, platform: 'node', outfile });
    return createRequire(outfile)(outfile);
  });
}
