// A script is stored in Tk as a one-line command that hands it back to the VM, with its role and its language. That
// needs no table and nothing to free, and survives being copied by Tk.
import type { Language } from '../../vm/bytecode/image.ts';
import { quietly } from '../../vm/tcl/completion.ts';
import { list, textsOf } from '../../vm/tcl/list.ts';
import type { Scalar } from '../../vm/value.ts';
import { fieldsIn } from './fields.ts';

interface Traits {
  /** Which percent fields Tk fills in. Without any, it may append arguments instead. */
  readonly fields?: RegExp;
  /** Tk acts on its value, so it must run to its end, and a shell script's output is that value. */
  readonly valued?: boolean;
  /** It runs at once, at the level of the code that gave it. */
  readonly local?: boolean;
}

const ALL_FIELDS = /%(.)/gs;

const ROLES = {
  command: {},
  value: { valued: true },
  body: { valued: true, local: true },
  binding: { fields: ALL_FIELDS },
  notice: { fields: ALL_FIELDS },
  validation: { fields: ALL_FIELDS, valued: true },
  window: { fields: /%([W%])/g, valued: true },
} satisfies Record<string, Traits>;

export type Role = keyof typeof ROLES;

export interface Script extends Traits {
  readonly role: Role;
  readonly language: Language;
  readonly text: string;
}

/** The inner command that runs a script. Tk parses a binding for each event, so this name and its word are plain. */
export const RUN = 'kornvm:run';
const PREFIX = `${RUN} `;

const hide = (text: string): string =>
  text.replace(/[\0- "$%;[\\\]{}~]/g, (one) => `~${one.charCodeAt(0).toString(16).padStart(2, '0')}`);
const reveal = (word: string): string =>
  word.replace(/~(..)/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));

/** A first line of `#!ksh` or `#!tcl` overrules the language of the code that gave the script. */
export function wrap(script: Scalar, role: Role, given: Language): string {
  const text = `${script}`;
  if (text === '' || text.startsWith(PREFIX)) return text;
  const language = /^#!(ksh|tcl)\n/.exec(text)?.[1] ?? given;
  const { fields } = ROLES[role] as Traits;
  const key = `${role}:${language}:${hide(text)}`;
  return [PREFIX + key, ...fieldsIn(text, fields).map((letter) => `%${letter}`)].join(' ');
}

/** The script that a wrapper's first argument stands for. */
export function scriptOf(key: string): Script {
  const [role, language] = key.split(':', 2) as [Role, Language];
  return { role, language, text: reveal(key.slice(role.length + language.length + 2)), ...ROLES[role] };
}

/** Gives back the text that was given, in a script or in a list of options. Tk joins a binding's pieces by newlines. */
export function unwrap(value: Scalar): Scalar {
  if (typeof value !== 'string' || !value.includes(PREFIX)) return value;
  const lines = value.split('\n');
  if (lines.some((line) => line.startsWith(PREFIX)))
    return lines.map((line) => (line.startsWith(PREFIX) ? scriptOf(line.split(' ')[1]).text : line)).join('\n');
  const items = quietly(() => textsOf(value));
  return items ? list(items.map(unwrap)) : value;
}
