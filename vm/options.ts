/** The options of `set` and of the command line. Each is stored under its positive name: `noglob` is `glob` off. */
export const OPTION_TABLE = {
  allexport: { letter: 'a' },
  backslashctrl: { initially: true },
  bgnice: {},
  braceexpand: { letter: 'B', initially: true },
  clobber: { letter: 'C', inverted: true, initially: true },
  emacs: {},
  errexit: { letter: 'e' },
  exec: { letter: 'n', inverted: true, initially: true },
  functrace: {},
  glob: { letter: 'f', inverted: true, initially: true },
  globcasedetect: {},
  globstar: { letter: 'G' },
  gmacs: {},
  histexpand: { letter: 'H' },
  histreedit: {},
  histverify: {},
  ignoreeof: {},
  interactive: { letter: 'i', atStartOnly: true },
  keyword: { letter: 'k' },
  letoctal: {},
  log: { initially: true },
  login_shell: { letter: 'l', atStartOnly: true },
  markdirs: {},
  monitor: { letter: 'm' },
  multiline: { initially: true },
  notify: { letter: 'b' },
  pipefail: {},
  posix: {},
  privileged: { letter: 'p' },
  rc: { letter: 'E', atStartOnly: true },
  restricted: { letter: 'r' },
  showme: {},
  trackall: { letter: 'h', initially: true },
  unset: { letter: 'u', inverted: true, initially: true },
  verbose: { letter: 'v' },
  vi: {},
  viraw: { initially: true },
  xtrace: { letter: 'x' },
} satisfies Record<string, OptionRow>;

export interface OptionRow {
  letter?: string;
  /** The letter turns the option off. */
  inverted?: boolean;
  initially?: boolean;
  atStartOnly?: boolean;
}

export type OptionName = keyof typeof OPTION_TABLE;

/** Immutable, so that a subshell or a function keeps its caller's by keeping a reference. */
export type Options = Readonly<Record<OptionName, boolean>>;

export const OPTION_ROWS = Object.entries(OPTION_TABLE) as [OptionName, OptionRow][];

export const DEFAULT_OPTIONS = Object.fromEntries(
  OPTION_ROWS.map(([name, row]) => [name, row.initially === true]),
) as Options;

const LETTER_ORDER = 'icaefhkmnprstuvxBCGEHlb';

/** The value of `$-`. `extra` holds the letters that say where commands come from. */
export function optionLetters(options: Options, extra: string): string {
  const on = OPTION_ROWS.filter(([name, row]) => options[name] !== (row.inverted === true)).map(
    ([, row]) => row.letter,
  );
  return [...LETTER_ORDER].filter((letter) => on.includes(letter) || extra.includes(letter)).join('');
}

/** Finds an option by any unambiguous prefix, with or without `no`, `-` and `_`. */
export function findOption(spelling: string): { name: OptionName; value: boolean } | undefined {
  const wanted = spelling.replace(/[-_]/g, '');
  const candidates = OPTION_ROWS.flatMap(([name]) => [
    { name, value: true, spelt: name.replace('_', '') },
    { name, value: false, spelt: `no${name.replace('_', '')}` },
  ]).filter(({ spelt }) => spelt.startsWith(wanted));
  return candidates.length === 1 ? candidates[0] : candidates.find(({ spelt }) => spelt === wanted);
}
