import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { root } from '../scripts/lib/project.js';
import { checkCases } from './support/cases.js';
import { runHost } from './support/hosts.js';
import { packageUnderTest, programPath, runForText, withTemporaryFolder, withXvfb } from './support/run.js';

const tksh = programPath('tksh');
const fixture = (name) => join(root, 'test', 'tk', 'fixtures', name);

const outcome = (program, args, options) => runForText(program, args, { seconds: 60, ...options });

const onDisplay = (program, args) => withXvfb((DISPLAY) => outcome(program, args, { env: { DISPLAY } }));
const besideWish = (command) => Promise.all([tksh, 'wish'].map((program) => onDisplay('sh', ['-c', command, program])));

await t.test("Tk's widget demos build what they build under wish", async (t) => {
  const [ours, theirs] = await besideWish(`exec "$0" ${fixture('tour-demos.tcl')}`);
  t.ok(theirs.stdout.match(/^demo /gm).length > 50);
  t.same(ours, theirs);
});

await t.test('gitk shows a diff and follows a click', async (t) => {
  const [ours, theirs] = await besideWish(`export GIT_AUTHOR_DATE=2020-01-01T00:00Z GIT_COMMITTER_DATE=2020-01-01T00:00Z
    git config --global user.name Tester && git config --global user.email tester@example.org && git init -qb main repo
    cd repo && for line in first second; do echo $line >>file && git add file && git commit -qm "Add $line"; done
    exec "$0" ${fixture('drive-gitk.tcl')}`);
  t.match(ours.stdout, /Add second.*\+second.*Add first.*\+first/s);
  t.same(ours, theirs);
});

await t.test('the example', async (t) => {
  const driver = `print 'one\\na Needle: here' >'a file'
    function shown { [[ $(.preview tag ranges match) ]] && print -r -- "$status $(.matches item 0 -values)" && exit; after 20 shown; }
    function tkloop { update; focus -force .bar.pattern; update; xdotool type needle; shown; command tkloop; }
    . "$0"`;
  t.same(await onDisplay(tksh, ['-c', driver, join(root, 'examples', 'search.tksh')]), {
    stdout: 'Matches: 1 {a file} 2 {a Needle: here}\n',
    stderr: '',
    ending: 'exit 0',
  });
});

await t.test('the examples in docs/tksh.md', async (t) => {
  const page = readFileSync(join(root, 'docs', 'tksh.md'), 'utf8');
  const examples = [...page.matchAll(/^```ksh\n(.*?)^```\n\n```text\n(.*?)^```$/gms)];
  t.equal(examples.length, page.match(/^```ksh$/gm).length, 'each shows its output');
  for (const [, source, stdout] of examples) t.has(await onDisplay(tksh, ['-c', source]), { stdout, stderr: '' });
});

await t.test('a Node program keeps its loop', async (t) => {
  const { stdout, stderr } = await runHost(readFileSync(fixture('host.js'), 'utf8'), true);
  t.equal(stdout, 'From the host\npressed, released 50\nTIMEOUT\ntrue\nABORTED\n1\n6\n', stderr);
});

await t.test('a lost display ends the script with a message, and runs its trap', async (t) => {
  const script = `Xvfb -displayfd 1 -nolisten tcp 2>/dev/null |& server=$!; read -p n; export DISPLAY=:$n
    builtin tkinit; tkinit; trap 'print ended' EXIT; after 0 'kill $server'; tkloop`;
  const { stderr, ...rest } = await outcome(programPath('kornvm'), ['-c', script]);
  t.same(rest, { stdout: 'ended\n', ending: 'exit 1' });
  t.match(stderr, /^[^\n]*the connection to the display was lost\n$/);
});

await t.test('without the addon, tksh says what to install', (t) =>
  withTemporaryFolder(async (folder) => {
    mkdirSync(join(folder, 'build', 'Release'), { recursive: true });
    for (const path of ['bin/tksh', 'dist/programs.cjs']) cpSync(join(packageUnderTest, path), join(folder, path));
    for (const path of ['lib', 'build/node', 'build/Release/posix.node'])
      symlinkSync(join(packageUnderTest, path), join(folder, path));
    writeFileSync(join(folder, 'package.json'), '{}');
    const { stderr, ending } = await outcome(join(folder, 'bin', 'tksh'), ['-c', ':']);
    t.match(stderr, /^[^\n]*Tk is not installed; install tk8.6-dev[^\n]*\n$/);
    t.equal(ending, 'exit 1');
  }),
);

await checkCases(t, 'test/tk');
