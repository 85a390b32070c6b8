import { addToGroup, groupBy } from "../../schema/values/collections.js";
import type { Hardware } from "./hardware.js";
import type { ObjectKind, QosObject } from "./object-kind.js";

/** One key's object in two configurations. Undefined is absence. */
export interface Difference {
  readonly key: string;
  readonly from: QosObject | undefined;
  readonly to: QosObject | undefined;
}

/** The QoS of one router: objects by key, in the router's order. Never changed once made. */
export class QosConfig {
  static readonly empty = new QosConfig(new Map());

  private readonly derived = new Map<unknown, unknown>();
  private compared: WeakMap<QosConfig, readonly Difference[]> | undefined;

  constructor(readonly objects: ReadonlyMap<string, QosObject>) {}

  get<Value>(kind: ObjectKind<Value>, key: string): Value | undefined {
    const object = this.objects.get(key);
    return object?.kind === kind ? (object.value as Value) : undefined;
  }

  all<Value>(kind: ObjectKind<Value>): readonly Value[] {
    return this.objectsOf(kind).map(({ value }) => value);
  }

  objectsOf<Value>(kind: ObjectKind<Value>): readonly QosObject<Value>[] {
    return (this.derive(byKind).get(kind) ?? []) as QosObject<Value>[];
  }

  /** The objects with these keys, as far as they exist. */
  pick(keys: Iterable<string>): QosObject[] {
    return Array.from(keys, (key) => this.objects.get(key)).filter((object) => object !== undefined);
  }

  /** The same as a configuration of its own, in the order of the keys. */
  only(keys: Iterable<string>): QosConfig {
    return new QosConfig(new Map(this.pick(keys).map((object) => [object.key, object])));
  }

  get keys(): string[] {
    return [...this.objects.keys()];
  }

  /**
   * The objects whose values are not the very ones of `base`: in its order, and then the new ones. A review keeps the
   * running value where nothing changes, so these are few. Remembered, since the planner and the guards all ask.
   */
  differencesFrom(base: QosConfig): readonly Difference[] {
    this.compared ??= new WeakMap();
    const differences = this.compared.get(base) ?? differencesBetween(base, this);
    this.compared.set(base, differences);
    return differences;
  }

  /** The objects that refer to the one with this key. */
  referrers(key: string): readonly QosObject[] {
    return this.derive(byReference).get(key) ?? [];
  }

  /** Whether the object with this key refers to another, or is referred to. */
  isLinked(key: string): boolean {
    return this.derive(linkedKeys).has(key);
  }

  /** Builds an index once, so that a rule that spans objects need not scan them for each one. */
  derive<Index>(build: (config: QosConfig) => Index): Index {
    if (!this.derived.has(build)) this.derived.set(build, build(this));
    return this.derived.get(build) as Index;
  }
}

function differencesBetween({ objects: before }: QosConfig, { objects: after }: QosConfig): Difference[] {
  const differences: Difference[] = [];
  let staying = 0;
  for (const from of before.values()) {
    const to = after.get(from.key);
    if (to) staying += 1;
    if (to?.value !== from.value) differences.push({ key: from.key, from, to });
  }
  if (staying === after.size) return differences;
  for (const to of after.values()) if (!before.has(to.key)) differences.push({ key: to.key, from: undefined, to });
  return differences;
}

function byKind(config: QosConfig): Map<ObjectKind, QosObject[]> {
  return groupBy(config.objects.values(), ({ kind }) => kind);
}

function byReference(config: QosConfig): Map<string, QosObject[]> {
  const referrers = new Map<string, QosObject[]>();
  for (const object of config.objects.values()) {
    for (const target of object.kind.references?.(object.value) ?? []) addToGroup(referrers, target, object);
  }
  return referrers;
}

function linkedKeys(config: QosConfig): Set<string> {
  return new Set(
    [...config.derive(byReference)].flatMap(([key, referrers]) => [key, ...referrers.map((each) => each.key)]),
  );
}

/** Whether `desired` asks for nothing that `config` does not have. */
export function isSatisfied(desired: QosObject, config: QosConfig, hardware: Hardware): boolean {
  const { kind, key, value } = desired;
  const running = config.get(kind, key);
  if (running === undefined) return kind.isDefault?.(value) ?? false;
  return kind.commands(running, value).length === 0 || (kind.satisfies?.(running, value, hardware) ?? false);
}
