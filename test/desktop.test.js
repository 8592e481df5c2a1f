import t from 'tap';
import { checkCases } from './support/cases.js';

await checkCases(t, 'test/desktop');
