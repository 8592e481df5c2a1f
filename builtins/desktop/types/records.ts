// The syntax of a .dt file. Values keep their backslashes and environment variables until they are used.

const KINDS = ['DATA_CRITERIA', 'DATA_ATTRIBUTES', 'ACTION'] as const;
/** Variables defined in terms of each other could otherwise double a file's size with each line. */
const MOST_SUBSTITUTED = 1 << 24;
const ESCAPE_OR_VARIABLE = /\\(.)|\$(?:(\w+)|\{(\w+)\})/gs;

/** A file that CDE installs has this one, so a message would nag at every script that reads the database. */
const CDE_OWN_FAULT = 'LABEL is given twice';

export interface DtRecord {
  readonly kind: (typeof KINDS)[number];
  readonly name: string;
  readonly line: number;
  readonly fields: Map<string, string>;
}

export interface Problem {
  readonly line: number;
  readonly message: string;
}

export type Environment = (name: string) => string | undefined;

/** A value as it is used. `literal` says how to write a character that had a backslash. */
export function expand(value: string, environment: Environment, literal = (character: string) => character): string {
  return value.replace(ESCAPE_OR_VARIABLE, (_, escaped, bare, braced) =>
    escaped === undefined ? (environment(bare ?? braced) ?? '') : literal(escaped),
  );
}

/** Cuts a value at those of the `separators` that have no backslash. They are the odd elements of the result. */
export function splitValue(value: string, separators: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let at = 0; at < value.length; at++) {
    if (value[at] === '\\') at++;
    else if (separators.includes(value[at])) {
      pieces.push(value.slice(start, at), value[at]);
      start = at + 1;
    }
  }
  return [...pieces, value.slice(start)];
}

function endsInEscape(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

function* logicalLines(text: string): Generator<[content: string, line: number]> {
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let piece = lines[index].trimStart();
    if (piece === '' || piece[0] === '#') continue;
    let joined = '';
    for (; endsInEscape(piece); piece = lines[++index]?.trimStart() ?? '') joined += piece.slice(0, -1);
    joined += piece;
    const trimmed = joined.trimEnd();
    yield [endsInEscape(trimmed) ? joined.slice(0, trimmed.length + 1) : trimmed, line];
  }
}

class Reader {
  readonly records: DtRecord[] = [];
  readonly problems: Problem[] = [];
  /** Nothing more of the file can be used. */
  stopped = false;
  private readonly variables = new Map<string, string>();
  private substituted = 0;
  private record: DtRecord | undefined = undefined;
  /** The record that the last line would begin. */
  private heading: DtRecord | undefined = undefined;
  private inBody = false;
  private fault: string | undefined = undefined;

  read(content: string, line: number): void {
    const [, word, rest] = /^(\S*)\s*(.*)$/s.exec(content) as RegExpExecArray;
    const kind = KINDS.find((one) => one === word);
    const { heading } = this;
    this.heading = kind && { kind, name: this.substitute(rest, line), line, fields: new Map() };
    if (this.inBody && heading && content === '{') {
      // What looked like a field began the next record.
      this.begin(heading);
      this.inBody = true;
    } else if (this.heading && !this.inBody) {
      this.begin(this.heading);
    } else if (this.record && this.inBody) {
      if (content === '}') this.close(this.fault);
      else this.addField(this.record, word, this.substitute(rest, line));
    } else if (this.record && content === '{') {
      this.inBody = true;
    } else {
      this.abandon();
      if (word === 'set') this.define(rest, line);
    }
  }

  private begin(record: DtRecord): void {
    this.abandon();
    this.record = record;
    if (!/^\S+$/.test(record.name)) this.fault = 'it needs one name, and { on the next line';
  }

  abandon(): void {
    this.close(this.fault ?? `its ${this.inBody ? '}' : '{'} is missing`);
  }

  private close(fault: string | undefined): void {
    const { record } = this;
    if (record && !fault) this.records.push(record);
    else if (record && fault && fault !== CDE_OWN_FAULT) this.problems.push(dropped(record, fault));
    this.record = this.fault = undefined;
    this.inBody = false;
  }

  private addField({ kind, fields }: DtRecord, name: string, value: string): void {
    if (!fields.has(name)) fields.set(name, value);
    else if (kind === 'ACTION') this.fault ??= `${name} is given twice`;
  }

  private define(definition: string, line: number): void {
    const [, name, value] = /^(\w+)\s*=\s*(.*)$/s.exec(definition) ?? [];
    if (name === 'DtDbVersion' && value !== '1.0') this.stop(line, `version ${value} is not known`);
    else if (name) this.variables.set(name, this.substitute(value, line));
  }

  private substitute(value: string, line: number): string {
    return value.replace(ESCAPE_OR_VARIABLE, (whole, escaped, bare, braced) => {
      if (escaped !== undefined || this.stopped) return whole;
      // With braces, the name cannot run into a value that is put in after it.
      const text = this.variables.get(bare ?? braced) ?? `\${${bare ?? braced}}`;
      this.substituted += text.length;
      if (this.substituted > MOST_SUBSTITUTED) this.stop(line, 'its variables are too large');
      return text;
    });
  }

  private stop(line: number, cause: string): void {
    this.problems.push({ line, message: `${cause}; the rest of the file is skipped` });
    this.stopped = true;
  }
}

export function dropped({ kind, name, line }: DtRecord, cause: string): Problem {
  return { line, message: `${kind} ${name} is skipped: ${cause}` };
}

export function parseRecords(text: string): { records: DtRecord[]; problems: Problem[] } {
  const reader = new Reader();
  for (const [content, line] of logicalLines(text)) {
    reader.read(content, line);
    if (reader.stopped) break;
  }
  reader.abandon();
  return { records: reader.records, problems: reader.problems };
}
