import { classification } from "../../features/classification/index.js";
import { maps } from "../../features/maps/index.js";
import type { QosObject } from "../../model/object-kind.js";
import type { Setting } from "../../model/setting.js";
import type { Packet } from "../packet.js";
import { classWordings } from "./classes.js";
import {
  acrossPorts,
  changedObjects,
  type Effect,
  portOfObject,
  reachedPorts,
  type Transition,
  type Wording,
} from "./effect.js";
import { egressWordings, ingressWordings } from "./marks.js";

/** The VLANs and VEs on which any of these objects is set. */
function innerPlaces(objects: Iterable<QosObject>): Map<string, Packet> {
  const places = new Map<string, Packet>();
  for (const { value } of objects) {
    const { scope } = value as Partial<Setting>;
    if (scope?.kind === "vlan") places.set(`in VLAN ${scope.vlan}`, { vlan: scope.vlan });
    if (scope?.kind === "ve") places.set(`on VE ${scope.ve}`, { ve: scope.ve });
  }
  return places;
}

export function codePointEffects(transition: Transition): Effect[] {
  const changed = changedObjects(transition, [maps, classification]);
  if (changed.length === 0) return [];
  const isLocal = changed.every((object) => portOfObject(object) !== undefined);
  const ports = [...(isLocal ? [] : [undefined]), ...reachedPorts(transition, changed)];
  // The `qos-tos` tables reach each VE that uses them.
  const ves = isLocal
    ? []
    : [...innerPlaces(transition.after.qos.objects.values())].filter(([, { ve }]) => ve !== undefined);
  const places = new Map([...innerPlaces(changed), ...ves]);

  const onArrival = (wordingsOf: (transition: Transition, place: Packet) => Wording[]): string[] => {
    const everywhere = new Set(wordingsOf(transition, {}).map((wording) => wording.join()));
    const inside = [...places].flatMap(([name, place]) =>
      wordingsOf(transition, place)
        .filter((wording) => !everywhere.has(wording.join()))
        .map(([subject, change]) => `${subject} ${name}: ${change}`),
    );
    return [...acrossPorts(ports, "into", (port) => wordingsOf(transition, { in: port })), ...inside];
  };
  const marks = [
    ...onArrival(ingressWordings),
    ...acrossPorts(ports, "out of", (port) => egressWordings(transition, port)),
  ];
  return [
    ...onArrival(classWordings).map((message): Effect => ({ kind: "class", message })),
    ...marks.map((message): Effect => ({ kind: "mark", message })),
  ];
}
