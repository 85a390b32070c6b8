import type { HqosMatch } from "../../../schema/resources/hqos.js";
import type { Port } from "../../../schema/values/ports.js";
import { clause } from "../../model/command.js";
import type { QosObject } from "../../model/object-kind.js";
import { type SpareService, spareServiceKey, spareServiceKind } from "../hqos/index.js";
import { type Policer, policerKind } from "../policing/index.js";

/** The traffic that a service could be for. With an empty match, it is the whole port's. */
export interface Circuit {
  readonly port: Port;
  readonly match: HqosMatch;
}

/** `VLAN 100 on 1/1`, if the object is of a kind that a service could have made. */
export function circuitOf({ kind, value }: QosObject): string | undefined {
  if (kind === spareServiceKind) {
    const { port, match } = value as SpareService;
    const finer = clause("inner VLAN", match?.innerVlan) + clause("I-SID", match?.isid);
    return match && `VLAN ${String(match.vlan)}${finer} on ${port}`;
  }
  if (kind !== policerKind) return undefined;
  const { port, vlan, vlanGroup, acl, priority } = value as Policer;
  if ((vlanGroup ?? acl ?? priority) !== undefined) return undefined;
  return vlan === undefined ? `port ${port}` : `VLAN ${vlan} on ${port}`;
}

/** The keys of all objects that a service on the circuit could have. */
export function circuitKeys({ port, match }: Circuit): string[] {
  const { vlan, innerVlan, isid } = match;
  const directions = (innerVlan ?? isid) === undefined ? (["input", "output"] as const) : [];
  return [
    ...directions.map((direction) => policerKind.key({ port, direction, vlan } as Policer)),
    ...(vlan === undefined ? [] : [spareServiceKey({ port, match, path: "" })]),
  ];
}
