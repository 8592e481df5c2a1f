// The usage lines and the manual page that a usage string yields for --help, --man and their kin.
import { type Entry, type Option, optionOf, type Usage } from './usage.ts';

const LINE_WIDTH = 79;
const MARGIN = 2;
/** Where the text of an option begins, and how far the text of a list item is from its label. */
const OPTION_COLUMN = 18;
const ITEM_WIDTH = 6;

/** Bold, italic and fixed-width text are marked with control characters, which plain output leaves out. */
const FONT_CHANGES = ['\b', '\x07', '\v'];

function withoutFonts(text: string): string {
  return FONT_CHANGES.reduce((plain, mark) => plain.replaceAll(mark, ''), text);
}

/** Fills lines with `words`. The first line begins with `lead`, and the others are indented to `column`. */
function fill(lead: string, words: readonly string[], column: number): string[] {
  const lines = [lead];
  for (const [index, word] of words.entries()) {
    const last = lines[lines.length - 1];
    if (index > 0 && last.length + 1 + word.length > LINE_WIDTH) lines.push(' '.repeat(column) + word);
    else lines[lines.length - 1] = index > 0 ? `${last} ${word}` : last + word;
  }
  return lines.map((line) => line.trimEnd());
}

/** A label at `indent` and its text at `column`, on the next line if the label leaves no room. */
function item(label: string, text: string, indent: number, column: number): string[] {
  const words = withoutFonts(text).split(/\s+/).filter(Boolean);
  const head = ' '.repeat(indent) + withoutFonts(label);
  if (label === '' || head.length < column || words.length === 0) return fill(head.padEnd(column), words, column);
  return [head, ...fill(' '.repeat(column), words, column)];
}

function list(entries: readonly Entry[], textColumn: number): string[] {
  const indent = textColumn + MARGIN;
  return entries.flatMap((entry) => {
    const label = /^[-+]/.test(entry.label) ? entry.label.slice(1) : optionOf(entry).names.join('|') || entry.label;
    const column = label === '' ? indent : indent + ITEM_WIDTH;
    return [...item(label, entry.text, indent, column), ...list(entry.children, column)];
  });
}

function argumentName({ argument }: Option): string {
  return argument?.name || (argument?.numeric ? '#' : 'arg');
}

function shortForm(option: Option): string {
  const flag = `-${option.letters.join('|')}`;
  if (!option.argument) return flag;
  return option.argument.optional ? `${flag}[${argumentName(option)}]` : `${flag} ${argumentName(option)}`;
}

function longForm(option: Option): string {
  const flag = `--${option.names.join('|')}`;
  if (!option.argument) return flag;
  return option.argument.optional ? `${flag}[=${argumentName(option)}]` : `${flag}=${argumentName(option)}`;
}

function describeOption(option: Option): string[] {
  const { letters, names, argument } = option;
  const label =
    names.length === 0
      ? shortForm(option)
      : `${letters.length > 0 ? `-${letters.join('|')}, ` : ''}${longForm(option)}`;
  const turnOff = letters.length > 0 ? `-${letters[0]} means --no${names[0]}` : `use --no${names[0]} to turn off`;
  const notes = [
    option.inverted && `On by default; ${turnOff}.`,
    argument?.optional &&
      (argument.omitted
        ? `If the option value is omitted then ${argument.omitted} is assumed.`
        : 'The option value may be omitted.'),
    argument?.usual && `The default value is ${argument.usual}.`,
  ]
    .filter(Boolean)
    .join(' ');
  if (option.children.length === 0)
    return item(label, `${option.text} ${argument?.text ?? ''} ${notes}`, MARGIN, OPTION_COLUMN);
  const closing = notes === '' ? [] : item('', notes, MARGIN, OPTION_COLUMN);
  return [...item(label, option.text, MARGIN, OPTION_COLUMN), ...list(option.children, OPTION_COLUMN), ...closing];
}

function describeOptions(options: readonly Option[]): string[] {
  return options.length === 0 ? [] : ['OPTIONS', ...options.flatMap(describeOption)];
}

function describeSection({ label, text, children }: Entry): string[] {
  return [
    ...(label === '' ? [] : [withoutFonts(label)]),
    ...(text === '' ? [] : item('', text, MARGIN, MARGIN)),
    ...list(children, MARGIN),
  ];
}

