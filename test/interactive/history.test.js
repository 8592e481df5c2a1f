import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { alike, alone, checkRows, control, UP, withShell } from '../support/dialogue.js';
import { programPath, runProgram, withTemporaryFolder } from '../support/run.js';

const listing = (...lines) => new RegExp(`^${lines.join('\n').replaceAll('\t', ' +')}$`);
const editor = { edit: '#!/bin/sh\nsed -i s/one/uno/ "$1"\n' };

await alike(t, 'hist, fc and r', { files: editor }, async (t, shell) => {
  await checkRows(t, shell, [
    ['echo one', 'one'],
    ['print two', 'two'],
    ['r', 'print two\ntwo'],
    ['r one=eins echo', 'echo eins\neins'],
    ['history', listing('1\techo one', '2\tprint two', '3\tprint two', '4\techo eins', '5\thistory')],
    ['fc -lnr 1 2', listing('\tprint two', '\techo one')],
    ['hist -l -1', listing('6\tfc -lnr 1 2', '7\thist -l -1')],
    ['hist -e ./edit 1 2', 'echo uno\nprint two\nuno\ntwo'],
    ['hist -e false; echo $?', '1'],
    ['r nothing', /hist: nothing: not found$/],
    ['fi', /syntax error/],
    ['hist -lnN 1', listing('\tfi', '\thist -lnN 1')],
  ]);
  await shell.typeUntilAsked('if true\r', /^>$/m);
  await shell.enter('then :; fi');
  t.match(await shell.enter('hist -ln -1'), listing('\tif true', '\tthen :; fi', '\thist -ln -1'));
});

await alike(t, 'history expansion', { args: ['-H'] }, (t, shell) =>
  checkRows(t, shell, [
    ['echo a/b.c d e', 'a/b.c d e'],
    ['!!', 'echo a/b.c d e\na/b.c d e'],
    ['echo !$ !1:1:h !1:1:t !1:1:r', 'echo e a b.c a/b\ne a b.c a/b'],
    ['echo !1:2* !-3:1-2', 'echo d e a/b.c d\nd e a/b.c d'],
    ['^d^x', 'echo x e a/b.c d\nx e a/b.c d'],
    ['!ec:gs/e/E/:p', 'Echo x E a/b.c d'],
    ['echo !?b.c?:% "!1:2" \'!1\' \\!1 a!=b', 'echo a/b.c "d" \'!1\' \\!1 a!=b\na/b.c d !1 !1 a!=b'],
    ['echo !99', /!99: event not found$/],
    ['echo !1:9', /:9: bad word specifier$/],
    ['^zz^y', /substitution failed$/],
  ]),
);

/** ksh93u+m 1.0.4 wrote this: 300 commands, then one of several lines, and one that `r` withdrew. */
const stored = readFileSync('test/interactive/fixtures/history-1');

await alike(t, 'a history file of ksh93', { files: { '.sh_history': stored }, env: { HISTSIZE: '100' } }, (t, shell) =>
  checkRows(t, shell, [
    [
      'hist -l 300 304',
      listing(
        '300\t: command 300',
        '301\tfor i in é',
        '\tdo :',
        '\tdone',
        '302\techo old',
        '303\techo new',
        '304\texit',
      ),
    ],
    ['hist -l 1 208', listing('207\t: command 207', '208\t: command 208')],
  ]),
);

await t.test('ksh93 and kornvm share a file', (t) =>
  withTemporaryFolder((home) =>
    withShell('kornvm', { home }, (ours) =>
      withShell('ksh', { home }, async (theirs) => {
        await ours.enter('for ((i = 1; i <= 400; i++)); do print -s ": line $i"; done');
        await ours.enter('echo ours');
        await ours.enter('r ours=mine');
        await theirs.enter('');
        await theirs.enter('echo theirs');
        const expected = listing('401\t: line 400', '402\techo ours', '403\techo mine', '404\techo theirs');
        t.match(await ours.enter('hist -l 401 404'), expected);
        t.match(await theirs.enter('hist -l 401 404'), expected);
        t.equal(await ours.enter(`echo th${UP}`), 'theirs');
        await withShell('ksh', { home, env: { HISTSIZE: '20' } }, async (later) =>
          t.match(await later.enter('hist -l 401 404'), expected),
        );
      }),
    ),
  ),
);

await t.test('shells that write at the same time lose nothing', async (t) => {
  const script = `HISTSIZE=1000; for who in a b c; do for i in {1..200}; do print -s $who$i; done & done; wait
    hist -ln 1 | sort -u | grep -c '^.[abc][0-9]*$'`;
  t.equal(`${(await runProgram(programPath('kornvm'), ['-c', script])).stdout}`, '600\n');
});

await t.test('a killed shell has saved every line', (t) =>
  withTemporaryFolder(async (home) => {
    await withShell('kornvm', { home }, async (shell) => {
      await shell.enter('echo whole');
      await shell.type('for i in half\r', /^>$/m);
      process.kill(await shell.pid(), 'SIGKILL');
      await shell.ended();
    });
    for (const program of ['kornvm', 'ksh']) {
      await withShell(program, { home }, async (shell) =>
        t.match(await shell.enter('hist -l 1 2'), listing('1\techo whole', '2\tfor i in half')),
      );
    }
  }),
);

const DAMAGED = {
  'cut short': stored.subarray(0, 1001),
  'of plain lines': 'echo one\necho two',
  'of noise': Buffer.from(Array.from({ length: 5000 }, (_, index) => (index * index * 31 + 0x81) % 256)),
};

for (const [kind, contents] of Object.entries(DAMAGED)) {
  await alone(t, `a history file ${kind}`, { files: { '.sh_history': contents } }, async (t, shell) => {
    await shell.type(UP.repeat(3), /<1> ./);
    await shell.press(control('C'));
    await checkRows(t, shell, [
      ['echo works', 'works'],
      [UP, 'works'],
    ]);
    t.same(
      readFileSync(join(shell.terminal.home, '.sh_history')).subarray(0, contents.length),
      Buffer.from(contents),
      'it is kept',
    );
  });
}

await alone(t, 'a history file that cannot be opened', { env: { HISTFILE: '/no/such/file' } }, (t, shell) =>
  checkRows(t, shell, [
    ['echo works', 'works'],
    [UP, 'works'],
    ['HISTFILE=new; mkdir sub; cd sub', ''],
    ['history; ls ~/new', listing('1\thistory; ls ~/new', '.*/new')],
  ]),
);
