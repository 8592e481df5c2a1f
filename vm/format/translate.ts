// printf's %P and %R, which rewrite a regular expression as a shell pattern and back. Each gives undefined for text
// that is malformed.

const BRACKETS = '\\[[!^]?\\]?(?:\\[:\\w+:\\]|[^\\]])*\\]';
const REGEX_TOKEN = new RegExp(`(\\\\.|${BRACKETS}|\\(\\??|.)((?:[*+?]|(?<=\\))!|\\{[\\d,]+\\})\\??)?`, 'gsu');
const PATTERN_TOKEN = new RegExp(`([*+?@!~]|\\{[\\d,]+\\})?(-?)\\(|\\\\.|${BRACKETS}|.`, 'gsu');

const ANY_CHARACTER: Readonly<Record<string, string>> = { '': '?', '*': '*', '+': '?*' };

function subpattern(repetition: string, body: string): string {
  return `${repetition.replace(/(?<=.)\?$/, '-') || '@'}(${body})`;
}

function patternAtom(token: string, repetition: string): string {
  if (token === '.') return ANY_CHARACTER[repetition] ?? subpattern(repetition, '?');
  const atom = token[0] === '[' ? token.replaceAll('\\', '\\\\').replace(/^\[!/, '[\\!').replace(/^\[\^/, '[!') : token;
  return repetition ? subpattern(repetition, atom) : atom;
}

export function regexToPattern(regex: string): string | undefined {
  const anchoredLeft = regex.startsWith('^');
  const tokens = [...regex.slice(anchoredLeft ? 1 : 0).matchAll(REGEX_TOKEN)];
  const anchoredRight = tokens.at(-1)?.[0] === '$';
  if (anchoredRight) tokens.pop();
  const open: { before: string; options: boolean }[] = [];
  let pattern = '';
  let hasAlternatives = false;
  for (const [, token, repetition = ''] of tokens) {
    if (/^[[\\*+?]$/.test(token) || (/^[(|]/.test(token) && repetition)) return undefined;
    if (token[0] === '(') {
      open.push({ before: pattern, options: token === '(?' });
      pattern = '';
    } else if (token === ')') {
      const group = open.pop();
      if (!group) return undefined;
      pattern = group.before + subpattern(group.options ? '~' : repetition, pattern);
    } else {
      hasAlternatives ||= open.length === 0 && (token === '|' || token === '&');
      pattern += patternAtom(token, repetition);
    }
  }
  if (open.length > 0) return undefined;
  if (hasAlternatives) pattern = `@(${pattern})`;
  const before = anchoredLeft || /^\*(?!-?\()/.test(pattern) ? '' : '*';
  return before + pattern + (anchoredRight || (!hasAlternatives && tokens.at(-1)?.[0] === '.*') ? '' : '*');
}

function regexAtom(token: string): string {
  if (token === '*') return '.*';
  if (token === '?') return '.';
  if (token[0] === '[') return token.replace(/^\[!/, '[^');
  return /^[+!^.$]$/.test(token) ? `\\${token}` : token;
}

export function patternToRegex(pattern: string): string | undefined {
  const tokens = [...pattern.matchAll(PATTERN_TOKEN)];
  const openLeft = tokens[0]?.[0] === '*' && tokens.shift();
  const openRight = tokens.at(-1)?.[0] === '*' && tokens.pop();
  const closings: string[] = [];
  let regex = '';
  for (const [token, operator = '@', shortest] of tokens) {
    if (token === '[' || token === '\\' || (token === ')' && closings.length === 0)) return undefined;
    if (shortest !== undefined) {
      regex += operator === '~' ? '(?' : '(';
      closings.push(`)${operator.replace(/[@~]/, '')}${shortest ? '?' : ''}`);
    } else {
      regex += token === ')' ? closings.pop() : regexAtom(token);
    }
  }
  return closings.length > 0 ? undefined : `${openLeft ? '' : '^'}${regex}${openRight ? '' : '$'}`;
}
