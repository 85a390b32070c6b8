import { parseSubject, type ServiceName, serviceNameOf } from "../../../schema/resources/declaration.js";
import { describeAcl } from "../../model/acl.js";
import type { Origin, QosObject } from "../../model/object-kind.js";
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
import type { ServiceDirectory } from "../sold/service-directory.js";

export interface Allowance {
  readonly rateBps: number;
  readonly burstBytes?: number;
}

export interface PolicerIdentity {
  /** The name of its entry in the policy, if there is one and that is no service. */
  readonly name?: string;
  readonly service?: ServiceName;
  readonly match: string;
  /** Its VLAN, or those of its VLAN group. */
  readonly vlans?: readonly number[];
}

export interface PolicerSummary extends PolicerIdentity {
  readonly direction: Direction;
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

const nameOf = (origin: Origin | undefined): string | undefined =>
  origin?.service ? undefined : parseSubject(origin?.subject)?.name;

export function identifyPolicer(policer: Policer, qos: QosConfig, services: ServiceDirectory): PolicerIdentity {
  const { vlan, vlanGroup } = policer;
  const grouped = vlanGroup === undefined ? undefined : qos.get(vlanGroupKind, vlanGroupKey(vlanGroup))?.vlans;
  const service = services.of(policer);
  return {
    name: nameOf(qos.objects.get(policerKind.key(policer))?.origin),
    service: service && serviceNameOf(service),
    match: describeMatch(policer, grouped),
    vlans: vlan === undefined ? grouped : [vlan],
  };
}

function fromPolicer(policer: Policer, qos: QosConfig, services: ServiceDirectory): PolicerSummary {
  const { direction, meter } = policer;
  const matching = { direction, ...identifyPolicer(policer, qos, services) };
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
export function summarisePolicer(
  { key, origin }: QosObject,
  qos: QosConfig,
  services: ServiceDirectory,
): PolicerSummary | undefined {
  const [policer, bum] = [qos.get(policerKind, key), qos.get(bumKind, key)];
  return policer ? fromPolicer(policer, qos, services) : bum && { name: nameOf(origin), ...fromBum(bum) };
}
