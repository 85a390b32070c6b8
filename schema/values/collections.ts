export function addToGroup<Item, Key>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** Items without a key are left out. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key | undefined): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined) addToGroup(groups, key, item);
  }
  return groups;
}

/** `start`, and everything that `next` leads to from there, however deep. */
export function closure<Item>(start: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
  const found = new Set(start);
  for (const item of found) for (const further of next(item)) found.add(further);
  return found;
}

/** For a pure function that gets the same few arguments many times. It forgets all once it knows `most`. */
export function remembering<Argument extends string | number, Result>(
  compute: (argument: Argument) => Result,
  most = 10_000,
): (argument: Argument) => Result {
  const known = new Map<Argument, Result>();
  return (argument) => {
    const remembered = known.get(argument);
    if (remembered !== undefined || known.has(argument)) return remembered as Result;
    if (known.size >= most) known.clear();
    const result = compute(argument);
    known.set(argument, result);
    return result;
  };
}

export function hasValues(record: object): boolean {
  return Object.values(record).some((value) => value !== undefined);
}

export function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

/** A tree's nodes, each before its children. */
export function nodesOf<Node extends { readonly children: readonly Node[] }>(root: Node): Node[] {
  return [root, ...root.children.flatMap((child) => nodesOf(child))];
}

/** `a, b, c and 7 more` */
export function firstFew(items: readonly string[], most: number): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}

interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** What a Map or WeakMap has for the key. The first call makes it. */
export function held<Key, Value>(store: Store<Key, Value>, key: Key, make: () => Value): Value {
  const known = store.get(key);
  if (known !== undefined) return known;
  const value = make();
  store.set(key, value);
  return value;
}
