/** No function can hide these; assignments before them last; and their errors end a script. */
export const SPECIAL_BUILTINS: ReadonlySet<string> = new Set([
  ...['.', ':', 'break', 'continue', 'eval', 'exec', 'exit', 'export', 'readonly', 'return'],
  ...['set', 'shift', 'times', 'trap', 'typeset', 'unset'],
]);
