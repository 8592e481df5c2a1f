// Writes variables as text that the shell can read back: `typeset -p`, `print -v`, and the value of a compound variable.
import { isMultibyte } from '../locale.ts';
import type { Task } from '../tasks/task.ts';
import { isAscii } from '../text/bytes.ts';
import { isIdentifier } from '../text/names.ts';
import { shellQuote } from '../text/quote.ts';
import { readText } from './access.ts';
import { DEFAULT_PRECISION } from './attributes.ts';
import { type Container, Flag, type Variable, type Vector } from './variable.ts';

export function quote(task: Task, text: string): string {
  return shellQuote(text, isAscii(text) || isMultibyte(task));
}

/** The options that would declare `variable`, in ksh93's order. */
function attributeOptions(variable: Variable): string[] {
  const { flags, traits, array } = variable;
  const { digits, width = 0, notation } = traits;
  const options: string[] = [];
  const add = (present: unknown, option: string): unknown => present && options.push(option);
  add(flags & Flag.Static, '-S');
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

/** The attributes in words, as `typeset` alone lists them. */
export function attributeWords({ flags, traits, array }: Variable): string {
  const { digits, width, notation = 'E' } = traits;
  const float = `${{ E: 'exponential', F: 'float', X: 'hexfloat' }[notation]}${digits === undefined ? '' : ` precision ${digits}`}`;
  const words: [number, string][] = [
    [Flag.Export, 'export'],
    [Flag.Readonly, 'readonly'],
    [Flag.Tagged, 'tagged'],
    [Flag.Array, `${array?.associative ? 'associative' : 'indexed'} array`],
    [Flag.Reference, 'nameref'],
    [Flag.Long, 'long'],
    [Flag.Short, 'short'],
    [Flag.Unsigned, 'unsigned'],
    [Flag.Float, float],
    [Flag.Integer, 'integer'],
    [Flag.Based, `base ${digits}`],
    [Flag.Binary, 'binary'],
    [Flag.Lower, 'tolower'],
    [Flag.Upper, 'toupper'],
    [Flag.Zeros, `zerofill ${width}`],
    [Flag.Left, `leftjust ${width}`],
    [Flag.Right, `rightjust ${width}`],
  ];
  return words.flatMap(([flag, word]) => (flags & flag ? [word] : [])).join(' ');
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
      return array.size > 0 || array.associative || flags & Flag.Element || (array as Vector).emptied
        ? this.elements(array, depth)
        : undefined;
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
    const records = elements.some((element) => element.flags & Flag.Compound);
    const nestedRecords = records && depth > 0;
    const labelled =
      array.associative || (array as Vector).items.length > array.size || nestedRecords || (records && this.multiline);
    const items = elements.map((element) => {
      const declared = element.array?.associative === false && !array.associative ? 'typeset -a ' : '';
      const label = labelled ? `${declared}[${quote(this.task, String(element.key))}]=` : '';
      const text = this.value(element, this.multiline || depth > 0 ? depth + 1 : 0) ?? "''";
      // Bare, `name=value` would read back as a member.
      return labelled ? label + text : text.replace(/^\w+(?=\+?=)\+?/, '$&\\');
    });
    if (this.multiline) return items.length === 0 ? '()' : this.enclose(items, depth);
    // The blanks and semicolons are where ksh93 puts them.
    if (nestedRecords && elements.every((element) => element.members?.size)) return `( ${items.join('')})`;
    return `(${items.join(' ')}${elements.at(-1)?.array ? ' ' : ''})`;
  }

  members(variable: Variable, depth: number): string {
    const entries = visibleMembers(variable).flatMap((member) =>
      this.member(
        member,
        isIdentifier(`${member.key}`) ? `${member.key}` : `[${quote(this.task, `${member.key}`)}]`,
        depth + 1,
      ),
    );
    if (this.multiline)
      return this.enclose(
        entries.map(({ line }) => line),
        depth,
      );
    const text = entries.map(({ line, member }, index) => {
      const isRecord = member.flags & Flag.Compound && !member.array;
      const isLast = index === entries.length - 1 && depth === 0 && !member.array;
      return isRecord || isLast ? line : `${line};`;
    });
    return `(${text.join('')})`;
  }

  private member(member: Variable, name: string, depth: number): { line: string; member: Variable }[] {
    const options = attributeOptions(member).filter((option) => option !== '-C' || member.array);
    const isEmptyArray = member.array?.size === 0;
    const value = isEmptyArray
      ? undefined
      : (this.value(member, depth) ?? (member.flags & Flag.Numeric ? '0' : undefined));
    const head = declaration(member, options) || (value === undefined && member.parent?.traits.type ? 'typeset' : '');
    const line = `${head}${head && ' '}${name}${value === undefined ? '' : `=${value}`}`;
    const below = member.flags & Flag.Compound ? [] : visibleMembers(member);
    const own = head || value !== undefined ? [{ line, member }] : [];
    return [...own, ...below.flatMap((child) => this.member(child, `${name}.${child.key}`, depth))];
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
