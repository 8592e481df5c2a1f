// What an action does, whether a .dt record or a desktop entry defines it.

import { type Environment, expand } from '../types/records.ts';
import type { Action } from './definition.ts';
import { parseKeywords, splitWords, type Word } from './keywords.ts';

export interface CommandPlan {
  readonly label: string;
  readonly words: readonly Word[];
  readonly windowType: string;
  readonly terminalOptions?: readonly Word[];
  readonly hosts?: Word;
  readonly folder?: string;
}

export interface MessagePlan {
  readonly label: string;
  readonly isRequest: boolean;
  readonly operation: string;
  readonly file: Word;
  /** The values of the message's arguments. */
  readonly words: readonly Word[];
}

export type Plan = CommandPlan | MessagePlan;

export function planOf({ type, fields }: Action, label: string, environment: Environment): Plan {
  const text = (name: string): string => expand(fields.get(name) ?? '', environment);
  const parts = (name: string): Word => parseKeywords(text(name));
  if (type === 'COMMAND') {
    const [words, terminalOptions] = [splitWords(parts('EXEC_STRING')), splitWords(parts('TERM_OPTS'))];
    const windowType = text('WINDOW_TYPE') || 'PERM_TERMINAL';
    return { label, words, windowType, terminalOptions, hosts: parts('EXEC_HOST'), folder: text('CWD') };
  }
  const words: Word[] = [];
  while (fields.has(`TT_ARG${words.length}_MODE`)) words.push(parts(`TT_ARG${words.length}_VALUE`));
  const isRequest = text('TT_CLASS') === 'TT_REQUEST';
  return { label, isRequest, operation: text('TT_OPERATION'), file: parts('TT_FILE'), words };
}

/** Everything in a plan that can hold keywords, in the order in which they take files. */
export function wordsOf(plan: Plan): Word[] {
  return 'file' in plan
    ? [plan.file, ...plan.words]
    : [plan.hosts ?? [], ...(plan.terminalOptions ?? []), ...plan.words];
}
