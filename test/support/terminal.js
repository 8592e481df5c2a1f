// A program on a real pseudo-terminal. A private tmux server is the terminal, and is asked what its screen shows.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { withTemporaryFolder } from './run.js';

const SECONDS_TO_WAIT = Number(process.env.TERMINAL_SECONDS ?? 60);
const SETTINGS = 'set -g remain-on-exit on\nset -g status off\nset -g history-limit 5000\n';

/** Waits until `look` gives something, and gives that. */
export async function eventually(look, describe) {
  const deadline = performance.now() + SECONDS_TO_WAIT * 1000;
  for (let pause = 2; ; pause = Math.min(pause * 1.5, 50)) {
    const found = await look();
    if (found) return found;
    if (performance.now() > deadline) throw new Error(`gave up waiting for ${await describe()}`);
    await delay(pause);
  }
}

class Terminal {
  /** All that the program has written, with control characters as octal escapes. */
  output = '';
  #replies = [];

  constructor(client, home) {
    this.client = client;
    this.home = home;
    let reply;
    createInterface({ input: client.stdout }).on('line', (line) => {
      if (reply === undefined && line.startsWith('%output ')) this.output += line.replace(/^\S+ \S+ /, '');
      else if (reply === undefined) reply = /^%begin .* 1$/.test(line) ? [] : undefined;
      else if (!/^%(end|error) \d+ \d+ 1$/.test(line)) reply.push(line);
      else {
        this.#replies.shift()?.(reply);
        reply = undefined;
      }
    });
  }

  #ask(command) {
    this.client.stdin.write(`${command}\n`);
    return new Promise((resolve) => this.#replies.push(resolve));
  }

  /** The value of one of tmux's formats, such as `cursor_x` or `pane_pid`. */
  async property(name) {
    return (await this.#ask(`display-message -p '#{${name}}'`))[0];
  }

  type(keys) {
    return this.#ask(`send-keys -H ${[...Buffer.from(keys)].map((byte) => byte.toString(16)).join(' ')}`);
  }

  async resize(columns, rows) {
    await this.#ask(`resize-window -x ${columns} -y ${rows}`);
    const device = await this.property('pane_tty');
    await eventually(
      () => `${execFileSync('stty', ['-F', device, 'size'])}` === `${rows} ${columns}\n`,
      () => 'the new size',
    );
  }

  /** The rows of the screen, after those that have scrolled off it. */
  async screen() {
    return (await this.#ask('capture-pane -p -S -')).join('\n').trimEnd();
  }

  /** Waits until the screen matches, and gives the match. */
  shows(pattern) {
    return eventually(
      async () => pattern.exec(await this.screen()),
      async () => `${pattern} on this screen:\n${await this.screen()}\n`,
    );
  }

  /** Waits until a format has a value. */
  has(name, value) {
    return eventually(
      async () => (await this.property(name)) === value,
      async () => `${name} to be ${value}, not ${await this.property(name)}, with:\n${await this.screen()}\n`,
    );
  }

  async close() {
    const ended = once(this.client, 'exit');
    this.client.stdin.end('kill-server\n');
    await ended;
  }
}

/** Runs `command` in a folder that is also HOME. `files` are put there first; a name that ends in `/` is a folder. */
export function withTerminal(command, { env, files = {}, home, columns = 80, rows = 24 }, use) {
  return withTemporaryFolder(async (folder) => {
    home ??= join(folder, 'home');
    mkdirSync(home, { recursive: true });
    for (const [name, contents] of Object.entries(files)) {
      mkdirSync(dirname(join(home, `${name}.`)), { recursive: true });
      if (!name.endsWith('/')) writeFileSync(join(home, name), contents, { mode: contents[0] === '#' ? 0o755 : 0o644 });
    }
    writeFileSync(join(folder, 'settings'), SETTINGS);
    const variables = { PATH: process.env.PATH, HOME: home, LC_ALL: 'C.UTF-8', TERM: 'xterm', PS1: '$ ', ...env };
    const assignments = Object.entries(variables).flatMap(([name, value]) => (value ? `${name}=${value}` : []));
    const server = ['-u', '-S', join(folder, 'socket'), '-f', join(folder, 'settings'), '-C'];
    const session = ['new-session', '-x', `${columns}`, '-y', `${rows}`, 'env', '-i', ...assignments, ...command];
    const client = spawn('tmux', [...server, ...session], {
      cwd: home,
      env: { PATH: process.env.PATH, LC_ALL: 'C.UTF-8' },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    await once(client.stdout, 'readable');
    const terminal = new Terminal(client, home);
    try {
      return await use(terminal);
    } finally {
      await terminal.close();
    }
  });
}