function describeAbout(entries: readonly Entry[]): string[] {
  const bare = (text: string) => text.replace(/^\s*(?:@\(#\)\s*)?(?:\$Id:(.*)\$\s*$)?/s, '$1');
  return entries.flatMap(({ label, text }) => item(label, bare(text), MARGIN, OPTION_COLUMN));
}

function shortSummary({ options }: Usage): string[] {
  const lettered = options.filter(({ letters }) => letters.length > 0);
  const flags = lettered
    .filter(({ argument }) => !argument)
    .flatMap(({ letters }) => letters)
    .join('');
  return [
    ...(flags === '' ? [] : [`[-${flags}]`]),
    ...lettered.filter(({ argument }) => argument).map((option) => `[${shortForm(option)}]`),
  ];
}

/** The forms of the command. The first begins with `first` and shows the options; the others begin with `other`. */
function synopsis(usage: Usage, name: string, summary: readonly string[], first: string, other: string): string[] {
  const [main = '', ...others] = usage.operands.map(withoutFonts);
  const lead = `${first}${name} `;
  return [...fill(lead, [...summary, main], lead.length), ...others.map((form) => `${other}${name} ${form}`)];
}

function usageLines(usage: Usage, name: string, summary: readonly string[]): string[] {
  return [...synopsis(usage, name, summary, 'Usage: ', '   Or: '), ` Help: ${name} [ --help | --man ] 2>&1`];
}

const OPTIONS_SUMMARY = ['[ options ]'];

function manual(usage: Usage, command: string): string[] {
  const titled = usage.before[0]?.label === 'NAME' ? 1 : 0;
  const name = (titled && /^\s*(\S+)(?: +\\?-|$)/.exec(withoutFonts(usage.before[0].text))?.[1]) || command;
  const sections = [
    ...usage.before.slice(0, titled).map(describeSection),
    ['SYNOPSIS', ...synopsis(usage, name, OPTIONS_SUMMARY, '  ', '  ')],
    ...usage.before.slice(titled).map(describeSection),
    describeOptions(usage.options),
    ...usage.after.map(describeSection),
    usage.about.length === 0 ? [] : ['IMPLEMENTATION', ...describeAbout(usage.about)],
  ];
  return sections.filter((lines) => lines.length > 0).map((lines, index) => (index > 0 ? '\n' : '') + lines.join('\n'));
}

const help = (usage: Usage, name: string) => [
  ...usageLines(usage, name, OPTIONS_SUMMARY),
  ...describeOptions(usage.options),
];
const short = (usage: Usage, name: string) =>
  usageLines(usage, name, usage.options.length > 0 ? shortSummary(usage) : OPTIONS_SUMMARY);

const ESCAPES: Readonly<Record<string, string>> = {
  '\x07': '\\a',
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\t': '\\t',
  '\v': '\\v',
};

const STYLES = new Map<string, (usage: Usage, name: string) => string[]>([
  ['about', ({ about }) => describeAbout(about)],
  ['help', help],
  [
    'long',
    (usage, name) =>
      usageLines(
        usage,
        name,
        usage.options.filter(({ names }) => names.length > 0).map((option) => `[${longForm(option)}]`),
      ),
  ],
  ['man', manual],
  ['options', help],
  ['short', short],
  ['usage', ({ source }) => [source.replace(/[^ -~]/g, (character) => ESCAPES[character] ?? character)]],
]);

/** The lines about one option, one fact such as the version, or one section. */
function topicLines(usage: Usage, name: string, topic: string): string[] {
  const isTopic = ({ label }: Entry) => label.toLowerCase().startsWith(topic.toLowerCase());
  const options = usage.options.filter(
    ({ letters, names }) => letters.includes(topic) || names.some((long) => long.startsWith(topic)),
  );
  if (options.length > 0) return [...usageLines(usage, name, OPTIONS_SUMMARY), ...describeOptions(options)];
  return [
    ...describeAbout(usage.about.filter(isTopic)),
    ...[...usage.before, ...usage.after].filter(isTopic).flatMap(describeSection),
  ];
}

/** The answer to `--topic`, or undefined if there is no such topic. */
export function helpText(usage: Usage, name: string, topic: string): string | undefined {
  const style = usage.documented ? STYLES.get(topic) : short;
  const lines = style ? style(usage, name) : topicLines(usage, name, topic);
  return style || lines.length > 0 ? `${lines.join('\n')}\n` : undefined;
}
