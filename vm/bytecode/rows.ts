// The shapes of the rows that describe services.

const SHAPES = [['dst'], ['dst', 'value'], ['dst', 'value', 'value'], ['dst', 'value', 'value', 'value']] as const;
export const service = <Arity extends 0 | 1 | 2 | 3>(arity: Arity, effect: string) => ({
  effect,
  operands: SHAPES[arity],
});
export const waiting = <Arity extends 0 | 1 | 2 | 3>(arity: Arity, effect: string) => ({
  ...service(arity, effect),
  suspends: true,
});
