// Makes the command line of a COMMAND action.
import { basename } from 'node:path';
import { fail } from '../../../vm/errors.ts';
import { type Launch, locateProgram } from '../programs.ts';
import { ShellScript } from '../shell-script.ts';
import { isLocalHost } from '../system.ts';
import type { Toolkit } from '../toolkit.ts';
import { fillText, fillWord, splitWords, type Values, type Word } from './keywords.ts';
import type { CommandPlan } from './plan.ts';

const SHELL = /^(r?(ba|da|a|z|k|mk|pdk|dtk|tk|t?c)?sh(93)?|kornvm)$/;
const TERMINALS = ['dtterm', 'x-terminal-emulator', 'xterm'];
const PAUSE = `printf '\\n[Press Return to close this window]'; read -r line`;
/** Scripts that run their arguments, and then keep the terminal open for as long as its type asks. */
const KEEP_OPEN = `"$@"; ${PAUSE}`;
const KEEP_OPEN_IF_BRIEF = `start=$(date +%s); "$@"; [ $(($(date +%s) - start)) -ge 3 ] || { ${PAUSE}; }`;

/** The places of the words that a shell will run as code: in `sh -c script`, wherever that stands in the line. */
function scriptPlaces(words: readonly Word[]): Set<number> {
  const texts = words.map((word) => fillText(word, () => ['?']));
  const places = new Set<number>();
  let inOptions = false;
  let takesScript = false;
  for (const [index, text] of texts.entries()) {
    if (inOptions && (/^[-+]/.test(text) || /^[-+]\w*[oO]$/.test(texts[index - 1]))) {
      takesScript ||= /^-\w*c\w*$/.test(text);
      continue;
    }
    if (takesScript) places.add(index);
    inOptions = !takesScript && SHELL.test(basename(text));
    takesScript = false;
  }
  return places;
}

function fillCommand(words: readonly Word[], values: Values, variables: Record<string, string>): string[] {
  const scripts = scriptPlaces(words);
  return words.flatMap((word, index) => {
    if (!scripts.has(index)) return fillWord(word, values);
    const script = new ShellScript(variables);
    for (const part of word) {
      if (typeof part === 'string') script.addCode(part);
      else script.addValues(values(part));
    }
    return script.text;
  });
}

function terminalCommand(toolkit: Toolkit): string[] {
  const chosen = toolkit.get('applicationResource', 'localTerminal').split(/\s+/).filter(Boolean);
  if (chosen.length > 0 && chosen[0] !== TERMINALS[0]) return chosen;
  return [TERMINALS.find((name) => locateProgram(toolkit.task, name)) ?? fail('no terminal is installed')];
}

/** `options` and `host` are those that the script gave. */
export function launchOf(toolkit: Toolkit, plan: CommandPlan, values: Values, options: string, host: string): Launch {
  const hosts = (host || fillText(plan.hosts ?? [], values)).split(',').map((name) => name.trim());
  if (!hosts.some(isLocalHost)) fail(`actions run only on this host, not on ${hosts.join(', ')}`);
  const variables: Record<string, string> = {};
  const args = fillCommand(plan.words, values, variables);
  if (args.length === 0) fail('the command is empty');
  if (plan.windowType === 'NO_STDIO') return { args, variables };
  const allOptions = [...(plan.terminalOptions ?? []), ...splitWords([options])].flatMap((word) =>
    fillWord(word, values),
  );
  const inside = ['/bin/sh', '-c', plan.windowType === 'TERMINAL' ? KEEP_OPEN_IF_BRIEF : KEEP_OPEN, 'sh', ...args];
  return { args: [...terminalCommand(toolkit), '-title', plan.label, ...allOptions, '-e', ...inside], variables };
}
