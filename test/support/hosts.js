// The built library, and Node programs that embed it.
import { join } from 'node:path';
import { packageUnderTest, runForText, withXvfb } from './run.js';

export const libraryPath = join(packageUnderTest, 'dist', 'index.js');
export const library = await import(libraryPath);

/** Runs a module in a process of its own. It is given `Shell` unless it imports from 'kornvm' itself. */
export function runHost(code, needsDisplay = false) {
  const complete = code.includes("from 'kornvm'") ? code : `import { Shell } from 'kornvm';\n${code}`;
  const args = ['--input-type=module', '-e', complete.replace("from 'kornvm'", `from ${JSON.stringify(libraryPath)}`)];
  const { LD_PRELOAD, ASAN_OPTIONS } = process.env;
  const run = (DISPLAY) => runForText(process.execPath, args, { env: { DISPLAY, LD_PRELOAD, ASAN_OPTIONS } });
  return needsDisplay ? withXvfb(run) : run();
}
