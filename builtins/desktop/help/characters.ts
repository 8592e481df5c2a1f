// The character references and ISO entity names of help volumes.

const SYMBOLS = `amp& lt< gt> quot" apos' bull• mdash— ndash– hellip… vellip⋮ ldquo“ rdquo” lsquo‘ rsquo’ laquo« raquo» copy©
  reg® trade™ deg° plusmn± times× divide÷ minus− ne≠ le≤ ge≥ larr← rarr→ uarr↑ darr↓ harr↔ cent¢ pound£ yen¥ sect§ para¶
  middot· micro\u00b5 frac12½ half½ frac14¼ frac34¾ dagger† check✓ squ□ square□ squf▪ diam⋄ infin∞ iexcl¡ iquest¿ not¬ dollar$
  num# percnt% ast* commat@ lsqb[ rsqb] lcub{ rcub} bsol\\ sol/ verbar| lowbar_ hyphen- dash‐ szlig\u00df aelig\u00e6
  AElig\u00c6 oslash\u00f8 Oslash\u00d8`;
const BY_NAME = new Map([
  ...SYMBOLS.split(/\s+/).map((entry): [string, string] => [entry.slice(0, -1), entry.slice(-1)]),
  ...['nbsp', 'ensp', 'emsp', 'thinsp', 'numsp'].map((name): [string, string] => [name, '\u00a0']),
  ['newlin', '\n'],
]);
const ACCENTS: Record<string, string> = {
  grave: '\u0300',
  acute: '\u0301',
  circ: '\u0302',
  tilde: '\u0303',
  uml: '\u0308',
  ring: '\u030a',
  caron: '\u030c',
  cedil: '\u0327',
};

export function namedCharacter(name: string): string | undefined {
  const accent = Object.hasOwn(ACCENTS, name.slice(1)) ? ACCENTS[name.slice(1)] : undefined;
  return BY_NAME.get(name) ?? (accent && (name[0] + accent).normalize());
}

export function resolveReferences(text: string): string {
  return text.replace(/&(?:#(\d{1,6});?|(\w{1,8});)/g, (whole, number, name) =>
    name ? (namedCharacter(name) ?? whole) : String.fromCodePoint(Number(number)),
  );
}
