// What the differential tests share: the installed ksh93 to compare with.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode, encode } from '../../vm/text/bytes.ts';

export const withoutKsh = spawnSync('ksh', ['-c', '[[ $KSH_VERSION == *93u+m* ]]']).status !== 0 && 'needs ksh93u+m';

export const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** What each command prints in one run of ksh. */
function askKsh(commands, { env = {}, cwd } = {}) {
  const separator = '\x1e';
  const { stdout } = spawnSync('ksh', [], {
    input: encode(commands.map((command) => `${command}\nprint -n '${separator}'\n`).join('')),
    env: { PATH: process.env.PATH, LC_ALL: 'C.UTF-8', TZ: 'UTC', ...env },
    cwd,
    maxBuffer: 1 << 28,
  });
  return decode(stdout).split(separator).slice(0, -1);
}

/** Asserts that for each `{ command, ours }` ksh prints `ours`. */
export function agreeWithKsh(t, cases, options) {
  const answers = askKsh(
    cases.map(({ command }) => command),
    options,
  );
  const differences = cases
    .map(({ command, ours }, index) => ({ command, ours, ksh: answers[index] }))
    .filter(({ ours, ksh }) => ours !== ksh);
  t.same(differences.slice(0, 20), [], `${cases.length} cases agree with ksh`);
}

export function scratchDirectory(t) {
  const directory = mkdtempSync(join(tmpdir(), 'kornvm-'));
  t.teardown(() => rmSync(directory, { recursive: true }));
  return directory;
}
