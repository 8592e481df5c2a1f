// Each target has `make`, which gives an input as bytes, and `check`, which throws if that input shows a fault.
// `check` tells whether the input was accepted, as opposed to being refused with a message.
import assert from 'node:assert/strict';
import { planOf, wordsOf } from '../../builtins/desktop/actions/plan.ts';
import { Volume } from '../../builtins/desktop/help/volume.ts';
import { Database } from '../../builtins/desktop/types/database.ts';
import { compiler } from '../../compiler/index.ts';
import { compile, Program, Shell, ShellError } from '../../shell/index.ts';
import { precompile } from '../../shell/precompile.ts';
import { ScriptSyntaxError } from '../../vm/bytecode/compiler.ts';
import { verifyChunk } from '../../vm/bytecode/verify.ts';
import { ScriptError } from '../../vm/errors.ts';
import { expandBraces } from '../../vm/pattern/braces.ts';
import { compilePattern, compileRegex } from '../../vm/pattern/index.ts';
import { Completion } from '../../vm/tcl/completion.ts';
import { globMatches } from '../../vm/tcl/glob.ts';
import { compileRegexp, RegexpFlag } from '../../vm/tcl/regexp/index.ts';
import { decode, encode } from '../../vm/text/bytes.ts';
import { Flow } from '../../vm/tier/flow.ts';
import { Translator } from '../../vm/tier/translate.ts';
import { compress, volumeOf } from '../support/help-volumes.js';
import { mended, withCode } from '../support/kbc.js';
import { mutateBytes, textMutator } from './mutate.js';
import * as samples from './samples.js';

/** A mutated script may well loop or wait for ever, so it is stopped after this many milliseconds. */
const TIME_FOR_A_SCRIPT = 150;
const STACK_TRACE = /\n +at .*:\d+:\d+/;
const PAST_A_LIMIT = /too (large|deeply)$/;
const INTERNAL_ERROR = /internal error.*/;

/** Whether `work` ends without one of the ways in which the product refuses an input. */
function accepts(work) {
  try {
    work();
    return true;
  } catch (thrown) {
    if (thrown instanceof RangeError && PAST_A_LIMIT.test(thrown.message)) return false;
    if ([ScriptError, ScriptSyntaxError, Completion, ShellError].some((kind) => thrown instanceof kind)) return false;
    throw thrown;
  }
}

/** Gives all that the scripts print, one after the other in a new shell. */
async function outputOf(scripts, tier, language = 'ksh') {
  const shell = new Shell({ env: { LC_ALL: 'C.UTF-8', KORNVM_JIT: tier }, timeout: TIME_FOR_A_SCRIPT, maxBuffer: 1e5 });
  let output = '';
  for (const script of scripts) {
    const outcome = await shell.run(script, { language }).catch((error) => error);
    if (outcome instanceof Error && !(outcome instanceof ShellError)) throw outcome;
    output += [outcome.stdout, outcome.stderr, outcome.message].join('\n');
  }
  await shell.close();
  assert.doesNotMatch(output, STACK_TRACE);
  return output;
}

async function checkRuns(scripts, language) {
  const tier = scripts.join('').length % 2 ? 'forced' : 'off';
  const complaint = INTERNAL_ERROR.exec(await outputOf(scripts, tier, language));
  if (complaint) assert.fail(complaint[0]);
}

/** What a compiler makes must pass the verifier, and translate to JavaScript that parses. */
function checkChunk(chunk) {
  verifyChunk(chunk);
  const whole = { start: 0, end: chunk.code.length };
  new Function(`"use strict"; ${new Translator(chunk, new Flow(chunk), whole, false).translate('fuzzed').source}`);
  chunk.children.forEach(checkChunk);
}

/** A whole case, or a few of its lines, so that an early error does not hide the rest. */
function excerpt(text, { below }) {
  const lines = text.split('\n');
  const start = below(2) * below(lines.length);
  return lines.slice(start, start + 1 + below(below(3) === 0 ? 100 : 10)).join('\n');
}

function textsFrom(texts, extraTokens = '', choose = (text) => text) {
  const mutate = textMutator(texts, extraTokens.split(/\s+/));
  return (random) => encode(mutate(choose(random.pick(texts), random), random));
}

/** Texts that a pattern has a fair chance to match in part. */
function subjectsFor(pattern) {
  const letters = pattern.replace(/[^\p{L}\d.\s/-]/gu, '').slice(0, 12);
  return ['', 'a', 'aab1 B_\nabé𝄞\udcff', letters, letters + letters, pattern.slice(0, 20)];
}

