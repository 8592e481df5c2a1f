const WORD = /(?:\\.|\$'(?:\\.|[^'\\])*'|'[^']*'|"(?:\\.|[^"\\])*"|`[^`]*`|\$\((?:[^()]|\([^()]*\))*\)|\S)+/gs;

/** Splits a command at the blanks outside its quotes and substitutions. */
export function wordsOf(command: string): string[] {
  return command.match(WORD) ?? [];
}
