/** The reserved words of ksh, for the grammar, `whence` and completion alike. */
export const KEYWORD_SPELLINGS = [
  ...['if', 'then', 'elif', 'else', 'fi', 'while', 'until', 'for', 'select', 'in', 'do', 'done'],
  ...['case', 'esac', 'function', 'namespace', 'time', '!', '{', '}', '[[', ']]'],
] as const;
