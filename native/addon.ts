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
  process.dlopen(addon, packagePath('build', 'Release', `${name}.node`));
  return addon.exports as Face;
}
