// The arithmetic of overrides, on a piece of a section: its entries by their labels.
import { isDeepStrictEqual } from "node:util";
import { isRecord } from "../../../../schema/resources/declaration.js";
import { groupBy } from "../../../../schema/values/collections.js";

export type Values = Readonly<Record<string, unknown>>;

export const valueAt = (values: Values, key: string): unknown => (Object.hasOwn(values, key) ? values[key] : undefined);

export const isListOfMaps = (value: unknown): value is unknown[] => Array.isArray(value) && value.some(isRecord);

/** How many values someone has to read. A list of plain values counts as one, and a `null` as none. */
export function sizeOf(value: unknown): number {
  if (!isRecord(value) && !isListOfMaps(value)) return Number(value !== null);
  return Object.values(value).reduce((sum: number, each) => sum + sizeOf(each), 0);
}

/** Where an entry applies. Routers that are set alike often have it on other ports, and that is no disagreement. */
const PLACE = "ports";

/** What a device holds, less the ports of the entries whose base leaves them open. */
export function comparable(base: Values, held: Values): Values {
  const entries = Object.entries(held).map(([label, entry]) => {
    const inherited = valueAt(base, label);
    if (!isRecord(entry) || !isRecord(inherited) || PLACE in inherited) return [label, entry] as const;
    const { [PLACE]: ports, ...rest } = entry;
    return [label, rest] as const;
  });
  return Object.fromEntries(entries);
}

/** What to write over `base` to get `wanted`: the keys that differ, and `null` for those that go. */
export function overrideOf(base: Values, wanted: Values): Values {
  const keys = new Set([...Object.keys(base), ...Object.keys(wanted)]);
  const changes = [...keys].flatMap((key) => {
    const [from, to] = [valueAt(base, key), valueAt(wanted, key)];
    if (isDeepStrictEqual(from, to)) return [];
    return [[key, isRecord(from) && isRecord(to) ? overrideOf(from, to) : (to ?? null)] as const];
  });
  return Object.fromEntries(changes);
}

/** An override cannot reorder: inherited keys keep their places, and new ones follow. Order counts among entries and children. */
export function keepsOrder(base: Values, wanted: Values, isOrdered = true): boolean {
  const inherited = Object.keys(base).filter((key) => Object.hasOwn(wanted, key));
  const keys = Object.keys(wanted);
  return inherited.every((key, index) => {
    const [from, to] = [base[key], wanted[key]];
    if (isOrdered && keys[index] !== key) return false;
    return !isRecord(from) || !isRecord(to) || keepsOrder(from, to, key === "children");
  });
}

/** The largest set of equal items. Of two such sets, the first. */
export function commonest<Item>(items: readonly Item[]): Item[] {
  const sets = [...groupBy(items, (item) => JSON.stringify(item)).values()];
  return sets.reduce((most, set) => (set.length > most.length ? set : most), []);
}

/** An entry's own keys take the commonest value, but for its ports. A row or a node needs a majority. */
const DEPTH_OF_OWN_KEYS = 1;

/** What most of them say, key by key. It may be what none says as a whole, as with tables that share most rows. */
export function consensusOf(all: readonly Values[], voters = all.length, depth = 0): Values {
  const isMajority = ({ length }: readonly unknown[]): boolean => length > voters / 2;
  const votes = groupBy(all.flatMap(Object.entries<unknown>), ([key]) => key);
  const agreed = [...votes].flatMap(([key, pairs]) => {
    const values = pairs.map(([, value]) => value);
    const [equal, maps] = [commonest(values), values.filter(isRecord)];
    if (isMajority(equal)) return [[key, equal[0]] as const];
    if (isMajority(maps)) {
      const inner = consensusOf(maps, voters, depth + 1);
      // Half a row says nothing.
      const isWorthIt = depth <= DEPTH_OF_OWN_KEYS ? Object.keys(inner).length > 0 : sizeOf(inner) > 2;
      return isWorthIt ? [[key, inner] as const] : [];
    }
    return depth === DEPTH_OF_OWN_KEYS && key !== PLACE && isMajority(values) ? [[key, equal[0]] as const] : [];
  });
  return Object.fromEntries(agreed);
}
