// Makes files under test/ runnable by plain Node.
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fail, root } from './project.js';

/** A file's bundle has the same relative path, under this folder. */
export const BUNDLES = join(root, 'build', 'tests');

/** Keeps `import.meta` pointing at each source file, so that tests find their fixtures from inside a bundle. */
const sourceLocations = {
  name: 'source-locations',
  setup(build) {
    build.onLoad({ filter: /\.js$/ }, async ({ path }) => {
      if (path.includes('/node_modules/')) return undefined;
      const meta = { url: pathToFileURL(path).href, dirname: dirname(path), filename: path };
      const source = await readFile(path, 'utf8');
      return {
        contents: source.replace(/import\.meta\.(url|dirname|filename)/g, (_, key) => JSON.stringify(meta[key])),
      };
    });
  },
};

/** Node 20 cannot import TypeScript, and tap's own loader costs seconds for each file. */
export async function bundleTests(files) {
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: root,
    entryPoints: files,
    outdir: BUNDLES,
    outbase: '.',
    bundle: true,
    platform: 'node',
    format: 'esm',
    external: ['tap', 'esbuild'],
    banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
    sourcemap: 'linked',
    plugins: [sourceLocations],
    logLevel: 'warning',
  }).catch(() => fail('the tests do not bundle'));
}
