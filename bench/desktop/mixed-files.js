// The folder that the typing of files is measured on.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

export const MIXED_FILES = 'build/mixed-files';

const COUNT = 10000;
const PROSE = 'The kettle is on, and the pot is warm.\n'.repeat(12);
const binary = (head) => Buffer.concat([Buffer.from(head, 'latin1'), Buffer.alloc(400, '\0\x01\xfe', 'latin1')]);
const SAMPLES = {
  txt: PROSE,
  c: '#include <stdio.h>\nint main(void) { return puts("tea"); }\n',
  sh: '#!/bin/sh\necho tea\n',
  html: `<!DOCTYPE html>\n<html><body>${PROSE}</body></html>\n`,
  pdf: '%PDF-1.4\n1 0 obj\n<< >>\nendobj\n',
  png: binary('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'),
  gif: binary('GIF89a'),
  gz: gzipSync(PROSE),
  bin: binary('\x02\x03'),
};

/** Half have no suffix, and so are known only by their content. */
export function makeMixedFiles() {
  rmSync(MIXED_FILES, { recursive: true, force: true });
  mkdirSync(MIXED_FILES, { recursive: true });
  const samples = Object.entries(SAMPLES);
  for (let index = 0; index < COUNT; index++) {
    const [suffix, content] = samples[index % samples.length];
    writeFileSync(join(MIXED_FILES, index % 2 ? `f${index}.${suffix}` : `f${index}`), content);
  }
}
