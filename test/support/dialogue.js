// Talks to an interactive shell on a terminal. Its prompts are numbered, so that a test can wait for the next one.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { programPath } from './run.js';
import { eventually, withTerminal } from './terminal.js';

export const ESC = '\x1b';
export const [UP, DOWN, RIGHT, LEFT] = [...'ABCD'].map((letter) => `${ESC}[${letter}`);
export const control = (letter) => String.fromCharCode(letter.charCodeAt(0) & 0x1f);

class Dialogue {
  /** The number of the prompt that is showing. */
  count = 0;

  constructor(terminal, program) {
    this.terminal = terminal;
    this.program = program;
  }

  /** ksh93 shows its prompt before it has changed the terminal's modes, and a key in between would go astray. */
  async editing() {
    if (this.program !== 'ksh') return;
    const device = await this.terminal.property('pane_tty');
    await eventually(
      () => execFileSync('stty', ['-a', '-F', device]).includes('-icanon'),
      () => 'the editor',
    );
  }

  /** Types keys that lead to a further prompt, and waits for that. */
  async typeUntilAsked(keys, pattern) {
    await this.type(keys, pattern);
    await this.editing();
  }

  /** Waits for the next prompt, and gives what was written since the line at the last one. */
  async prompt() {
    const { input: screen, index } = await this.terminal.shows(new RegExp(`<${this.count + 1}>$`));
    await this.editing();
    const last = screen.lastIndexOf(`<${this.count++}>`);
    return screen.slice(last < 0 ? 0 : screen.indexOf('\n', last) + 1 || index, index).trimEnd();
  }

  async press(keys) {
    await this.terminal.type(keys);
    return this.prompt();
  }

  /** Types keys and Return, and gives the output. */
  enter(keys) {
    return this.press(`${keys}\r`);
  }

  /** Types keys, and waits for the screen to show their effect. */
  async type(keys, pattern) {
    await this.terminal.type(keys);
    return this.terminal.shows(pattern);
  }

  /** The processes on the terminal, as lines of pid, state and name. A `+` in the state is the foreground. */
  async processes() {
    const tty = await this.terminal.property('pane_tty');
    // With the sanitizer's runtime preloaded, ps deadlocks.
    const env = { PATH: process.env.PATH };
    return execFileSync('ps', ['-t', tty, '-o', 'pid=,stat=,comm='], { encoding: 'utf8', env });
  }

  /** Waits until a process is in a state, such as `S.*\+`. Gives its pid. */
  async process(name, state) {
    const pattern = new RegExp(`^ *(\\d+) +${state}\\S* +${name}$`, 'm');
    const found = await eventually(
      async () => pattern.exec(await this.processes()),
      async () => `${pattern} among:\n${await this.processes()}`,
    );
    return Number(found[1]);
  }

  /** Starts a command, and waits until its program is asleep in the foreground. */
  async start(keys, name) {
    await this.terminal.type(`${keys}\r`);
    return this.process(name, 'S\\S*\\+');
  }

  /** Presses Return until something is reported. */
  report() {
    return eventually(
      () => this.enter(''),
      () => 'a report',
    );
  }

  async pid() {
    return Number(await this.terminal.property('pane_pid'));
  }

  ended() {
    return this.terminal.has('pane_dead', '1');
  }

  file(name) {
    return readFileSync(join(this.terminal.home, name), 'utf8');
  }
}

/** `program` is one of ours, or `ksh`. The options are those of `withTerminal`, and `args`. */
export function withShell(program, { args = [], env, ...options }, use) {
  const command = [program === 'ksh' ? program : programPath(program), ...args];
  return withTerminal(
    command,
    { columns: 160, env: { PS1: '<$((prompts+=1))> ', ...env }, ...options },
    async (terminal) => {
      const shell = new Dialogue(terminal, program);
      shell.greeting = await shell.prompt();
      return use(shell);
    },
  );
}

/** A test of kornvm alone: of what ksh93 lacks, or does otherwise. */
export function alone(t, title, options, scenario) {
  return t.test(title, (t) => withShell(options.program ?? 'kornvm', options, (shell) => scenario(t, shell)));
}

/** A test that the real ksh must pass too. */
export async function alike(t, title, options, scenario) {
  for (const program of ['kornvm', 'ksh']) await alone(t, `${title} (${program})`, { ...options, program }, scenario);
}

/** Each row has what to type, the output that is due, and the name of the behaviour. */
export async function checkRows(t, shell, rows) {
  for (const [keys, expected, name = JSON.stringify(keys)] of rows) {
    t[typeof expected === 'string' ? 'equal' : 'match'](await shell.enter(keys), expected, name);
  }
}
