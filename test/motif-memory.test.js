// Ten times the work must not take more memory.
import t from 'tap';
import { isSanitized, programPath, runProgram, withXvfb } from './support/run.js';

const SET_UP = `XtInitialize top test Test
XtCreateManagedWidget box box XmRowColumn $top
XtCreateManagedWidget list list XmList $box items:a,b browseSelectionCallback:'item=\${CB_CALL_DATA.ITEM}'`;

const WORK = {
  callbacks: 'XmListSelectPos $list $((i % 2 + 1)) true',
  'widgets created and destroyed':
    'XtCreateWidget w w XmPushButton $box labelString:$i activateCallback:"print $i"; XtDestroyWidget $w',
};
/** MEMORY_COUNT=100000 makes the full comparison, with a million. */
const COUNT = Number(process.env.MEMORY_COUNT ?? (isSanitized ? 1000 : 30_000));

for (const [name, work] of Object.entries(WORK)) {
  await t.test(name, async (t) => {
    const script = `${SET_UP}
      for count in ${COUNT} ${COUNT * 10}; do
        for ((; i < count; i++)); do ${work}; done
        sed -n 's/^VmHWM:\\s*\\([0-9]*\\).*/\\1/p' /proc/$$/status
      done`;
    const { stdout, stderr, ending } = await withXvfb((DISPLAY) =>
      runProgram(programPath('dtksh'), ['-c', script], { env: { DISPLAY }, seconds: 200 }),
    );
    t.strictSame([`${stderr}`, ending], ['', 'exit 0']);
    // ASan holds on to freed memory.
    if (isSanitized) return;
    const [before, after] = `${stdout}`.split('\n').map(Number);
    t.ok(after < before * 1.1, `peak of ${before} kB, then ${after} kB`);
  });
}
