// Finds the word before the cursor, and the command that it is in. The text is unfinished, so no parser would take it.
import { posix } from '../../../native/posix/index.ts';
import { quotePattern } from '../../../vm/pattern/index.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { expandAnsiC } from '../../../vm/text/escapes.ts';
import { shellQuote } from '../../../vm/text/quote.ts';
import { setting } from '../../../vm/variables/access.ts';

export interface Context {
  /** The earlier words of the simple command, as they were typed, without assignments and redirections. */
  readonly before: readonly string[];
  /** The word so far, as it was typed. */
  readonly word: string;
  readonly isCommand: boolean;
}

/** A quote may be left open, and a double one ends where a substitution that is still open begins. */
const PIECE =
  /\\.?|\$'(?:\\.|[^'\\])*'?|'[^']*'?|"(?:\\.|\$\([^()]*\)|\$(?!\()|[^"\\$])*"?|\$\([^()]*\)|`[^`]*`|\$\{[^}\s]*\}?|[<>]&|./gsu;
/** After one of these, a command begins. */
const PREFIX = /^(if|then|else|elif|do|while|until|time|command|exec|nohup|[!{]|[A-Za-z_][\w.]*\+?=.*)$/s;

export function contextOf(text: string): Context {
  let before: string[] = [];
  let word = '';
  let redirects = false;
  for (const piece of text.match(PIECE) ?? []) {
    if (/^[;&|()`\n]$/.test(piece)) [before, word, redirects] = [[], '', false];
    else if (/^[<>]/.test(piece)) {
      if (/\D/.test(word) && !redirects) before.push(word);
      [word, redirects] = ['', true];
    } else if (!/^\s/.test(piece)) word += piece;
    else if (word !== '') {
      if (!redirects && (before.length > 0 || !PREFIX.test(word))) before.push(word);
      [word, redirects] = ['', false];
    }
  }
  return { before, word, isCommand: before.length === 0 && !redirects };
}

const PARAMETER = /\$([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)\}/;
const PART = new RegExp(
  `\\\\(.?)|\\$'((?:\\\\.|[^'\\\\])*)'?|'([^']*)'?|"((?:\\\\.|[^"\\\\])*)"?|${PARAMETER.source}|.`,
  'gsu',
);
const IN_DOUBLE_QUOTES = new RegExp(`\\\\([$\`"\\\\])|${PARAMETER.source}`, 'g');

function homeOf(task: Task, user: string): string | undefined {
  const variable = { '': 'HOME', '+': 'PWD', '-': 'OLDPWD' }[user];
  return typeof variable === 'string' ? setting(task, variable) : posix().homeOf(user);
}

/** The pattern that a typed word stands for. Tildes and plain variables are expanded, but nothing is run. */
export function patternOf(task: Task, word: string): string {
  const [tilde = '', user = ''] = /^~([\w.+-]*)(?=\/|$)/.exec(word) ?? [];
  const home = tilde ? homeOf(task, user) : undefined;
  const rest = word
    .slice(home === undefined ? 0 : tilde.length)
    .replace(PART, (part, escaped, ansi, single, double, name, braced) => {
      if (name || braced) return quotePattern(setting(task, name ?? braced) ?? '');
      const inner = double?.replace(
        IN_DOUBLE_QUOTES,
        (_: string, kept?: string, one?: string, other?: string) =>
          kept ?? setting(task, (one ?? other) as string) ?? '',
      );
      const literal = escaped ?? single ?? inner ?? (ansi === undefined ? undefined : expandAnsiC(ansi));
      return literal === undefined && /[*?[\]!-]/.test(part) ? part : quotePattern(literal ?? part);
    });
  return quotePattern(home ?? '') + rest;
}

/** Quotes with backslashes, so that the word can be typed on from any point. */
export function quoteWord(task: Task, text: string): string {
  const special = task.options.histexpand ? /^[#~^]|[ "$&'()*;<>?[\\\]`{|}!]/g : /^[#~]|[ "$&'()*;<>?[\\\]`{|}]/g;
  return text.replace(special, '\\$&').replace(/[\p{Cc}\p{Cs}]+/gu, (run) => shellQuote(run));
}
