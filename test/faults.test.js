// What goes wrong around a script gets a message and a status, and leaves nothing behind.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import t from 'tap';
import { isSanitized, programPath, runProgram, withTemporaryFolder } from './support/run.js';

const shell = programPath('kornvm');

/** `setting` is run by sh, which then becomes the shell. */
async function check(name, setting, script, { output = '', errors = [], ending = 'exit 0' }) {
  const ours = await runProgram('sh', ['-c', `${setting} "$0" -c "$1"`, shell, script], { env: { SUT: shell } });
  const stderr = `${ours.stderr}`;
  t.same({ output: `${ours.stdout}`, ending: ours.ending }, { output, ending }, name, { stderr });
  for (const error of errors) t.match(stderr, error, `${name}: says ${error}`);
  t.notMatch(stderr, /internal error|\n\s+at /, `${name}: has no internal error`);
}

await check(
  'a full disk',
  'exec',
  `print a >/dev/full; print $?; builtin tclinit; tclinit; tcl_eval 'set f [open /dev/full w]; puts $f a; close $f'; print $?`,
  { output: '1\n1\n', errors: ['write to 1 failed [No space left on device]', 'no space left on device'] },
);

const FILLS_UP = `trap '' XFSZ; exec prlimit --fsize=1000`;
const TOO_MUCH = 'print first; printf %2000s; :';
await check(
  'a disk that fills after the first write',
  FILLS_UP,
  `{ ${TOO_MUCH}; } >a || print group; f() { ${TOO_MUCH}; }; f >a || print function
  (exec >a; ${TOO_MUCH}) || print subshell
  print old >b; { ${TOO_MUCH}; } >;b; cat b; cat <<<"$(printf %2000s)" || print document; exec >a; ${TOO_MUCH}`,
  {
    output: 'group\nfunction\nsubshell\nold\ndocument\n',
    errors: [/(write failed \[File too large.*){4}cannot write temporary file.*write failed/s],
    ending: 'exit 1',
  },
);

await check(
  'no free descriptors',
  'exec prlimit --nofile=48',
  `while command exec {last}</dev/null; do :; done
  (print a | cat) || print pipe; (x=$(/bin/echo a)) || print substitution; cat <<<a || print document
  (cat <(print a)) || print process; (. /dev/null) || print dot; /bin/echo program
  for ((fd = 10; fd <= last; fd++)); do exec {fd}<&-; done; print again | cat`,
  { output: 'pipe\nsubstitution\ndocument\nprocess\ndot\nprogram\nagain\n', errors: ['Too many open files'] },
);

// The sanitized launcher has its own use for LD_PRELOAD.
if (!isSanitized) {
  await withTemporaryFolder((folder) => {
    const library = join(folder, 'no-processes.so');
    execFileSync('cc', ['-shared', '-fPIC', '-o', library, 'test/faults/fixtures/no-processes.c']);
    return check(
      'no free processes',
      `LD_PRELOAD=${library} exec`,
      `print before; /bin/true || print program; x=$(/bin/true) || print substitution; print a | cat || print pipeline
      ({ print never; } &) || print job; builtin tclinit; tclinit; tcl_eval 'exec true' || print tcl`,
      {
        output: 'before\nprogram\nsubstitution\npipeline\njob\ntcl\n',
        errors: [/cannot execute \[Resource temporarily/, /cannot fork \[Resource temporarily/],
      },
    );
  });
}

await check(
  'a deleted working directory',
  'mkdir gone; cd gone; rmdir ../gone; exec',
  `print *; print a >file || print create; pwd -P || print pwd; /bin/echo program; "$SUT" -c 'print shell'; cd /; pwd`,
  { output: '*\ncreate\npwd\nprogram\nshell\n/\n', errors: ['cannot determine the working directory'] },
);

await check(
  'closed standard streams',
  'exec 3>&1 <&- >&- 2>&-; exec',
  `print a || print -u3 print; read x || print -u3 read; /bin/echo a || print -u3 program; absent; print -u3 $? $(print b)`,
  { output: 'print\nread\nprogram\n127 b\n' },
);

await check(
  'a storm of signals',
  'exec',
  `trap '((++caught))' USR1; { while kill -USR1 $$; do :; done; } &
  for ((i = 0; i < 50 || caught < 50; i++)); do [[ $(/bin/echo $i | cat) == $i ]] || print lost $i; done
  kill $!; while kill -0 $! 2>/dev/null; do wait; done; trap 'print ended' EXIT; print whole; kill $$`,
  { output: 'whole\nended\n', ending: 'signal SIGTERM' },
);
