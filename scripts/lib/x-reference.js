// Writes the reference page of dtksh's commands from their rows.
import { join } from 'node:path';
import { root } from './project.js';
import { importTypeScript } from './typescript.js';

export const REFERENCE_PAGE = join(root, 'docs', 'dtksh-commands.md');

const INTRODUCTION = `# dtksh command reference

\`npm run docs\` writes this page from the command tables. \`COMMAND --help\` prints the same for one command, and
[dtksh](dtksh.md) has the conventions. \`var\` names the variable for the result, or is \`-\` to print it; the other
operands that end in \`Var\` name variables too. A command that tests something answers with its status.
`;

export function referencePage(rows) {
  const cell = (text) => text.replace(/[|*]/g, '\\$&');
  const tableRow = ({ name, alias, usage, summary }) =>
    `| \`${name}\`${alias ? `, \`${alias}\`` : ''} | ${usage && `\`${usage.replaceAll('|', '\\|')}\``} | ${cell(summary)} |\n`;
  const sections = [...new Set(rows.map(({ group }) => group))].map((title) => {
    const body = rows.filter(({ group }) => group === title).map(tableRow);
    return `\n## ${title}\n\n| Command | Operands | What it does |\n|---|---|---|\n${body.join('')}`;
  });
  return INTRODUCTION + sections.join('');
}

/** The rows are partly in the addon and partly in TypeScript. */
export async function loadCommandRows() {
  const { commandRows, DESKTOP_ROWS, motif, setPackageRoot } = await importTypeScript(
    'builtins/motif/index.ts',
    'builtins/desktop/index.ts',
    'native/motif/index.ts',
    'native/addon.ts',
  );
  setPackageRoot(root);
  const isDesktop = ({ group }) => group.startsWith('Desktop');
  return [...commandRows(motif()), ...DESKTOP_ROWS].sort((left, right) => isDesktop(left) - isDesktop(right));
}
