import { setUp } from './lib/setup.js';

setUp();
