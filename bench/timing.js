// Times whole commands, in a plain environment.
import { spawnSync } from 'node:child_process';

const SECONDS_FOR_A_RUN = 120;
/** A command that takes longer is run only once. */
const SECONDS_WORTH_REPEATING = 5;

export const median = (figures) => figures.toSorted((left, right) => left - right)[figures.length >> 1];

function runOnce(command, display) {
  const env = { PATH: process.env.PATH, LC_ALL: 'C.UTF-8', TZ: 'UTC', ...(display && { DISPLAY: display }) };
  const wrapped = [String(SECONDS_FOR_A_RUN), 'time', '--quiet', '--format=\n%M', ...command];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync('timeout', wrapped, { env, encoding: 'utf8', stdio: ['ignore'] });
  const seconds = (performance.now() - started) / 1000;
  const errors = stderr.trimEnd().split('\n');
  const failure = status === 0 ? undefined : `status ${status}: ${errors[0]}`;
  return { seconds, megabytes: Number(errors.at(-1)) / 1024, stdout, failure };
}

/** The median run of each command. They take turns, so that a busy spell slows them all alike. */
export function measure(commands, rounds, display) {
  const all = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, runs] of all.entries()) {
      if (!(runs[0]?.seconds > SECONDS_WORTH_REPEATING)) runs.push(runOnce(commands[index], display));
    }
  }
  return all.map(
    (runs) => runs.find((run) => run.failure) ?? runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1],
  );
}
