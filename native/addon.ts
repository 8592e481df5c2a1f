import { existsSync } from 'node:fs';
import { join } from 'node:path';

let packageRoot = '.';

/** Each entry point says where the package is, since a bundle inside a snapshot cannot know. */
export function setPackageRoot(directory: string): void {
  packageRoot = directory;
}

export function packagePath(...parts: string[]): string {
  return join(packageRoot, ...parts);
}

export function loadAddon<Face>(name: string): Face {
  const addon = { exports: {} };
  const file = packagePath('build', 'Release', `${name}.node`);
  if (!existsSync(file)) throw new Error(`kornvm has not been built, as ${file} is missing; run 'npm rebuild kornvm'`);
  process.dlopen(addon, file);
  return addon.exports as Face;
}

/** Gives the function that loads an addon on first use. That gives null where it was not built, or cannot be loaded. */
export function optionalAddon<Face>(name: string): () => Face | null {
  let addon: Face | null | undefined;
  return () => {
    if (addon !== undefined) return addon;
    try {
      addon = loadAddon<Face>(name);
    } catch {
      addon = null;
    }
    return addon;
  };
}

/** The message for an optional addon that is missing. */
export function notInstalled(what: string, packages: string): string {
  const remedy = 'run "npm rebuild kornvm" or, in a checkout, "npm run setup"';
  return `${what} is not installed; install ${packages}, then ${remedy}`;
}
