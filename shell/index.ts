// The package's public face. Whatever is exported here is exported for good.
/// <reference types="node" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />
import { dirname } from 'node:path';
import { setPackageRoot } from '../native/addon.ts';

export type { Builtin, Context, Job, Result, RunOptions, ShellOptions, Template, Value, Word } from './api.ts';
export { ShellError } from './error.ts';
export { compile, Program } from './program.ts';
export { Shell } from './shell.ts';

setPackageRoot(dirname(import.meta.dirname));
