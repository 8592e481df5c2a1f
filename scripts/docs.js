// `npm run docs` rewrites the pages that come from tables.
import { writeFileSync } from 'node:fs';
import { setUp } from './lib/setup.js';
import { loadCommandRows, REFERENCE_PAGE, referencePage } from './lib/x-reference.js';

setUp();
writeFileSync(REFERENCE_PAGE, referencePage(await loadCommandRows()));
