// The readers of .dt files and help volumes, which are functions of their input alone.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import t from 'tap';
import { parseKeywords, splitWords } from '../builtins/desktop/actions/keywords.ts';
import { uncompress } from '../builtins/desktop/help/lzw.ts';
import { Volume } from '../builtins/desktop/help/volume.ts';
import { ShellScript } from '../builtins/desktop/shell-script.ts';
import { Database } from '../builtins/desktop/types/database.ts';
import { ScriptError } from '../vm/errors.ts';
import { compress, volumeOf } from './support/help-volumes.js';
import { seeded } from './support/seeded.js';

const { below } = seeded(8);
const PAGES = readFileSync('test/desktop/fixtures/tea.pages', 'latin1').split(/(?=<VIRPAGE)/);
const RECORDS = readFileSync('test/desktop/fixtures/tea.dt', 'latin1');

function readAll(bytes) {
  const volume = new Volume(bytes, 'Tea');
  return [...volume.topics.map((topic) => volume.page(topic)), volume.index()];
}

function causeOf(work) {
  try {
    work();
  } catch (thrown) {
    if (!(thrown instanceof ScriptError)) throw thrown;
    return thrown.message;
  }
}

t.test('uncompress agrees with gzip, across changes of width and a full table', async (t) => {
  const plain = Buffer.from(Array.from({ length: 150000 }, () => 97 + below(1 + below(20))));
  for (const [widest, clears] of [
    [16, false],
    [12, true],
    [10, false],
  ]) {
    const packed = compress(plain, widest, clears);
    t.ok(execFileSync('gzip', ['-d'], { input: packed }).equals(plain), 'the sample is well formed');
    t.ok(uncompress(packed).equals(plain), `${widest} bits`);
  }
});

t.test('a volume reads the same however it is stored', async (t) => {
  const pages = readAll(volumeOf(PAGES));
  const texts = (each) => each.map(({ text }) => text);
  t.equal(`${texts(pages).join('\n----\n')}\n`, readFileSync('test/desktop/fixtures/tea.txt', 'utf8'));
  t.same(texts(readAll(volumeOf(PAGES, true))), texts(pages), 'with compressed pages');
  t.same(texts(readAll(compress(volumeOf(PAGES)))), texts(pages), 'compressed whole');
  const [home] = pages;
  t.same(
    home.spans.map(({ start, end, target }) => [home.text.slice(start, end), target.place?.helpVolume ?? target.text]),
    [
      ['brewing', 'Tea'],
      ['coffee', 'Coffee'],
      ['timer', 'start <now>'],
    ],
  );
});

t.test('records are tried in the order of their rank', async (t) => {
  const database = new Database(() => undefined);
  t.same(database.add(RECORDS), []);
  const order = database.finish().criteria.map(({ type }) => type);
  t.same(order, ['LITERAL', 'Brew', 'SEALED', 'DEEP', 'SUFFIX', 'PREFIX', 'BYTES', 'STRING', 'PROGRAM', 'FILE']);
});

t.test('what would grow without bound is refused', async (t) => {
  const doubling = `set a=xx\n${'set a=$a$a\n'.repeat(99)}`;
  t.match(new Database(() => undefined).add(doubling), [{ message: /variables are too large/ }]);
  t.equal(
    causeOf(() => readAll(volumeOf([`<VIRPAGE ID="a">${'<KEY>'.repeat(1e5)}`]))),
    'it is nested too deeply',
  );
  const echoes = `<SNB><TEXT ID="t"><P>${'x'.repeat(1e5)}</P></TEXT></SNB><BLOCK>${'<SNREF><REFITEM RID="t"></SNREF>'.repeat(1e4)}`;
  t.equal(
    causeOf(() => readAll(volumeOf([`<VIRPAGE ID="a">${echoes}</VIRPAGE>`]))),
    'it is too long to show',
  );
});

t.test('damaged input fails only with a message', async (t) => {
  const damage = (bytes) => {
    const copy = Buffer.from(bytes);
    for (let count = 1 + below(4); count > 0; count--) copy[below(copy.length)] = copy[below(copy.length)];
    return copy;
  };
  const volumes = [volumeOf(PAGES), volumeOf(PAGES, true)];
  const causes = Array.from({ length: 600 }, (_, round) => causeOf(() => readAll(damage(volumes[round % 2]))));
  t.ok(causes.includes(undefined) && new Set(causes).size > 3, 'some volumes survive, and others say why not');
  const problems = Array.from({ length: 300 }, () => new Database(() => '').add(damage(RECORDS).toString('latin1')));
  t.ok(
    problems.some(({ length }) => length > 0),
    'faulty records are named',
  );
});

t.test('a value in a shell script stays one piece of data, whatever the quotes around it', async (t) => {
  const value = `a  'b' "c" \`d\` $(e) \\ *`;
  const places = ['@', '"@"', "'@'", '\\@', '"$(printf %s @)"', '"`printf %s "@"`"', `"$(printf %s '@')"`, `"'"@"'"`];
  for (const place of places) {
    const script = new ShellScript();
    const [before, after] = `printf '[%s]' ${place}`.split('@');
    script.addCode(before);
    script.addValues([value]);
    script.addCode(after);
    const expected = place.startsWith(`"'`) ? `['${value}']` : `[${value}]`;
    const env = { ...script.variables, PATH: process.env.PATH };
    for (const shell of ['sh', 'ksh'])
      t.equal(execFileSync(shell, ['-c', script.text], { env }).toString(), expected, place);
  }
  t.equal(
    causeOf(() => splitWords(parseKeywords(`a 'b`))),
    "a closing ' is missing",
  );
});
