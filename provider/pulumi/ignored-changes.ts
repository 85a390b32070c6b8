import { isRecord } from "../../schema/resources/declaration.js";
import { keysOfPath, WILDCARD } from "./property-path.js";
import { type Inputs, ORDER_KEY } from "./state.js";

// The engine applies `ignoreChanges` before `check`. What it leaves undone is done here.

/** The engine gives up at the first key under a wildcard that is gone, and takes the keys in random order. */
function withOldValues(value: unknown, old: unknown, [key, ...rest]: readonly string[]): unknown {
  if (key === undefined) return old;
  const isMeant = (name: string): boolean => key === name || (key === WILDCARD && name !== ORDER_KEY);
  if (Array.isArray(value) && Array.isArray(old)) {
    return value.map((item: unknown, index) =>
      isMeant(String(index)) && index < old.length ? withOldValues(item, old[index], rest) : item,
    );
  }
  if (!isRecord(value) || !isRecord(old)) return value;
  const entries = Object.keys({ ...value, ...old }).map((name): [string, unknown] => [
    name,
    isMeant(name) ? withOldValues(value[name], old[name], rest) : value[name],
  ]);
  return Object.fromEntries(entries.filter(([, child]) => child !== undefined));
}

/** A child whose removal is ignored gets its old place back, and one whose arrival is ignored gets none. */
function mendedOrder(children: Record<string, unknown>, order: readonly string[], old: readonly string[]): string[] {
  const mended = order.filter((name) => Object.hasOwn(children, name) || old.includes(name));
  for (const [place, name] of old.entries()) {
    if (mended.includes(name) || !Object.hasOwn(children, name)) continue;
    const predecessor = old.slice(0, place).findLast((earlier) => mended.includes(earlier));
    mended.splice(predecessor === undefined ? 0 : mended.indexOf(predecessor) + 1, 0, name);
  }
  return mended;
}

function withMendedOrders(value: unknown, old: unknown): unknown {
  if (!isRecord(value) || !isRecord(old)) return value;
  const entries = Object.entries(value).map(([name, child]) => [
    name,
    name === ORDER_KEY
      ? mendedOrder(value, child as string[], (old[name] ?? []) as string[])
      : withMendedOrders(child, old[name]),
  ]);
  return Object.fromEntries(entries);
}

export function withoutIgnoredChanges(olds: Inputs, news: Inputs, wildcardPaths: readonly string[]): Inputs {
  const reset = wildcardPaths.reduce<unknown>((inputs, path) => withOldValues(inputs, olds, keysOfPath(path)), news);
  return withMendedOrders(reset, olds) as Inputs;
}
