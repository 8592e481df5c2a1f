/** Text longer than this is unlikely to come again, and would let a few entries hold much memory. */
const LONGEST_KEY = 16384;

/** Remembers the results of `compute` for up to twice `capacity` keys. Keys that fall out of use are forgotten. */
export function boundedCache<T>(capacity: number, compute: (key: string) => T): (key: string) => T {
  let recent = new Map<string, T>();
  let older = new Map<string, T>();
  return (key) => {
    let value = recent.get(key);
    if (value !== undefined) return value;
    value = older.get(key) ?? compute(key);
    if (key.length > LONGEST_KEY) return value;
    if (recent.size >= capacity) [older, recent] = [recent, new Map()];
    recent.set(key, value);
    return value;
  };
}
