import { type CommandForm, forms } from "../../../schema/command-forms.js";
import type { Port } from "../../../schema/ports.js";
import type { Direction, PolicerQueue } from "../../../schema/specs/policing.js";
import { clause, type Command, portMode } from "../command.js";
import type { ObjectKind } from "../object-kind.js";
import { familyIn } from "../router.js";
import { policerRules } from "./policer-rules.js";
import { policyMapKey } from "./policy-map.js";
import { fixedBurstCap, isNearRate, isSameRate, type PolicedRate } from "./rates.js";

export type Meter =
  | { readonly kind: "direct"; readonly rate: PolicedRate; readonly burstBits: number }
  | { readonly kind: "shared"; readonly policyMap: string };

export interface Policer {
  readonly port: Port;
  readonly direction: Direction;
  readonly priority?: PolicerQueue;
  readonly vlan?: number;
  readonly acl?: number;
  readonly meter: Meter;
}

function lineOf({ direction, priority, vlan, acl, meter }: Policer): string {
  const match = clause("access-group", acl) + clause("priority", priority) + clause("vlan-id", vlan);
  const numbers = meter.kind === "direct" ? `${meter.rate.bps} ${meter.burstBits}` : `policy-map ${meter.policyMap}`;
  return `rate-limit ${direction}${match} ${numbers}`;
}

function formOf({ priority, vlan, acl }: Policer): CommandForm {
  if (acl !== undefined) return forms.aclPolicer;
  return priority && vlan !== undefined ? forms.vlanPriorityPolicer : forms.policer;
}

function commandFor(policer: Policer | undefined, prefix: "" | "no "): Command[] {
  return policer ? [{ mode: portMode(policer.port), text: prefix + lineOf(policer), form: formOf(policer) }] : [];
}

export const policerKind: ObjectKind<Policer> = {
  key({ port, direction, priority, vlan, acl }) {
    const match = clause("ACL", acl) + clause("VLAN", vlan) + clause("queue", priority);
    return `${direction} policer${match && ` for${match}`} on ${port}`;
  },
  port: ({ port }) => port,
  references: ({ meter }) => (meter.kind === "shared" ? [policyMapKey(meter.policyMap)] : []),
  // The first ACL that matches a packet ends the search (p.30).
  sequence: ({ port, direction, acl }) => (acl === undefined ? undefined : `${direction} ACL policers on ${port}`),
  rules: policerRules,

  satisfies({ meter: running }, { meter: desired }, hardware) {
    if (running.kind !== "direct" || desired.kind !== "direct") return false;
    const cap = familyIn(hardware) === "fixed" ? fixedBurstCap(desired.rate.bps) : Infinity;
    const isSameBurst = [desired.burstBits, Math.min(desired.burstBits, cap)].includes(running.burstBits);
    return isSameBurst && isSameRate(running.rate, desired.rate, hardware);
  },

  mayAdjust({ meter: sent }, { meter: actual }, hardware) {
    if (sent.kind !== "direct" || actual.kind !== "direct") return false;
    const isLowered = familyIn(hardware) === "fixed" && actual.burstBits < sent.burstBits;
    return (isLowered || actual.burstBits === sent.burstBits) && isNearRate(sent.rate, actual.rate);
  },

  // Whether a second policer replaces the first is not known, so the first goes before.
  commands(from, to) {
    return from && to && lineOf(from) === lineOf(to) ? [] : [...commandFor(from, "no "), ...commandFor(to, "")];
  },
};
