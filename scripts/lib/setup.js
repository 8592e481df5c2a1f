// Brings a checkout from nothing but Node to built. It must import no npm dependency.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './project.js';
import { installSystemPackages } from './system-packages.js';

function readJson(...path) {
  const file = join(root, ...path);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

function dependenciesMatchLock() {
  const locked = Object.entries(readJson('package-lock.json').packages);
  return locked.every(
    ([path, { version, optional }]) => !path || optional || readJson(path, 'package.json')?.version === version,
  );
}

/** `script` names the caller if it needs system packages of its own. */
export function setUp(script) {
  installSystemPackages(script);
  if (!dependenciesMatchLock()) {
    console.log('Installing the npm dependencies');
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  }
  run(process.execPath, ['scripts/build.js']);
}
