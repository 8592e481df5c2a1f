// Finds the slips in a script's use of the toolkit that would otherwise show only when a callback runs.
import { arity } from '../builtins/arity.ts';
import { DESKTOP_NAME, desktop } from '../builtins/desktop/lazy.ts';
import { commandRows } from '../builtins/motif/index.ts';
import { PRISTINE } from '../compiler/image.ts';
import { ksh } from '../compiler/index.ts';
import type { CallSite } from '../compiler/ksh/outline.ts';
import { type CommandRow, type Motif, motif } from '../native/motif/index.ts';
import { type Position, ScriptSyntaxError } from '../vm/bytecode/compiler.ts';

export interface Warning {
  readonly position: Position;
  readonly message: string;
}

/** A name of this shape is taken for a toolkit command even if none is near it. */
const TOOLKIT_NAME = /^X[tm][A-Z]/;
const NEAR_TOOLKIT_NAME = /^([xX][tTmM]|X[A-Z][a-z]|_?Dt(?!ksh)|tt(dt|tk)_)\w{4,}$/;

function withHint(message: string, hint: string): string {
  return hint ? `${message}; did you mean ${hint}?` : message;
}

function* checkOperands(addon: Motif, { usage }: CommandRow, call: CallSite, classes: string[]): Generator<string> {
  const { name, args, certain } = call;
  const [least, most] = arity(usage);
  if (args[0] === '--help') return;
  if (args.length < least && certain === args.length) yield `too few arguments; usage: ${name} ${usage}`;
  if (args.length < least && certain === args.length) return;
  if (certain > most) yield `too many arguments; usage: ${name} ${usage}`.trimEnd();
  const word = /^Xt(Create|IsSubclass)/.test(name) ? args[usage.split(' ').indexOf('class')] : undefined;
  if (word !== undefined && !classes.includes(word) && !addon.isClass(word))
    yield withHint(`${word}: unknown widget class`, addon.suggest(word, classes));
}

function outlineOf(text: string) {
  try {
    return ksh().outline({ text }, PRISTINE);
  } catch (error) {
    // Only its own aliases make it parse, and they could mean anything.
    if (error instanceof ScriptSyntaxError) return undefined;
    throw error;
  }
}

/** Gives nothing where Motif is not installed, as the rows are the addon's. */
export function toolkitWarnings(text: string): Warning[] {
  const outline = outlineOf(text);
  const calls = outline?.calls.filter(({ name }) => !outline.functions.has(name)) ?? [];
  const addon = calls.some(({ name }) => NEAR_TOOLKIT_NAME.test(name) || DESKTOP_NAME.test(name)) ? motif() : null;
  if (addon === null) return [];
  const rows = new Map(
    [...commandRows(addon), ...desktop().DESKTOP_ROWS].flatMap((row) =>
      [row.name, row.alias ?? row.name].map((name) => [name, row]),
    ),
  );
  const loaded = calls.flatMap(({ name, args }) => (name === 'DtLoadWidget' ? args : []));
  const classes = [...addon.classNames(), ...loaded.filter((word) => word !== undefined)];
  const messagesFor = (call: CallSite): string[] => {
    const row = rows.get(call.name);
    if (row) return [...checkOperands(addon, row, call, classes)];
    const hint = NEAR_TOOLKIT_NAME.test(call.name) ? addon.suggest(call.name, [...rows.keys()]) : '';
    return hint || TOOLKIT_NAME.test(call.name) ? [withHint(`${call.name}: unknown command`, hint)] : [];
  };
  return calls.flatMap((call) => messagesFor(call).map((message) => ({ position: call.position, message })));
}
