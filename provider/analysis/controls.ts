import type { HqosMatch } from "../../schema/resources/hqos.js";
import type { Port } from "../../schema/values/ports.js";
import { spareServiceKey, spareServiceKind, treeBindingKind } from "../features/hqos/index.js";
import { type Policer, policerKind, vlanGroupKey, vlanGroupKind } from "../features/policing/index.js";
import type { QosObject } from "../model/object-kind.js";
import type { QosConfig } from "../model/qos-config.js";

interface OnPort {
  /** Its identity on the router, worded for people. That of an HQoS service stays when it moves to another node. */
  readonly key: string;
  /** For a LAG, the primary. */
  readonly port: Port;
  /** The tags of the traffic that it acts on. An empty match is the whole port, and an ACL's policer has none. */
  readonly matches: readonly HqosMatch[];
}

export interface PolicerControl extends OnPort {
  readonly kind: "policer";
  readonly object: QosObject<Policer>;
}

export interface NodeControl extends OnPort {
  readonly kind: "node";
  /** What has its lines: the port's binding, or a service in a spare. */
  readonly object: QosObject;
  readonly path: string;
  readonly isInSpare: boolean;
}

/** What limits and counts one customer's traffic: a policer, or an HQoS service. */
export type Control = PolicerControl | NodeControl;

function matchesOf({ vlan, vlanGroup, acl }: Policer, qos: QosConfig): HqosMatch[] {
  if (vlanGroup === undefined) return acl ? [] : [{ vlan }];
  return (qos.get(vlanGroupKind, vlanGroupKey(vlanGroup))?.vlans ?? []).map((member) => ({ vlan: member }));
}

export function policerControls(qos: QosConfig): PolicerControl[] {
  return qos.objectsOf(policerKind).map((object) => {
    const { key, value } = object;
    return { kind: "policer", key, port: value.port, matches: matchesOf(value, qos), object };
  });
}

function nodeControl(
  object: QosObject,
  port: Port,
  path: string,
  match: HqosMatch | "other" | undefined,
): NodeControl[] {
  if (match === undefined || match === "other") return [];
  const key = spareServiceKey({ port, match, path });
  return [{ kind: "node", key, port, matches: [match], object, path, isInSpare: object.kind === spareServiceKind }];
}

export function nodeControls(qos: QosConfig): NodeControl[] {
  const inTrees = qos
    .objectsOf(treeBindingKind)
    .flatMap((object) =>
      [...object.value.nodes].flatMap(([path, { match }]) => nodeControl(object, object.value.port, path, match)),
    );
  const inSpares = qos.objectsOf(spareServiceKind).flatMap((object) => {
    const { port, path, match } = object.value;
    return nodeControl(object, port, path, match);
  });
  return [...inTrees, ...inSpares];
}

export const controlsOf = (qos: QosConfig): Control[] => [...policerControls(qos), ...nodeControls(qos)];

/** As the outer or the inner tag. */
export function hasVlan({ vlan, innerVlan }: HqosMatch, vlans: readonly number[]): boolean {
  return vlans.some((wanted) => wanted === vlan || wanted === innerVlan);
}
