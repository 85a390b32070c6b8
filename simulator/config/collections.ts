export function getOrCreate<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  const existing = map.get(key);
  if (existing !== undefined) return existing;
  const created = create();
  map.set(key, created);
  return created;
}

/** Numbers by value and names by code unit, so that the order depends on neither history nor locale. */
export function sortedEntries<Key extends string | number, Value>(map: ReadonlyMap<Key, Value>): [Key, Value][] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1));
}

export function upTo(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}
