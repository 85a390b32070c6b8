import { groupBy } from "./collections.js";
import type { ObjectKind, QosObject } from "./object-kind.js";

/** The QoS of one router: objects by key, in the router's order. Never changed once made. */
export class QosConfig {
  static readonly empty = new QosConfig(new Map());

  private readonly derived = new Map<unknown, unknown>();

  constructor(readonly objects: ReadonlyMap<string, QosObject>) {}

  get<Value>(kind: ObjectKind<Value>, key: string): Value | undefined {
    const object = this.objects.get(key);
    return object?.kind === kind ? (object.value as Value) : undefined;
  }

  all<Value>(kind: ObjectKind<Value>): readonly Value[] {
    return (this.derive(byKind).get(kind) ?? []).map(({ value }) => value as Value);
  }

  /** The objects that refer to the one with this key. */
  referrers(key: string): readonly QosObject[] {
    return (this.derive(byReference).get(key) ?? []).map(({ object }) => object);
  }

  /** Builds an index once, so that a rule that spans objects need not scan them for each one. */
  derive<Index>(build: (config: QosConfig) => Index): Index {
    if (!this.derived.has(build)) this.derived.set(build, build(this));
    return this.derived.get(build) as Index;
  }
}

function byKind(config: QosConfig): Map<ObjectKind, QosObject[]> {
  return groupBy(config.objects.values(), ({ kind }) => kind);
}

function byReference(config: QosConfig): Map<string, { object: QosObject }[]> {
  const references = [...config.objects.values()].flatMap((object) =>
    (object.kind.references?.(object.value) ?? []).map((target) => ({ object, target })),
  );
  return groupBy(references, ({ target }) => target);
}