function checkSpans(spans, subject) {
  for (let at = 0; at < (spans?.length ?? 0); at += 2) {
    const [start, end] = [spans[at], spans[at + 1]];
    assert.ok((at > 0 && start < 0) || (start >= 0 && start <= end && end <= subject.length), 'a span is out of range');
  }
}

function checkPattern(pattern, subject) {
  pattern.selects(subject);
  assert.equal(pattern.matches(subject), pattern.match(subject) !== undefined, 'a test and a match disagree');
  const ends = [true, false].flatMap((longest) => [pattern.prefix(subject, longest), pattern.suffix(subject, longest)]);
  const searches = [0, Math.min(subject.length, 1)].map((from) => pattern.search(subject, from));
  for (const spans of [...ends, ...searches]) checkSpans(spans, subject);
}

const KSH_TOKENS = `$( $(( )) (( [[ ]] \${ \${! \${# <( >( << <<- <<< <# >; |& ;; ;& && || $' $" =( += ~( @( [@] :- // .. .sh.`;
const PATTERN_TOKENS = `~(E) ~(G) ~(P) ~(X) ~(F) ~(K) ~(i) ~(-g) ~(lr) ~(x: !( +( *-( %( {2,3}( [! [[:alpha:]] [[=a=]] [[.a.]] \\1 \\b .. %03d`;
const REGEXP_TOKENS = `(?: (?= (?! (?<= (?<! (?i) (?x) (?b) (?e) (?n) (?q) (?# ***= ***: *? +? {2,} {0} {1,3}? [^ [[:<:]] [[:upper:]]
  [[.a.]] [[=a=]] \\1 \\2 \\m \\M \\y \\A \\Z \\d \\W \\x \\u \\U \\c \\0 \\( \\) \\{ \\}`;
const OPERATORS =
  '** << >> <<= ++ -- /= %= && || == eq ne in ni pow( int( round( entier( isqrt( wide( max( fmod( a[ .sh.';

const ksh = {
  make: textsFrom([...samples.KSH, ...samples.KSH, ...samples.GRAPHICAL], KSH_TOKENS, excerpt),
  async check(bytes) {
    const text = decode(bytes);
    const accepted = accepts(() => {
      const { whole, final } = precompile(text, 'ksh').code;
      for (const chunk of [whole, final]) if (chunk) checkChunk(chunk);
    });
    // Line by line, an error ends only its own line.
    await checkRuns(accepted && text.length % 3 ? [text] : [text, ...text.split('\n').slice(0, 12)], 'ksh');
    return accepted;
  },
};

const tcl = {
  make: textsFrom(samples.TCL, '{*} :: ${ $:: \\u \\x -- ;#', excerpt),
  async check(bytes) {
    const text = decode(bytes);
    for (const mode of ['main', 'body']) checkChunk(compiler.tcl().compile(text, mode));
    checkChunk(compiler.tcl().substitution(text, 7));
    const accepted = compiler.tcl().isComplete(text);
    await checkRuns(accepted && text.length % 3 ? [text] : [text, ...text.split('\n').slice(0, 12)], 'tcl');
    return accepted;
  },
};

const pattern = {
  make: textsFrom(samples.PATTERNS, PATTERN_TOKENS),
  check(bytes) {
    const text = decode(bytes);
    // Two long ranges make millions of words, which is within the limit but takes seconds.
    if (!/\.\.-?\d{3}.*\.\.-?\d{3}/s.test(text)) accepts(() => expandBraces(text));
    return accepts(() => {
      for (const subject of subjectsFor(text)) {
        globMatches(text, subject);
        checkPattern(compilePattern(text), subject);
      }
    });
  },
};

const regexp = {
  make: textsFrom(samples.REGEXPS, REGEXP_TOKENS),
  check(bytes) {
    const text = decode(bytes);
    const subjects = subjectsFor(text);
    accepts(() => {
      for (const subject of subjects) checkPattern(compileRegex(text), subject);
    });
    return accepts(() => {
      for (const flags of [0, RegexpFlag.IgnoreCase | RegexpFlag.Expanded | RegexpFlag.Line]) {
        const compiled = compileRegexp(text, flags);
        for (const subject of subjects) {
          const spans = compiled.find(subject, 0);
          assert.equal(compiled.test(subject), spans !== undefined, 'a test and a match disagree');
          for (const found of [spans, compiled.findInTail(subject, Math.min(subject.length, 1))])
            checkSpans(found, subject);
        }
      }
    });
  },
};

