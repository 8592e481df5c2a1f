// What the project's scripts have in common.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '..', '..');

export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** A program from the npm dependencies. */
export function tool(name) {
  return join(root, 'node_modules', '.bin', name);
}

export function fail(message) {
  console.error(`kornvm: ${message}`);
  process.exit(1);
}

/** Runs a command in the project's folder and returns its output, if piped. Ends this script if it fails. */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { cwd: root, stdio: 'inherit', encoding: 'utf8', ...options });
  if (result.error) fail(`cannot run ${command}: ${result.error.message}`);
  if (result.status !== 0) fail(`${command} failed with ${result.signal ?? `status ${result.status}`}`);
  return result.stdout;
}

/** The paths, relative to the project, of the files under one of its folders. */
export function filesUnder(folder, pattern) {
  if (!existsSync(join(root, folder))) return [];
  const names = readdirSync(join(root, folder), { recursive: true }).filter((name) => pattern.test(name));
  return names.map((name) => join(folder, name)).sort();
}

export function contentsOf(files) {
  return files.map((file) => readFileSync(resolve(root, file)));
}

/** Does `work` unless the file `stamp` says that it was already done for the same inputs. */
export function whenChanged(stamp, inputs, work) {
  const hash = createHash('sha256');
  for (const input of inputs) hash.update(input).update('\0');
  const digest = hash.digest('hex');
  const file = resolve(root, stamp);
  if (existsSync(file) && readFileSync(file, 'utf8') === digest) return;
  work();
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, digest);
}

export function findCommand(name) {
  const candidates = (process.env.PATH ?? '').split(':').map((directory) => resolve(directory, name));
  return candidates.find(existsSync);
}

/** Like `Promise.all(items.map(work))`, with at most `width` running at once. */
export async function mapConcurrently(items, width, work) {
  const results = [];
  const queue = items.entries();
  const worker = async () => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: width }, worker));
  return results;
}

/** With no filter, everything matches. */
export function matchesAny(name, filters) {
  return filters.length === 0 || filters.some((filter) => name.includes(filter));
}
