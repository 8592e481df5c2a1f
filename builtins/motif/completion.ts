// Completes widget classes and resources. A command's usage line says which operand is which.
import type { CommandRow, Motif } from '../../native/motif/index.ts';

export function completeOperand(
  addon: Motif,
  { name, usage, summary }: CommandRow,
  operands: readonly string[],
): string[] | undefined {
  const kinds = usage.replace(/[[\]]| \.\.\./g, '').split(' ');
  const kind = kinds[operands.length] ?? (usage.includes('...') ? kinds.at(-1) : undefined) ?? '';
  if (kind === 'class') return addon.classNames();
  const operand = (wanted: string): string | undefined => operands[kinds.indexOf(wanted)];
  // The creators of menus and radio boxes name no class: all of those are row-columns.
  const made = name.startsWith('XmCreate') ? (/\bXm\w+/.exec(summary)?.[0] ?? 'XmRowColumn') : undefined;
  const subject = operand('class') ?? operand('widget') ?? made;
  const parent = operand('parent');
  const wantsCallback = kind === 'callbackName';
  if (subject === undefined || !(wantsCallback || kind.startsWith('resource:'))) return undefined;
  return Object.entries(addon.resources(subject, parent ?? ''))
    .filter(([, type]) => (type === 'Callback') === wantsCallback)
    .map(([resource]) => (wantsCallback ? resource : `${resource}:`));
}
