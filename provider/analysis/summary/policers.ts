import { parseSubject } from "../../../schema/resources/declaration.js";
import { describeAcl } from "../../model/acl.js";
import type { QosObject } from "../../model/object-kind.js";
import {
  type Bucket,
  bumKind,
  type BumPolicer,
  excessActions,
  type Policer,
  policerKind,
  policyMapKey,
  policyMapKind,
  vlanGroupKey,
  vlanGroupKind,
} from "../../features/policing/index.js";
import type { QosConfig } from "../../model/qos-config.js";
import { limits } from "../../../schema/resources/limits.js";
import type { Direction } from "../../../schema/resources/policing.js";
import { BITS_PER_BYTE } from "../../../schema/values/units.js";
import { collapseVlans } from "../../../schema/values/vlans.js";

export interface Allowance {
  readonly rateBps: number;
  readonly burstBytes?: number;
}

export interface PolicerSummary {
  /** The name of its entry in the policy, if there is one. */
  readonly name?: string;
  readonly direction: Direction;
  readonly match: string;
  /** The VLANs of its VLAN group. */
  readonly vlans?: readonly number[];
  readonly policyMap?: string;
  /** Left out where the policy map is empty or undefined. */
  readonly committed?: Allowance;
  readonly excess?: Allowance;
  /** What happens to traffic above the committed rate, besides being dropped. */
  readonly actions: readonly string[];
}

const allowanceOf = (bucket: Bucket | undefined): Allowance | undefined =>
  bucket && { rateBps: bucket.rate.bps, burstBytes: bucket.burstBytes };

function describeMatch({ acl, vrf, vlan, vlanGroup, priority }: Policer, vlans: readonly number[] = []): string {
  const parts = [
    acl && describeAcl(acl),
    vrf === undefined ? undefined : `VRF ${vrf}`,
    vlan === undefined ? undefined : `VLAN ${vlan}`,
    vlanGroup === undefined ? undefined : `VLAN group ${vlanGroup} (${collapseVlans(vlans).join(", ") || "empty"})`,
    priority && `queue ${priority}`,
  ];
  return parts.filter(Boolean).join(", ") || "all traffic";
}

function fromPolicer(policer: Policer, qos: QosConfig): PolicerSummary {
  const { direction, meter, vlanGroup } = policer;
  const vlans = vlanGroup === undefined ? undefined : qos.get(vlanGroupKind, vlanGroupKey(vlanGroup))?.vlans;
  const matching = { direction, match: describeMatch(policer, vlans), vlans };
  if (meter.kind === "direct") {
    const committed = { rateBps: meter.rate.bps, burstBytes: meter.burstBits / BITS_PER_BYTE };
    return { ...matching, committed, actions: [] };
  }
  const map = qos.get(policyMapKind, policyMapKey(meter.policyMap));
  return {
    ...matching,
    policyMap: meter.policyMap,
    committed: allowanceOf(map?.committed),
    excess: allowanceOf(map?.excess),
    actions: excessActions.flatMap(({ action }) => {
      const value = map?.marks[action];
      return value === undefined ? [] : `sets ${limits[action].what} ${value}`;
    }),
  };
}

function fromBum({ traffic, rate, burstBits, shutdown }: BumPolicer): PolicerSummary {
  return {
    direction: "input",
    match: traffic.join(", "),
    committed: { rateBps: rate.bps, burstBytes: burstBits && burstBits / BITS_PER_BYTE },
    actions: shutdown ? ["shuts the port down"] : [],
  };
}

/** Undefined for any other object. */
export function summarisePolicer({ key, origin }: QosObject, qos: QosConfig): PolicerSummary | undefined {
  const [policer, bum] = [qos.get(policerKind, key), qos.get(bumKind, key)];
  const summary = policer ? fromPolicer(policer, qos) : bum && fromBum(bum);
  return summary && { name: parseSubject(origin?.subject)?.name, ...summary };
}
