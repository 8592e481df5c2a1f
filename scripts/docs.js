// `npm run docs` rewrites the pages that come from tables.
import { writeFileSync } from 'node:fs';
import { INSTRUCTION_PAGE, instructionPage } from './lib/instruction-reference.js';
import { setUp } from './lib/setup.js';
import { importTypeScript } from './lib/typescript.js';
import { loadCommandRows, REFERENCE_PAGE, referencePage } from './lib/x-reference.js';

setUp();
writeFileSync(REFERENCE_PAGE, referencePage(await loadCommandRows()));
writeFileSync(INSTRUCTION_PAGE, instructionPage(await importTypeScript('vm/bytecode/opcodes.ts')));
