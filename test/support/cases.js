// Script cases: a test is a script with its expected output. docs/development.md describes the two forms.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { filesUnder, findCommand, mapConcurrently, matchesAny, root } from '../../scripts/lib/project.js';
import { languageOf } from '../../shell/personalities.ts';
import { precompile } from '../../shell/precompile.ts';
import { ScriptSyntaxError } from '../../vm/bytecode/compiler.ts';
import { writeKbc } from '../../vm/bytecode/kbc.ts';
import { decode } from '../../vm/text/bytes.ts';
import { programPath, runProgram, withTemporaryFolder, withXvfb } from './run.js';

/** By suffix: the program that runs a case, and the peer that confirms its expectation. */
const KINDS = {
  '.ksh': { program: 'kornvm', peer: 'ksh' },
  '.dtksh': { program: 'dtksh', needsDisplay: true },
  '.tcl': { program: 'tclksh', peer: 'tclsh' },
  '.tclksh': { program: 'tclksh' },
  '.tk': { program: 'tksh', peer: 'wish', needsDisplay: true },
  '.tksh': { program: 'tksh', needsDisplay: true },
};

const CASES_AT_ONCE = 2;

/** One character for each byte, so that output is compared exactly even where it is not UTF-8. */
const BYTES = 'latin1';

function comments(source, label) {
  return Array.from(source.matchAll(new RegExp(`# ${label}:(?: (.*))?$`, 'gm')), (match) => match[1] ?? '');
}

function inlineTranscript(source) {
  const lines = comments(source, 'expect');
  const [status] = comments(source, 'expect status');
  if (lines.length === 0 && status === undefined) return undefined;
  return [...lines, `[exit ${status ?? 0}]`, ''].join('\n');
}

function readCase(name) {
  const path = join(root, name);
  const source = readFileSync(path, BYTES);
  const recorded = path.replace(/\.\w+$/, '.expected');
  const kind = KINDS[extname(name)];
  return {
    ...kind,
    name,
    path,
    transcript: existsSync(recorded) ? readFileSync(recorded, BYTES) : inlineTranscript(source),
    errors: comments(source, 'expect error'),
    peer: comments(source, `differs from ${kind.peer}`).length > 0 ? undefined : kind.peer,
  };
}

async function runCase({ path, needsDisplay }, program, tier) {
  const env = tier ? { KORNVM_JIT: tier } : {};
  const { stdout, stderr, ending } = await (needsDisplay
    ? withXvfb((display) => runProgram(program, [path], { env: { ...env, DISPLAY: display } }))
    : runProgram(program, [path], { env }));
  return { transcript: `${stdout.toString(BYTES)}[${ending}]\n`, stderr: stderr.toString(BYTES) };
}

/** Nothing for a case about a syntax error, which has no bytecode. */
function bytecodeOf({ path }) {
  const text = decode(readFileSync(path));
  try {
    return writeKbc(precompile(text, languageOf(path, text)));
  } catch (error) {
    if (error instanceof ScriptSyntaxError) return undefined;
    throw error;
  }
}

/** The bytecode gets the name and the neighbours of its source, since a case may look at either. */
function runCompiled(script, bytecode) {
  return withTemporaryFolder((parent) => {
    const [home, name] = [dirname(script.path), basename(script.path)];
    const folder = join(parent, basename(home));
    mkdirSync(folder);
    symlinkSync(join(home, '..', 'fixtures'), join(parent, 'fixtures'));
    for (const other of readdirSync(home)) if (other !== name) symlinkSync(join(home, other), join(folder, other));
    writeFileSync(join(folder, name), bytecode);
    return runCase({ ...script, path: join(folder, name) }, programPath(script.program), 'off');
  });
}

/** Two runs cover both tiers and both forms: the source with the second tier forced on, the bytecode with it off. */
async function checkCase(t, script) {
  if (script.transcript === undefined) return t.fail(`${script.name} expects nothing`);
  const details = ({ stderr }) => ({ stderr: stderr.slice(0, 2000), at: null, stack: '' });
  const check = (name, ours) => {
    t.equal(ours.transcript, script.transcript, name, details(ours));
    for (const error of script.errors) t.ok(ours.stderr.includes(error), `${name} says ${error}`, details(ours));
    return ours;
  };
  const ours = check(script.name, await runCase(script, programPath(script.program), 'forced'));
  if (script.name.includes('/tier/'))
    check(`${script.name} changing tiers`, await runCase(script, programPath(script.program)));
  const bytecode = bytecodeOf(script);
  if (bytecode) check(`${script.name} from .kbc`, await runCompiled(script, bytecode));
  else t.notMatch(ours.transcript, /\[exit 0\]\n$/, `${script.name} does not compile, and fails`, details(ours));

  const peer = script.peer && findCommand(script.peer);
  if (!peer) return;
  const theirs = await runCase(script, peer);
  t.equal(theirs.transcript, script.transcript, `${script.name} on ${script.peer}`, details(theirs));
}

/** Checks every script under a folder of the project, except in `fixtures/`. CASES="word ..." selects by path. */
export async function checkCases(t, folder) {
  const filters = process.env.CASES?.split(' ') ?? [];
  const names = filesUnder(folder, /\./).filter((name) => extname(name) in KINDS && !name.includes('/fixtures/'));
  const cases = names.filter((name) => matchesAny(name, filters)).map(readCase);
  await mapConcurrently(cases, CASES_AT_ONCE, (script) => checkCase(t, script));
}
