// Puts values into the text of an `sh -c` script without their ever being code: each goes in a variable of the
// environment, and the script gets a reference to that, quoted to suit its place.

type Quoting = '' | "'" | '"' | '`' | '(';

export class ShellScript {
  text = '';
  private readonly open: Quoting[] = [];
  private escaping = false;

  /** `variables` receives the values. Several scripts of one command can share it. */
  constructor(readonly variables: Record<string, string> = {}) {}

  addCode(code: string): void {
    const { open } = this;
    for (let at = 0; at < code.length; at++) {
      const [character, inside] = [code[at], open.at(-1)];
      if (this.escaping) this.escaping = false;
      else if (character === (inside === '(' ? ')' : inside)) open.pop();
      else if (inside === "'") continue;
      else if (character === '\\') this.escaping = true;
      else if (character === '`' || character === '"') open.push(character);
      else if (character === '(' && (inside !== '"' || code[at - 1] === '$')) open.push(character);
      else if (character === "'" && inside !== '"') open.push(character);
    }
    this.text += code;
  }

  /** Outside quotes, each value is a word of its own. */
  addValues(values: readonly string[]): void {
    if (values.length === 0) return;
    // A backslash before a value would take the reference's quote instead.
    if (this.escaping) this.text = this.text.slice(0, -1);
    this.escaping = false;
    const inside = this.open.at(-1);
    const references = values.map((value) => {
      const name = `DT_VALUE_${Object.keys(this.variables).length + 1}`;
      this.variables[name] = value;
      return inside === '"' ? `\${${name}}` : inside === "'" ? `'"\${${name}}"'` : `"\${${name}}"`;
    });
    this.text += references.join(' ');
  }
}
