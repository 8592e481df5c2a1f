// What can be checked of the manual without running it. The examples are run by the tests of their subjects.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import t from 'tap';
import { INSTRUCTION_PAGE, instructionPage } from '../scripts/lib/instruction-reference.js';
import { filesUnder, root } from '../scripts/lib/project.js';
import * as opcodes from '../vm/bytecode/opcodes.ts';

const read = (file) => readFileSync(join(root, file), 'utf8');
const pages = ['README.md', ...filesUnder('docs', /\.md$/)];

t.equal(readFileSync(INSTRUCTION_PAGE, 'utf8'), instructionPage(opcodes), 'the instructions are current: npm run docs');

function anchorsOf(page) {
  const headings = read(page).match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#');
  const target = path === '' ? page : join(dirname(page), path);
  return existsSync(join(root, target)) && (anchor === undefined || anchorsOf(target).includes(anchor));
}

const brokenLinks = pages.flatMap((page) => {
  const links = read(page).match(/(?<=\w`?\]\()[\w./#-]+(?=\))/g) ?? [];
  return links.filter((link) => !leadsSomewhere(page, link)).map((link) => `${page}: ${link}`);
});
t.same(brokenLinks, [], 'every link leads somewhere');

const sources = ['builtins', 'compiler', 'native', 'vm'].flatMap((folder) => filesUnder(folder, /\.(ts|cc)$/));
const sourceLines = new Set(sources.flatMap((file) => read(file).split('\n')).map((line) => line.trim()));
const excerpts = read('docs/architecture.md').match(/(?<=^```(ts|cpp)\n).*?(?=^```)/gms);
const staleLines = excerpts
  .join('')
  .split('\n')
  .filter((line) => !sourceLines.has(line.trim()));
t.same(staleLines, [], 'the code in architecture.md is real');
