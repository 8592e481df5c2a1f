// Builds the fields of one word: splits what was expanded, then expands braces and file name patterns.

import { S_IFDIR, S_IFMT } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { fail } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { collator } from '../locale.ts';
import { expandBraces } from '../pattern/braces.ts';
import { glob } from '../pattern/glob.ts';
import { hasWildcards, quotePattern, unquotePattern } from '../pattern/index.ts';
import type { Task } from '../tasks/task.ts';
import { concat } from '../text/bytes.ts';
import { setting } from '../variables/access.ts';
import { mayExpand, Separator, separators } from './separators.ts';

export function checkWordCount(count: number): void {
  if (count > LIMITS.words) fail('too many words');
}

export function globFiles(task: Task, pattern: string): string[] | undefined {
  task.machine.io.flush();
  return glob(pattern, {
    list(directory) {
      const names = posix().readDirectory(task.cwd, directory || '.');
      return typeof names === 'number' ? undefined : names;
    },
    kind(path, followLinks) {
      const stat = posix().stat(task.cwd, path, followLinks);
      return typeof stat === 'number' ? undefined : (stat.mode & S_IFMT) === S_IFDIR ? 'directory' : 'other';
    },
    compare: collator(task),
    globstar: task.options.globstar,
    markDirectories: task.options.markdirs,
    ignore: setting(task, 'FIGNORE'),
  });
}

interface Piece {
  readonly text: string;
  readonly origin: 'quoted' | 'script' | 'expansion';
  readonly before: Piece | undefined;
}

function piecesUpTo(last: Piece): Piece[] {
  const pieces: Piece[] = [];
  for (let piece: Piece | undefined = last; piece; piece = piece.before) pieces.push(piece);
  return pieces.reverse();
}

export class FieldBuilder {
  /** The field so far, whole and in pieces. */
  private text = '';
  private last: Piece | undefined = undefined;
  private mayExpand = false;
  /** A blank has just ended a field, so a delimiter next belongs to the same separator. */
  private afterBlank = false;

  constructor(
    private readonly task: Task,
    private readonly fields: string[],
    private readonly globs = true,
  ) {}

  add(text: string, origin: Piece['origin']): void {
    this.last = { text, origin, before: this.last };
    this.text = concat(this.text, text);
    this.mayExpand ||= origin !== 'quoted' && mayExpand(text);
    this.afterBlank = false;
  }

  split(text: string): void {
    const table = separators(this.task);
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.codePointAt(at) as number;
      const kind = table.kindOf(code);
      const from = at;
      if (code > 0xffff) at++;
      if (kind === Separator.None) continue;
      if (from > start) this.add(text.slice(start, from), 'expansion');
      start = at + 1;
      const started = this.last !== undefined;
      if (kind === Separator.Delimiter && !started && !this.afterBlank) this.fields.push('');
      this.end();
      checkWordCount(this.fields.length);
      this.afterBlank = kind === Separator.Blank && (started || this.afterBlank);
    }
    if (start < text.length) this.add(start === 0 ? text : text.slice(start), 'expansion');
  }

  /** Ends the field, if one has begun. */
  end(): void {
    const { last, text } = this;
    if (last === undefined) return;
    const expands = this.mayExpand && this.globs;
    this.last = undefined;
    this.text = '';
    this.mayExpand = false;
    if (expands) this.expand(piecesUpTo(last), text);
    else this.fields.push(text);
  }

  private expand(pieces: readonly Piece[], text: string): void {
    const { task, fields } = this;
    const { options } = task;
    const pattern = pieces
      .map(({ text: piece, origin }) => {
        if (origin === 'script') return piece;
        // A pattern group that comes out of an expansion is text; so are braces, under `noglob`.
        return origin === 'quoted'
          ? quotePattern(piece)
          : piece.replace(options.glob && !options.posix ? /[\\()|&]/g : /[\\()|&{},]/g, '\\$&');
      })
      .join('');
    const alternatives = options.braceexpand && pattern.includes('{') ? expandBraces(pattern) : [pattern];
    checkWordCount(fields.length + alternatives.length);
    for (const alternative of alternatives) {
      const files = options.glob && hasWildcards(alternative) ? globFiles(task, alternative) : undefined;
      if (files?.length === 0 && pieces.some(({ origin }) => origin === 'quoted')) fields.push('');
      else if (files) for (const file of files) fields.push(file);
      else if (alternative === pattern) fields.push(text);
      else fields.push(unquotePattern(alternative));
    }
  }
}
