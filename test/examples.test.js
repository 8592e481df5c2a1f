// Drives each example as a user would, and reads its widgets from inside, through DTKDB_HOOK.
import { join } from 'node:path';
import t from 'tap';
import { mapConcurrently, root } from '../scripts/lib/project.js';
import { programPath, runForText, withXvfb } from './support/run.js';

/** Runs each step once the one before it has succeeded. */
const DRIVER = `
function shows { typeset value; XtGetValues $1 $2:value; [[ $value == $3 ]]; }
function point { xdotool windowfocus $(XtWindow - $top) mousemove --window $(XtWindow - $1) "\${@:2}"; }
function drive {
  eval "\${steps[step]}" && print "step $((++step))"
  ((step < \${#steps[@]})) || exit 0
  XtAddTimeOut driver 100 drive
}
XtAddTimeOut driver 300 drive`;

const EXAMPLES = {
  'log-viewer': {
    setUp: String.raw`printf '%s\n' 'started C:\temp' 'WARN slow' 'ERROR lost' >file`,
    steps: [
      String.raw`shows $list items 'started C:\\temp,WARN slow,ERROR lost'`,
      'point $field 9 9 click 1 type LOST',
      'shows $status labelString "1 of 3 lines"',
      'print lost again >>file',
      'shows $list items "ERROR lost,lost again"',
      'point $chart 300 20',
      'shows $detail labelString "* s ago: *"',
    ],
  },
  editor: {
    setUp: 'print old >file',
    steps: [
      'point $text 200 200 click 1 type new',
      'shows $top title "• file*" && xdotool key ctrl+q',
      'XtIsManaged $discard_dialog && XtUnmanageChild $discard_dialog',
      'point $text 9 9 key ctrl+s',
      String.raw`[[ $(<file) == $'old\nnew' ]]`,
    ],
  },
  'disk-usage': {
    setUp: 'mkdir -p file/large && head -c 500000 /dev/urandom >file/large/data && print >file/small',
    steps: [
      'shows $list items "*large/,*small"',
      'point $list 30 12 click --repeat 2 --delay 20 1',
      'shows $list items "*%  data"',
    ],
  },
};

await mapConcurrently(Object.entries(EXAMPLES), 2, async ([name, { setUp, steps }]) => {
  const list = steps.map((step) => `'${step.replaceAll("'", "'\\''")}'`).join(' ');
  const args = ['-c', `${setUp}; exec "$SUT" "$0" file`, join(root, 'examples', `${name}.dtksh`)];
  const outcome = await withXvfb((DISPLAY) =>
    runForText(programPath('dtksh'), args, { env: { DISPLAY, DTKDB_HOOK: `steps=(${list})${DRIVER}` } }),
  );
  const done = steps.map((_, index) => `step ${index + 1}\n`).join('');
  t.same(outcome, { stdout: done, stderr: '', ending: 'exit 0' }, name);
});
