/** The fewest and most operands that a usage line allows. `optional` matches the parts that may be left out. */
export function arity(usage: string, optional = /\[.*?\]+/g): [least: number, most: number] {
  const count = (text: string): number => text.split(' ').filter((word) => word !== '' && word !== '...').length;
  return [count(usage.replace(optional, '')), usage.includes('...') ? Infinity : count(usage)];
}
