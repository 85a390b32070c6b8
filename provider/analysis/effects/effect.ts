import { groupBy } from "../../../schema/values/collections.js";
import type { Feature } from "../../model/feature.js";
import type { QosObject } from "../../model/object-kind.js";
import type { RouterState } from "../../model/router.js";
import { collapsePorts, comparePorts, type Port } from "../../../schema/values/ports.js";

export interface Effect {
  readonly kind: "class" | "mark" | "rate" | "assumption";
  readonly message: string;
}

export interface Transition {
  readonly before: RouterState;
  readonly after: RouterState;
  /** The keys of the objects that one feature changes. */
  readonly changedBy: (feature: Feature) => readonly string[];
  /** The subject of the service that has the object with this key. */
  readonly serviceOf: (key: string) => string | undefined;
}

/** The parts of a message, without the place that it is about. */
export type Wording = readonly [subject: string, change: string];

export const portOfObject = ({ kind, value }: QosObject): Port | undefined => kind.port?.(value);

export function changedObjects({ before, after, changedBy }: Transition, features: readonly Feature[]): QosObject[] {
  return features.flatMap(changedBy).flatMap((key) => after.qos.objects.get(key) ?? before.qos.objects.get(key) ?? []);
}

/** The ports that a change can affect. A change to an object without a port can affect every port that has QoS. */
export function reachedPorts({ before, after }: Transition, changed: readonly QosObject[]): Port[] {
  const isLocal = changed.every((object) => portOfObject(object) !== undefined);
  const objects = isLocal ? changed : [...before.qos.objects.values(), ...after.qos.objects.values()];
  return [...new Set(objects.flatMap((object) => portOfObject(object) ?? []))].sort(comparePorts);
}

/** Ports with the same wording share one message. `undefined` stands for every port without QoS of its own. */
export function acrossPorts(
  ports: readonly (Port | undefined)[],
  preposition: string,
  wordingsOf: (port: Port | undefined) => readonly Wording[],
): string[] {
  const found = ports.flatMap((port) => wordingsOf(port).map((wording) => ({ port, wording })));
  return [...groupBy(found, ({ wording }) => wording.join("\n"))].map(([text, group]) => {
    const have = new Set(group.map(({ port }) => port));
    const named = (isIn: boolean): string =>
      collapsePorts(ports.flatMap((port) => (port !== undefined && have.has(port) === isIn ? port : []))).join(", ");
    const place = have.has(undefined) ? `any port${named(false) && ` but ${named(false)}`}` : named(true);
    return text.replace("\n", ` ${preposition} ${place}: `);
  });
}
