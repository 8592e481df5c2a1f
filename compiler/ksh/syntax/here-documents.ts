// The body of a here-document starts on the line after its operator, so it is read when that line ends.
import type { Cursor } from './cursor.ts';
import type { Redirection, Word } from './tree.ts';

interface Pending {
  redirection: Redirection;
  delimiter: string;
  quoted: boolean;
}

export class HereDocuments {
  private pending: Pending[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly parseBody: (text: string, firstLine: number) => Word,
  ) {}

  /** `written` is the delimiter as it stands in the source, since it is unquoted but never expanded. */
  expect(redirection: Redirection, written: string): void {
    const source = written.replaceAll('\\\n', '');
    const delimiter = source.replace(/\\(.)|\$?'([^']*)'|"([^"]*)"/gs, (_, a, b, c) => a ?? b ?? c);
    this.pending.push({ redirection, delimiter, quoted: delimiter !== source });
  }

  /** Lines inside a command substitution do not end the line that it stands on. */
  suspended<Result>(parse: () => Result): Result {
    const outer = this.pending;
    this.pending = [];
    const result = parse();
    this.pending = [...outer, ...this.pending];
    return result;
  }

  readBodies(): void {
    for (const document of this.pending.splice(0)) {
      const { line } = this.cursor.position();
      const text = this.readBody(document);
      document.redirection.target = document.quoted
        ? [{ kind: 'text', text, quoted: true }]
        : this.parseBody(text, line);
    }
  }

  private readBody({ redirection, delimiter, quoted }: Pending): string {
    const { cursor } = this;
    let margin = redirection.operator === '<<-' ? /^\t+/ : undefined;
    let body = '';
    for (let joined = false; cursor.peek() !== ''; ) {
      const start = cursor.at;
      let line = cursor.take(/[^\n]*\n?/y) as string;
      if (redirection.operator === '<<#') margin ??= new RegExp(`^[ \\t]{0,${line.search(/[^ \t]|$/)}}`);
      if (margin && !joined) line = line.replace(margin, '');
      if (!joined && line.startsWith(delimiter)) {
        const rest = line.slice(delimiter.length);
        if (rest === '\n' || rest === '') break;
        // The parenthesis of `$(cat <<END` may follow the delimiter directly.
        if (rest[0] === ')') {
          cursor.at = cursor.text.indexOf(delimiter, start) + delimiter.length;
          break;
        }
      }
      joined = !quoted && /(?<!\\)(?:\\\\)*\\\n$/.test(line);
      body += line;
    }
    return body;
  }
}
