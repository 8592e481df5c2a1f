// A private X server, for tests, benchmarks and machines without a display.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

// The server picks a free display, and writes its number to descriptor 3 once it is ready.
const OPTIONS = ['-displayfd', '3', '-screen', '0', '1280x1024x24', '-nolisten', 'tcp', '-noreset'];

/** Calls `use` with the value for DISPLAY, and stops the server when that is done. */
export async function withXvfb(use) {
  const server = spawn('Xvfb', OPTIONS, { stdio: ['ignore', 'ignore', 'ignore', 'pipe'] });
  const stop = () => server.kill();
  const ended = once(server, 'exit');
  process.once('exit', stop);
  try {
    const started = once(server.stdio[3], 'data');
    const [number] = await Promise.race([started, ended.then(() => [])]);
    if (!number) throw new Error('Xvfb did not start');
    return await use(`:${Number.parseInt(number, 10)}`);
  } finally {
    process.off('exit', stop);
    stop();
    await ended;
  }
}
