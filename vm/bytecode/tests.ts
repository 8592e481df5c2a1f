// The operators of `[[ ]]` and `test`, as the operands of TestUnary and TestBinary spell them.

export const UNARY_TESTS: ReadonlySet<string> = new Set(
  [...'abcdefghknoprstuvwxzGLNORS'].map((letter) => `-${letter}`),
);

export const NUMERIC_TESTS: ReadonlySet<string> = new Set(['-eq', '-ne', '-lt', '-le', '-gt', '-ge']);

export const BINARY_TESTS: ReadonlySet<string> = new Set([
  ...NUMERIC_TESTS,
  ...['=', '==', '!=', '=~', '<', '>', '-nt', '-ot', '-ef'],
]);
