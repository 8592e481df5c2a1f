// How far a script may go. docs/limits.md gives users the same figures, and a test holds the two together.

export const LIMITS = {
  /** Functions, `eval`, `.` and subshells. Frames are cheap, so this is far above ksh93's 1024. */
  calls: 10_000,
  /** An `eval` counts once more for each this many characters, or one whose text grows would take minutes to end. */
  textOfACall: 512,
  /** Variables whose values are expressions that name more such variables. */
  expressions: 1024,
  /** What `interp recursionlimit` starts at. */
  tclCalls: 1000,
  /** What it can be raised to. */
  raisedTclCalls: 200_000,
  /** Tcl bodies within bodies. Each is read once for each that it lies in. */
  tclBodies: 500,
  /** Toolkit callbacks within callbacks, each of which has C frames beneath it. */
  callbacks: 200,
  patternGroups: 250,
  braceNesting: 1000,
  /** Those of one command, or of one brace expansion. */
  words: 10_000_000,
  /** In UTF-16 units. It is V8's own limit. */
  valueLength: 2 ** 29 - 24,
  /** In bytes. */
  lineLength: 2 ** 28,
  /** As in ksh93. */
  arraySize: 2 ** 22,
  listLength: 25_000_000,
  /** The width or precision of a format. */
  fieldWidth: 2 ** 27,
  integerBits: 2 ** 24,
  /** As many as Linux gives a process. */
  descriptors: 2 ** 20,
} as const;

export const TOO_LARGE = 'value is too large';
export const LINE_TOO_LONG = 'input line is too long';
