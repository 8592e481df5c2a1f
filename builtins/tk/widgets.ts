// Which options and subcommands of Tk's widgets take a script or a variable.
import type { Role } from './scripts.ts';

/** What an option's value is. */
export type Meaning = Role | 'variable' | 'focus';

export interface Kind {
  /** By each spelling that Tk takes for them: the options that are not plain, with their full names. */
  readonly options: ReadonlyMap<string, readonly [name: string, meaning: Meaning]>;
  /** Those that may get a value without being given one: from the option database, or by default. */
  readonly implied: readonly (readonly [name: string, meaning: Meaning])[];
  /** The subcommands that it has besides the common ones. */
  readonly family?: 'canvas' | 'menu' | 'text' | 'tree';
}

const MEANINGS: Record<string, Meaning> = {
  command: 'command',
  create: 'window',
  invalidcommand: 'notice',
  invcmd: 'notice',
  listvariable: 'variable',
  postcommand: 'command',
  settings: 'body',
  takefocus: 'focus',
  tearoffcommand: 'command',
  textvariable: 'variable',
  typevariable: 'variable',
  validatecommand: 'validation',
  variable: 'variable',
  vcmd: 'validation',
  xscrollcommand: 'command',
  yscrollcommand: 'command',
};
const SYNONYMS: Record<string, string> = { invcmd: 'invalidcommand', vcmd: 'validatecommand' };

export function prefixesOf(word: string): string[] {
  return Array.from(word, (_, index) => word.slice(0, index + 1));
}

/** A name with no meaning is a plain option, which must not be taken for the start of a longer one. */
export function kind(names: string, family?: Kind['family'], meanings = MEANINGS): Kind {
  const options = new Map<string, readonly [string, Meaning]>();
  const [plain, special] = [false, true].map((has) => names.split(' ').filter((name) => name in meanings === has));
  for (const name of special)
    for (const prefix of prefixesOf(name)) options.set(`-${prefix}`, [`-${SYNONYMS[name] ?? name}`, meanings[name]]);
  for (const name of plain) options.delete(`-${name}`);
  const implied = special.filter((name) => name !== 'takefocus' && !(name in SYNONYMS));
  return { options, family, implied: implied.map((name) => [`-${name}`, meanings[name]]) };
}

const LABEL = 'takefocus text textvariable';
const BUTTON = `${LABEL} command`;
const TOGGLE = `${BUTTON} variable`;
const ENTRY = 'takefocus textvariable validate validatecommand invalidcommand xscrollcommand';
const CLASSIC_ENTRY = `${ENTRY} vcmd invcmd`;
const SCROLLED = 'takefocus xscrollcommand yscrollcommand';
const SCALE = 'takefocus command variable';

export const PLAIN_WIDGET = kind('takefocus');

/** By the command that creates it: the widget's class, and its kind. */
export const WIDGETS: Record<string, readonly [string, Kind]> = {
  button: ['Button', kind(BUTTON)],
  canvas: ['Canvas', kind(SCROLLED, 'canvas')],
  checkbutton: ['Checkbutton', kind(TOGGLE)],
  entry: ['Entry', kind(CLASSIC_ENTRY)],
  frame: ['Frame', PLAIN_WIDGET],
  label: ['Label', kind(LABEL)],
  labelframe: ['Labelframe', PLAIN_WIDGET],
  listbox: ['Listbox', kind(`${SCROLLED} listvariable`)],
  menu: ['Menu', kind('takefocus postcommand tearoff tearoffcommand', 'menu')],
  menubutton: ['Menubutton', kind(LABEL)],
  message: ['Message', kind(LABEL)],
  panedwindow: ['Panedwindow', PLAIN_WIDGET],
  radiobutton: ['Radiobutton', kind(TOGGLE)],
  scale: ['Scale', kind(SCALE)],
  scrollbar: ['Scrollbar', kind('takefocus command')],
  spinbox: ['Spinbox', kind(`${CLASSIC_ENTRY} command`, undefined, { ...MEANINGS, command: 'notice' })],
  text: ['Text', kind(SCROLLED, 'text')],
  toplevel: ['Toplevel', PLAIN_WIDGET],
  'ttk::button': ['TButton', kind(BUTTON)],
  'ttk::checkbutton': ['TCheckbutton', kind(TOGGLE)],
  'ttk::combobox': ['TCombobox', kind(`${ENTRY} postcommand`)],
  'ttk::entry': ['TEntry', kind(ENTRY)],
  'ttk::frame': ['TFrame', PLAIN_WIDGET],
  'ttk::label': ['TLabel', kind(LABEL)],
  'ttk::labelframe': ['TLabelframe', PLAIN_WIDGET],
  'ttk::menubutton': ['TMenubutton', kind(LABEL)],
  'ttk::notebook': ['TNotebook', PLAIN_WIDGET],
  'ttk::panedwindow': ['TPanedwindow', PLAIN_WIDGET],
  'ttk::progressbar': ['TProgressbar', kind('takefocus variable')],
  'ttk::radiobutton': ['TRadiobutton', kind(TOGGLE)],
  'ttk::scale': ['TScale', kind(SCALE)],
  'ttk::scrollbar': ['TScrollbar', kind('takefocus command')],
  'ttk::separator': ['TSeparator', PLAIN_WIDGET],
  'ttk::sizegrip': ['TSizegrip', PLAIN_WIDGET],
  'ttk::spinbox': ['TSpinbox', kind(`${ENTRY} command`)],
  'ttk::treeview': ['Treeview', kind(SCROLLED, 'tree')],
};
