import type { HqosMatch } from "../../schema/resources/hqos.js";
import type { Port } from "../../schema/values/ports.js";
import { matchText, type TreeBinding, treeBindingKind } from "../features/hqos/index.js";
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
  readonly object: QosObject<TreeBinding>;
  readonly path: string;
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

export function nodeControls(object: QosObject<TreeBinding>): NodeControl[] {
  const { port, nodes } = object.value;
  return [...nodes].flatMap(([path, { match }]): NodeControl[] => {
    if (match === undefined || match === "other") return [];
    const key = `HQoS service for ${matchText(match)?.replace("vlan", "VLAN") ?? ""} on ${port}`;
    return [{ kind: "node", key, port, matches: [match], object, path }];
  });
}

export function controlsOf(qos: QosConfig): Control[] {
  return [...policerControls(qos), ...qos.objectsOf(treeBindingKind).flatMap(nodeControls)];
}

/** As the outer or the inner tag. */
export function hasVlan({ vlan, innerVlan }: HqosMatch, vlans: readonly number[]): boolean {
  return vlans.some((wanted) => wanted === vlan || wanted === innerVlan);
}
