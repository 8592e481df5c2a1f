// The percent fields of bindings and validation scripts.
import { closingBrace, quoteElement } from '../../vm/text/tcl-list.ts';

const LETTERS: Record<string, string> = { '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't', '\v': 'v' };

function withBackslashes(text: string): string {
  return text.replace(/^#|[\t-\r "$;[\\\]{}]/g, (one) => `\\${LETTERS[one] ?? one}`);
}

/** A value as Tk pastes it into a Tcl script. */
export function quoteField(value: string): string {
  const quoted = quoteElement(value, true);
  return value === '' || quoted[0] !== '{' || quoteElement(value) === value ? quoted : withBackslashes(value);
}

/** Any other character after a percent sign stands for itself. */
export const isField = (character: string): boolean => /[A-Za-z#]/.test(character);

/** The letters of the fields that a script mentions, once each. */
export function fieldsIn(text: string, syntax: RegExp | undefined): string[] {
  return syntax ? [...new Set(Array.from(text.matchAll(syntax), ([, letter]) => letter).filter(isField))] : [];
}

// Pasting makes a new script of each event, which would have to be compiled. Mostly a variable can stand for the field.

/** Stands for a field in the script that `takesVariables` looks at. */
export const HOLE = '\ufdd0';
/** A value that means the same in a word or an expression as a variable that holds it. */
export const PLAIN_VALUE = /^(-?\d+|[A-Za-z_.?][\w.?:#-]*)$/;
const JOINS_A_NAME = /(\$[\w:]*|\\)\ufdd0/;
const JOINS_AN_OPERAND = /[\w.\ufdd0]\ufdd0|\ufdd0[\w.]/;
/** Commands that evaluate all their braced arguments at once, and where they stand. */
const EVALUATES_BRACES = /\s*(if|expr)\s/y;

/** Whether Tcl would substitute a variable wherever the script has a hole. In doubt, it says no. */
export function takesVariables(script: string): boolean {
  if (JOINS_A_NAME.test(script)) return false;
  const commands = [{ start: 0, quoted: false }];
  for (let at = 0; at < script.length; at++) {
    const command = commands[commands.length - 1];
    const character = script[at];
    if (character === '\\') at++;
    else if (character === '"') command.quoted = !command.quoted;
    else if (character === '[') commands.push({ start: at + 1, quoted: false });
    else if (character === ']' && commands.length > 1) commands.pop();
    else if ((character === '\n' || character === ';') && !command.quoted) command.start = at + 1;
    else if (character === '{') {
      const end = closingBrace(script, at);
      if (end < 0) return false;
      const group = script.slice(at + 1, end);
      EVALUATES_BRACES.lastIndex = command.start;
      const isLive = () => EVALUATES_BRACES.test(script) && !JOINS_AN_OPERAND.test(group) && takesVariables(group);
      if (group.includes(HOLE) && (script[at - 1] === '$' || !isLive())) return false;
      at = end;
    }
  }
  return true;
}