const arithmetic = {
  make: textsFrom([...samples.KSH_EXPRESSIONS, ...samples.TCL_EXPRESSIONS], OPERATORS),
  async check(bytes) {
    const text = decode(bytes);
    checkChunk(compiler.tcl().compile(text, 'expression'));
    const accepted = accepts(() => checkChunk(compiler.arithmetic(text)));
    const variables = 'integer i=3 n=-7; float f=2.5; typeset -ui u=1; a=(1 2 3) x=9223372036854775807 y=i+1';
    await checkRuns([variables, `print $(( ${text} ))`, `let '${text}'`], 'ksh');
    await checkRuns([`lassign {3 -7 2.5 9223372036854775807 {} a} i n f x y a; puts [expr {${text}}]`], 'tcl');
    return accepted;
  },
};

const mutateTables = textMutator(['[{"":null},true,-1,"a",[],{}]'], ['null', '[]', '{}', '""']);

/** Changes the JSON at the start of a code section, or else the instructions after it. */
function mutateCode(section, random) {
  const start = 4 + section.readUInt32LE(0);
  if (random.below(2)) return Buffer.concat([section.subarray(0, start), mutateBytes(section.subarray(start), random)]);
  const tables = Buffer.from(mutateTables(section.toString('utf8', 4, start), random));
  const length = Buffer.alloc(4);
  length.writeUInt32LE(tables.length);
  return Buffer.concat([length, tables, section.subarray(start)]);
}

const kbc = {
  make(random) {
    const [language, texts] = random.pick(Object.entries({ ksh: samples.KSH, tcl: samples.TCL }));
    let sound;
    while (!sound) {
      accepts(() => {
        sound = Buffer.from(compile(excerpt(random.pick(texts), random), { language }).toBytes());
      });
    }
    if (random.below(5) === 0) return mended(mutateBytes(sound, random));
    return withCode(sound, (section) => mutateCode(section, random));
  },
  async check(bytes) {
    let program;
    const accepted = accepts(() => {
      program = Program.from(bytes);
      program.disassemble();
    });
    // The verifier does not track what registers hold, so code that misuses one may end with any message.
    if (accepted) await outputOf([program], bytes.length % 2 ? 'forced' : 'off');
    return accepted;
  },
};

const dt = {
  make: textsFrom(
    samples.RECORDS,
    '%Arg_1% %(File)Args"a"% %( ${ set\ta= ACTION DATA_CRITERIA TYPE MAP TT_MSG byte long',
  ),
  check(bytes) {
    const environment = (name) => (name.length % 2 ? `$${name} 'é` : undefined);
    const database = new Database(environment);
    const problems = database.add(decode(bytes));
    for (const action of [...database.finish().actions.values()].flat())
      accepts(() => wordsOf(planOf(action, 'label', environment)));
    return problems.length === 0;
  },
};

const mutateMarkup = textMutator(samples.HELP_PAGES, ['<!--', '</', '&#', '&#x', '<SNREF>', '<LINK RID="', '<FORM>']);

const sdl = {
  make(random) {
    const { below } = random;
    const chosen = below(samples.HELP_PAGES.length);
    const pages = samples.HELP_PAGES.map((page, index) =>
      // The directory is built from the first tag.
      index === chosen ? page.replace(/(?<=>).*/s, (rest) => mutateMarkup(rest, random)) : page,
    );
    const volume = volumeOf(pages, below(8) === 0);
    if (below(16) === 0) return mutateBytes(compress(volume), random);
    if (below(4) === 0) return Buffer.from(mutateMarkup(volume.toString('latin1'), random), 'latin1');
    return below(2) ? volume : mutateBytes(volume, random);
  },
  check: (bytes) =>
    accepts(() => {
      const volume = new Volume(bytes, 'Tea');
      for (const page of [volume.index(), ...volume.topics.map((topic) => volume.page(topic))]) {
        assert.ok(!page.text.includes('\0'), 'a page holds a NUL');
        for (const { start, end } of page.spans) checkSpans([start, end], page.text);
      }
    }),
};

export const TARGETS = { ksh, tcl, pattern, regexp, arithmetic, kbc, dt, sdl };
