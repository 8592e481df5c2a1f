// A script means the same however an editor saved it, and wherever it is run.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { programPath, runProgram, withTemporaryFolder } from './support/run.js';

const shell = programPath('kornvm');
const crlf = (text) => text.replaceAll('\n', '\r\n');
const utf16 = (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le');

const FORMS = {
  'a byte-order mark and no final newline': (text) => `\ufeff${text.trimEnd()}`,
  CRLF: crlf,
  'UTF-16LE': utf16,
  'UTF-16BE': (text) => utf16(text).swap16(),
};

const KSH = `#!${shell}\nfunction greet {\n  cat <<END\ncafé \\\nnoir\nEND\n}\n[[ $quiet ]] || greet\n`;
const TCL = 'proc greet {} {\n  puts "café\\\n  noir"\n}\ngreet\n';

/** Runs shell code in a folder that holds `files`. */
function runAmong(files, script, options) {
  return withTemporaryFolder(async (parent) => {
    const cwd = join(parent, 'mes scripts d’été');
    mkdirSync(cwd);
    for (const [name, contents] of Object.entries(files)) writeFileSync(join(cwd, name), contents, { mode: 0o755 });
    const { stdout, stderr } = await runProgram(shell, ['-c', script], { cwd, ...options });
    return { output: stdout.toString('latin1'), errors: `${stderr}` };
  });
}

const GREETING = Buffer.from('café noir\n').toString('latin1');
const WAYS = [
  '"$SUT" "$PWD/greet"',
  './greet',
  '(. ./greet)',
  '(quiet=1 FPATH=$PWD; greet)',
  '"${SUT%/*}/kornc" -o a.kbc greet && "$SUT" a.kbc',
  '"$SUT" "$PWD/greet.tcl"',
  '"${SUT%/*}/kornc" -o b.kbc greet.tcl && "$SUT" b.kbc',
  'builtin tclinit; tclinit; tcl_eval "source greet.tcl"',
];

for (const [name, save] of Object.entries(FORMS)) {
  const ways = name.startsWith('UTF-16') ? WAYS : [...WAYS, '"$SUT" <greet'];
  const result = await runAmong({ greet: save(KSH), 'greet.tcl': save(TCL) }, ways.join('\n'));
  t.same(result, { output: GREETING.repeat(ways.length), errors: '' }, name);
}

const SURROUNDINGS = ['env -i', 'LC_ALL=C', 'LC_ALL=xx_XX.UTF-8', 'HOME=/proc'];
t.same(
  await runAmong(
    { greet: KSH, 'greet.tcl': TCL },
    SURROUNDINGS.map((setting) => `${setting} "$SUT" greet; ${setting} "$SUT" greet.tcl`).join('\n'),
  ),
  { output: GREETING.repeat(SURROUNDINGS.length * 2), errors: '' },
  'a bare environment, odd locales and a read-only home',
);

const latin1 = (text) => Buffer.from(text, 'latin1');
t.same(
  await runAmong(
    { a: latin1('print "caf\xe9\r"\nread -r x <b; print -r "$x"\n'), b: 'b\r\n', 'c.tcl': latin1('puts "\xe9\rc"\n') },
    '"$SUT" a; "$SUT" c.tcl',
  ),
  { output: 'caf\xe9\r\nb\r\n\xe9\rc\n', errors: '' },
  'Latin-1 and lone carriage returns are data',
);

for (const [name, text, message] of [
  ['a', 'echo\u00a0hello', /not found \(it has a no-break space, U\+00A0\)/],
  ['a', 'cd “/”', /\(it has a curly quote, U\+201C\)/],
  ['a', '[ a\u00a0= a ]', /\(it has a no-break space/],
  ['a', 'if true;\u00a0then\n  :\nfi', /`fi' unexpected \(line 1 has a no-break space/],
  ['a', '# “so”\nprint "“so”"; fi', /`fi' unexpected\n/],
  ['a', ': ${x?can’t}', /can’t\n$/],
  ['a.tcl', 'puts “a b”', /^[^\n]*\(it has a curly quote, U\+201C\)\n/],
]) {
  t.match((await runAmong({ [name]: text }, `"$SUT" ${name}`)).errors, message, `pasted characters in ${text}`);
}

const PNG = latin1('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\x02\0\0\0');
const refusals = await runAmong(
  { png: PNG, gz: gzipSync(KSH), archive: 'echo unpacked; exit\n\0\0\0\0\0\x01' },
  `"$SUT" png; echo $?; "$SUT" <gz; echo $?; (. ./png); echo $?; "\${SUT%/*}/kornc" png || echo failed; "$SUT" archive
  builtin tclinit; tclinit; tcl_eval 'source png' || echo failed`,
);
t.equal(refusals.output, '126\n126\n1\nfailed\nunpacked\nfailed\n', 'binary files are refused');
t.match(refusals.errors, /^(.*(binary file|neither a script).*\n){5}$/, 'each in one line');
