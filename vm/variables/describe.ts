// Writes variables as text that the shell can read back: `typeset -p`, `print -v`, and the value of a compound variable.
import { isMultibyte } from '../locale.ts';
import type { Task } from '../tasks/task.ts';
import { isAscii } from '../text/bytes.ts';
import { shellQuote } from '../text/quote.ts';
import { readText } from './access.ts';
import { DEFAULT_PRECISION } from './attributes.ts';
import { type Container, Flag, type Variable, type Vector } from './variable.ts';

export function quote(task: Task, text: string): string {
  return shellQuote(text, isAscii(text) || isMultibyte(task));
}

/** The options that would declare `variable`, in ksh93's order. */
export function attributeOptions(variable: Variable): string[] {
  const { flags, traits, array } = variable;
  const { digits, width = 0, notation } = traits;
  const options: string[] = [];
  const add = (present: unknown, option: string): unknown => present && options.push(option);
  add(flags & Flag.Static && !variable.parent, '-S');
  add(flags & Flag.Export, '-x');
  add(flags & Flag.Readonly, '-r');
  add(flags & Flag.Tagged, '-t');
  add(flags & Flag.Compound && !traits.type, '-C');
  add(array, array?.associative ? '-A' : '-a');
  if (traits.type) return options;
  add(flags & Flag.Reference, '-n');
  add(flags & (Flag.Long | Flag.Lower), '-l');
  add(flags & Flag.Short, '-s');
  add(flags & (Flag.Unsigned | Flag.Upper), '-u');
  add(
    flags & Flag.Float,
    `-${notation ?? 'E'}${digits === undefined || digits === DEFAULT_PRECISION ? '' : ` ${digits}`}`,
  );
  add(flags & Flag.Integer, flags & Flag.Based ? `-i ${digits}` : '-i');
  add(flags & Flag.Binary, '-b');
  add(flags & Flag.Hostname, '-H');
  add(flags & Flag.Zeros, `-Z ${width}`);
  add(flags & Flag.Left, `-L ${width}`);
  add(flags & Flag.Right, `-R ${width}`);
  return options;
}

/** `typeset` with its options, or the variable's type with them; '' if there is nothing to declare. */
export function declaration(variable: Variable, options = attributeOptions(variable)): string {
  const { type } = variable.traits;
  return type || options.length > 0 ? [type?.name ?? 'typeset', ...options].join(' ') : '';
}

export function visibleMembers(variable: Variable): Variable[] {
  const { members, traits } = variable;
  const all = traits.type ? [...(members?.entries.values() ?? [])] : (members?.values() ?? []);
  return all.filter((member) => member.exists || traits.type);
}

/** Writes on one line, or with a line and a tab of indentation for each level. */
class Writer {
  constructor(
    private readonly task: Task,
    private readonly multiline: boolean,
  ) {}

  /** The text after `=`, or nothing if there is no value. */
  value(variable: Variable, depth: number): string | undefined {
    const { array, flags } = variable;
    if (flags & Flag.Reference)
      return variable.value === undefined ? undefined : quote(this.task, (variable.value as Variable).fullName);
    if (array)
      return array.size > 0 || array.associative || flags & Flag.Element ? this.elements(array, depth) : undefined;
    if (flags & Flag.Compound) return this.members(variable, depth);
    const text = readText(this.task, variable);
    return text === undefined || flags & Flag.Numeric ? text : quote(this.task, text);
  }

  private enclose(lines: string[], depth: number): string {
    const indent = '\t'.repeat(depth);
    return `(\n${lines.map((line) => `${indent}\t${line}\n`).join('')}${indent})`;
  }

  private elements(array: Container, depth: number): string {
    const elements = array.values();
    const keyed = array.associative || (array as Vector).items.length > array.size;
    const inCompound = depth > 0 && !this.multiline && !array.associative;
    const labelled = keyed || (depth > 0 && elements.some((element) => element.flags & Flag.Compound && inCompound));
    const items = elements.map((element) => {
      const label =
        labelled || (this.multiline && element.flags & Flag.Compound && depth > 0)
          ? `[${quote(this.task, String(element.key))}]=`
          : '';
      return label + (this.value(element, this.multiline || depth > 0 ? depth + 1 : 0) ?? "''");
    });
    if (this.multiline) return items.length === 0 ? '()' : this.enclose(items, depth);
    const lead = inCompound && elements[0]?.flags & Flag.Compound ? ' ' : '';
    const trail = elements.at(-1)?.array?.associative === false ? ' ' : '';
    return `(${lead}${items.join(' ')}${trail})`;
  }

  members(variable: Variable, depth: number): string {
    const members = visibleMembers(variable);
    const lines = members.flatMap((member) => this.member(member, String(member.key), depth + 1));
    if (this.multiline) return this.enclose(lines, depth);
    const last = members.at(-1);
    const closed = last !== undefined && (last.array !== undefined || (depth > 0 && !(variable.flags & Flag.Element)));
    const text = lines.map((line, index) => {
      const isCompound = members[index]?.flags & Flag.Compound && !members[index].array;
      return isCompound || (index === lines.length - 1 && !closed) ? line : `${line};`;
    });
    return `(${text.join('')})`;
  }

  private member(member: Variable, name: string, depth: number): string[] {
    const options = attributeOptions(member).filter((option) => option !== '-C' || member.array);
    const value = this.value(member, depth);
    const head = declaration(member, options) || (value === undefined ? 'typeset' : '');
    const line = `${head}${head && ' '}${name}${value === undefined ? '' : `=${value}`}`;
    const below = member.flags & Flag.Compound ? [] : visibleMembers(member);
    return [line, ...below.flatMap((child) => this.member(child, `${name}.${child.key}`, depth))];
  }
}

export function describeValue(task: Task, variable: Variable, multiline: boolean): string | undefined {
  return new Writer(task, multiline).value(variable, 0);
}

export function describeCompound(task: Task, variable: Variable): string {
  return new Writer(task, true).members(variable, 0);
}

/** One line of `typeset -p`. */
export function describeDeclaration(task: Task, variable: Variable, name = variable.fullName): string {
  const { owner } = variable;
  const plainElement = owner !== variable && !(variable.flags & (Flag.Compound | Flag.Array));
  const head = declaration(plainElement ? owner : variable);
  const value = describeValue(task, variable, false);
  return `${head}${head && ' '}${name}${value === undefined ? '' : `=${value}`}`;
}
