import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { root } from '../scripts/lib/project.js';
import { Dict } from '../vm/tcl/dict.ts';
import { List } from '../vm/tcl/list.ts';
import { checkCases } from './support/cases.js';
import { programPath, runProgram, withTemporaryFolder } from './support/run.js';
import { seeded } from './support/seeded.js';

t.test('an update leaves every older list and dictionary as it was', (t) => {
  const { below } = seeded(1);
  const versions = [{ list: new List([]), items: [], dict: Dict.of([]), entries: new Map() }];
  for (let value = 0; value < 3000; value++) {
    const old = below(10) === 0 ? versions[below(versions.length)] : versions.at(-1);
    const [index, key, removes] = [below(old.items.length + 1), `key${below(12)}`, below(3) === 0];
    const entries = new Map(old.entries);
    if (removes) entries.delete(key);
    else entries.set(key, value);
    const dict = old.dict.with(key, removes ? undefined : value);
    versions.push({ list: old.list.with(index, value), items: old.items.toSpliced(index, 1, value), dict, entries });
  }
  const isWrong = ({ list, items, dict, entries }) =>
    `${list}` !== items.join(' ') || `${dict}` !== [...entries].flat().join(' ');
  t.equal(versions.filter(isWrong).length, 0);
  t.end();
});

t.test('the examples in docs/tcl.md', async (t) => {
  const page = readFileSync(join(root, 'docs', 'tcl.md'), 'utf8');
  const examples = [...page.matchAll(/^```(ksh|tcl)\n(.*?)^```\n\n```text\n(.*?)^```$/gms)];
  t.equal(examples.length, page.match(/^```(ksh|tcl)$/gm).length, 'each shows its output');
  for (const [, language, source, output] of examples) {
    const { stdout, stderr } = await withTemporaryFolder((folder) => {
      const script = join(folder, `example.${language}`);
      writeFileSync(script, source);
      return runProgram(programPath('tclksh'), [script]);
    });
    t.equal(`${stdout}${stderr}`, output, source.split('\n')[0]);
  }
});

await checkCases(t, 'test/tcl');
