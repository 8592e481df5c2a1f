// Builds the addons, the launcher, the type declarations, the bundles and the snapshot. With --js, only the last two.
import { buildDeclarations, bundleAll } from './lib/library.js';
import { buildNative } from './lib/native.js';
import { buildSnapshot, hasLauncher, installPrograms } from './lib/programs.js';
import { root } from './lib/project.js';

if (!process.argv.includes('--js') || !hasLauncher(root)) {
  buildNative();
  installPrograms(root);
  buildDeclarations();
}
await bundleAll();
buildSnapshot(root);
