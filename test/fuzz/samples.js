// What the fuzzer starts from: the project's own cases, and pieces cut out of them.
import { contentsOf, filesUnder } from '../../scripts/lib/project.js';
import { decode } from '../../vm/text/bytes.ts';

function textsOf(pattern) {
  const files = ['test', 'lib', 'examples'].flatMap((folder) => filesUnder(folder, pattern));
  return contentsOf(files).map((bytes) => decode(bytes));
}

/** The first group that took part in each match. */
function pieces(texts, pattern) {
  const found = texts.flatMap((text) => Array.from(text.matchAll(pattern), (match) => match.slice(1).find(Boolean)));
  return [...new Set(found.filter(Boolean))];
}

const withoutComments = (text) => text.replace(/(^|\s+)# .*/gm, '');

export const KSH = textsOf(/\.(ksh|tclksh)$/).map(withoutComments);
/** These cannot run without a display, but lend their syntax. */
export const GRAPHICAL = textsOf(/\.(dtksh|tksh|dtsh)$/).map(withoutComments);
export const TCL = textsOf(/\.(tcl|tk)$/).map(withoutComments);

const PATTERN_TESTS = pieces(textsOf(/pattern\.test\.js$/), /'([^'\n]*[*?([{][^'\n]*)'/g).map((text) =>
  text.replaceAll('\\\\', '\\'),
);
export const PATTERNS = [
  ...PATTERN_TESTS,
  ...pieces([...KSH, ...GRAPHICAL], /[=!]= (\S+) \]\]|\$\{\w+[#%/]+([^}\n]+)\}|(\S*\{\S*(?:,|\.\.)\S*\}\S*)/g),
  ...pieces(TCL, /string match (?:-nocase )?(\S+)/g),
];
export const REGEXPS = [
  ...pieces(PATTERN_TESTS, /^~\(\w+\)(.*)/g),
  ...pieces(KSH, /=~ (\S+)/g),
  ...pieces(TCL, /reg(?:exp|sub)(?: -\S+)* \{(.*?)\} /g),
];
export const KSH_EXPRESSIONS = pieces(KSH, /\(\(((?:[^()\n]|\([^()\n]*\))+)\)\)/g);
export const TCL_EXPRESSIONS = pieces(TCL, /(?:expr|if|while) \{([^{}\n]+)\}/g);

const FIELD = /\b((?:[A-Z]+_)+[A-Z]+ [^'"\n]+)/g;
export const RECORDS = [
  ...textsOf(/\.dt$/),
  ...pieces(GRAPHICAL, /^(\s*(?:ACTION|DATA_\w+) \w+\s*\{.*?^\s*\})/gms).map((record) => `${record}\n`),
  ...pieces(GRAPHICAL, FIELD).map((field) => `ACTION Open\n{\n\tEXEC_STRING a\n\t${field}\n}\n`),
  ...pieces(GRAPHICAL, /'((?:\w+_PATTERN|CONTENT|MODE|LINK_\w+) [^'\n]+)'/g).map(
    (field) => `DATA_CRITERIA C\n{\n\tDATA_ATTRIBUTES_NAME A\n\t${field}\n}\n`,
  ),
];
export const HELP_PAGES = contentsOf(filesUnder('test', /\.pages$/)).flatMap((bytes) =>
  bytes.toString('latin1').split(/(?=<VIRPAGE)/),
);
