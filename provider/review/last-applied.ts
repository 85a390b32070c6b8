import { groupBy } from "../../schema/values/collections.js";
import { isSameObject, type QosObject, sequenceOf } from "../model/object-kind.js";
import { QosConfig } from "../model/qos-config.js";

/** What is ours on a router, as the router held it when we last applied it. */
export interface LastApplied {
  readonly qos: QosConfig;
  /** The keys of what we declared with its default value, which a router does not print. */
  readonly defaults: ReadonlySet<string>;
  /** By an object's key, the policy's entry that declared it, such as `RateLimit "acme"`. */
  readonly entries: ReadonlyMap<string, string>;
}

/** An object of ours that is no longer as we left it. With equal values, it has another place in its ordered list. */
export interface HandChange {
  readonly key: string;
  /** Undefined for a default. */
  readonly applied: QosObject | undefined;
  /** Undefined if it was removed. */
  readonly found: QosObject | undefined;
}

/** One object of a `LastApplied`. */
export interface Holding {
  readonly key: string;
  /** Undefined for a default. */
  readonly object: QosObject | undefined;
  readonly entry: string | undefined;
}

export const keysIn = ({ qos, defaults }: LastApplied): string[] => [...qos.objects.keys(), ...defaults];

export const isOurs = ({ qos, defaults }: LastApplied, key: string): boolean =>
  qos.objects.has(key) || defaults.has(key);

export function holdingsIn(applied: LastApplied, isWanted: (key: string) => boolean = () => true): Holding[] {
  return keysIn(applied)
    .filter(isWanted)
    .map((key) => ({ key, object: applied.qos.objects.get(key), entry: applied.entries.get(key) }));
}

/** The objects get the order that they have in `order`. */
export function lastAppliedOf(holdings: readonly Holding[], order: QosConfig): LastApplied {
  const objects = new Map(holdings.flatMap(({ key, object }) => (object ? [[key, object] as const] : [])));
  const keys = new Set([...order.objects.keys(), ...objects.keys()]);
  return {
    qos: new QosConfig(objects).only(keys),
    defaults: new Set(holdings.filter(({ object }) => !object).map(({ key }) => key)),
    entries: new Map(holdings.flatMap(({ key, entry }) => (entry === undefined ? [] : [[key, entry] as const]))),
  };
}

/** The keys that have another place in an ordered list, among those that both have. */
export function reorderedKeys(one: QosConfig, other: QosConfig): string[] {
  const listsOf = (qos: QosConfig, counterpart: QosConfig): Map<string, QosObject[]> =>
    groupBy(qos.objects.values(), (object) => (counterpart.objects.has(object.key) ? sequenceOf(object) : undefined));
  const others = listsOf(other, one);
  return [...listsOf(one, other)].flatMap(([list, members]) =>
    members.filter(({ key }, index) => others.get(list)?.[index]?.key !== key).map(({ key }) => key),
  );
}

/** What has changed on the router since it was last applied, as far as going on to `desired` would change it again. */
export function handChangesIn(applied: LastApplied, running: QosConfig, desired: QosConfig): HandChange[] {
  const differs = (key: string, one: QosConfig, other: QosConfig): boolean =>
    !isSameObject(one.objects.get(key), other.objects.get(key));
  const changed = keysIn(applied).filter((key) => differs(key, running, desired) && differs(key, applied.qos, running));
  const ours = running.only(running.keys.filter((key) => applied.qos.objects.has(key)));
  const toReorder = new Set(reorderedKeys(ours, desired));
  const reordered = reorderedKeys(applied.qos, ours).filter((key) => toReorder.has(key));
  return [...new Set([...changed, ...reordered])].map((key) => ({
    key,
    applied: applied.qos.objects.get(key),
    found: running.objects.get(key),
  }));
}

/** What is ours once the router holds `held`: what is declared, and what was ours and could not be removed. */
export function afterApplying(
  before: LastApplied,
  declared: readonly QosObject[],
  held: QosConfig,
  unreadable: ReadonlySet<string>,
): LastApplied {
  const applied = declared
    .filter(({ key, kind, value }) => held.objects.has(key) || kind.isDefault?.(value))
    .map(({ key, origin }) => ({ key, object: held.objects.get(key), entry: origin?.subject }));
  const keys = new Set(applied.map(({ key }) => key));
  const isStillThere = (key: string): boolean =>
    before.qos.objects.has(key) && (held.objects.has(key) || unreadable.has(key));
  const left = holdingsIn(before, (key) => !keys.has(key) && isStillThere(key));
  return lastAppliedOf([...applied, ...left], held);
}
