import { type CommandForm, forms } from "../../../schema/resources/command-forms.js";
import type { Port } from "../../../schema/values/ports.js";
import type { Direction, PolicerQueue } from "../../../schema/resources/policing.js";
import { type AclName, describeAcl, isNumbered } from "../../model/acl.js";
import { clause, type Command, portMode } from "../../model/command.js";
import type { ObjectKind } from "../../model/object-kind.js";
import { familyIn } from "../../model/hardware.js";
import { policyMapKey } from "./policy-map.js";
import { heldBurstBits, isNearRate, isSameRate, type PolicedRate } from "./rates.js";
import { vlanGroupKey } from "./vlan-group.js";

export type Meter =
  | { readonly kind: "direct"; readonly rate: PolicedRate; readonly burstBits: number }
  | { readonly kind: "shared"; readonly policyMap: string };

export interface Policer {
  readonly port: Port;
  readonly direction: Direction;
  readonly priority?: PolicerQueue;
  readonly vlan?: number;
  readonly vlanGroup?: number;
  readonly acl?: AclName;
  readonly vrf?: string;
  readonly meter: Meter;
}

function policerKey({ port, direction, priority, vlan, vlanGroup, acl, vrf }: Policer): string {
  const match =
    (acl ? ` ${describeAcl(acl)}` : "") +
    clause("in VRF", vrf) +
    clause("VLAN", vlan) +
    clause("VLAN group", vlanGroup) +
    clause("queue", priority);
  // Joined, since V8 keeps a concatenation in pieces, which makes it slower to find in a map.
  return [direction, match ? " policer for" : " policer", match, " on ", port].join("");
}

function aclOperand({ family, id }: AclName): string {
  return family !== "ipv6" && isNumbered(id) ? id : `name ${family} ${id}`;
}

export function policerLine({ direction, priority, vlan, vlanGroup, acl, vrf, meter }: Policer): string {
  const match =
    clause("vrf", vrf) +
    clause("access-group", acl && aclOperand(acl)) +
    clause("group", vlanGroup) +
    clause("priority", priority) +
    clause("vlan-id", vlan);
  const numbers = meter.kind === "direct" ? `${meter.rate.bps} ${meter.burstBits}` : `policy-map ${meter.policyMap}`;
  return `rate-limit ${direction}${match} ${numbers}`;
}

function isSameMeter(left: Meter, right: Meter): boolean {
  if (left.kind === "shared") return right.kind === "shared" && left.policyMap === right.policyMap;
  return right.kind === "direct" && left.rate.bps === right.rate.bps && left.burstBits === right.burstBits;
}

/**
 * Whether two policers have the same line. It compares fields, which is faster, since a plan asks for every policer.
 */
function haveOneLine(left: Policer, right: Policer): boolean {
  return (
    isSameMeter(left.meter, right.meter) &&
    left.direction === right.direction &&
    left.vlan === right.vlan &&
    left.vlanGroup === right.vlanGroup &&
    left.priority === right.priority &&
    left.vrf === right.vrf &&
    left.acl?.id === right.acl?.id &&
    left.acl?.family === right.acl?.family
  );
}

function aclForm({ family, id }: AclName, { direction, priority, vrf }: Policer): CommandForm {
  if (vrf !== undefined) return forms.vrfPolicer;
  if (family !== "ipv4") return family === "ipv6" ? forms.ipv6Policer : forms.layer2Policer;
  if (!isNumbered(id)) return forms.namedAclPolicer;
  return direction === "input" && !priority ? forms.aclPolicer : forms.chassisAclPolicer;
}

export function policerForm(policer: Policer): CommandForm {
  const { priority, vlan, vlanGroup, acl } = policer;
  if (acl) return aclForm(acl, policer);
  if (vlanGroup !== undefined) return priority ? forms.groupPriorityPolicer : forms.groupPolicer;
  if (priority && vlan !== undefined) return forms.vlanPriorityPolicer;
  return (priority ?? vlan) ? forms.matchingPolicer : forms.policer;
}

function commandFor(policer: Policer | undefined, prefix: "" | "no "): Command[] {
  return policer
    ? [{ mode: portMode(policer.port), text: prefix + policerLine(policer), form: policerForm(policer) }]
    : [];
}

export const policerKind: ObjectKind<Policer> = {
  key: policerKey,
  port: ({ port }) => port,
  references({ meter, vlanGroup }) {
    const maps = meter.kind === "shared" ? [policyMapKey(meter.policyMap)] : [];
    return vlanGroup === undefined ? maps : [...maps, vlanGroupKey(vlanGroup)];
  },
  // The first ACL that matches a packet ends the search (p.30). No packet meets both an IPv6 and an IPv4 one.
  sequence: ({ port, direction, acl }) =>
    acl && `${direction} ${acl.family === "ipv6" ? "IPv6 " : ""}ACL policers on ${port}`,

  satisfies({ meter: running }, { meter: desired }, hardware) {
    if (running.kind !== "direct" || desired.kind !== "direct") return false;
    const isSameBurst = [desired.burstBits, heldBurstBits(desired, hardware)].includes(running.burstBits);
    return isSameBurst && isSameRate(running.rate, desired.rate, hardware);
  },

  mayAdjust({ meter: sent }, { meter: actual }, hardware) {
    if (sent.kind !== "direct" || actual.kind !== "direct") return false;
    const isLowered = familyIn(hardware) === "fixed" && actual.burstBits < sent.burstBits;
    return (isLowered || actual.burstBits === sent.burstBits) && isNearRate(sent.rate, actual.rate);
  },

  // Whether a second policer replaces the first is not known, so the first goes before.
  commands(from, to) {
    return from && to && haveOneLine(from, to) ? [] : [...commandFor(from, "no "), ...commandFor(to, "")];
  },
};
