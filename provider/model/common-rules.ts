import type { CommandForm } from "../../schema/resources/command-forms.js";
import { severityOf } from "../../schema/hardware/evidence.js";
import { formatAmount, formatRange, isWithin, type Limit } from "../../schema/resources/limits.js";
import { firstFew } from "../../schema/values/collections.js";
import { collapsePorts, type Port } from "../../schema/values/ports.js";
import { didYouMean } from "../../schema/diagnostics/suggest.js";
import { type AclName, describeAcl } from "./acl.js";
import type { Problem } from "./rule.js";
import { familyIn, type Hardware, lagWithSecondary } from "./hardware.js";
import type { RouterState, Surroundings } from "./router.js";
import type { Scope } from "./scope.js";

export function* outsideLimit(value: number | undefined, limit: Limit, field?: string): Iterable<Problem> {
  if (value === undefined || isWithin(value, limit)) return;
  const verb = limit.evidence === "unverified" ? "is thought to be limited to" : "must be";
  yield {
    severity: severityOf(limit),
    message: `The ${limit.what} is ${formatAmount(value, limit)}, but ${verb} ${formatRange(limit)}.`,
    hint: `Keep it within ${formatRange(limit)}.`,
    field,
  };
}

export const familyNames = { chassis: "An MLX or XMR", fixed: "A CES or CER" } as const;

/** If the platform is not known, every form counts as supported. */
export function isSupported({ support }: CommandForm, hardware: Hardware): boolean {
  const family = familyIn(hardware);
  return !family || support[family] === "yes";
}

export function* unsupportedForm(form: CommandForm, line: string, hardware: Hardware): Iterable<Problem> {
  const family = familyIn(hardware);
  if (!family || isSupported(form, hardware)) return;
  yield form.support[family] === "no"
    ? { message: `${familyNames[family]} does not have "${line}".`, hint: "Remove it from this device." }
    : {
        severity: "warning",
        message: `${familyNames[family]} is not known to have "${line}".`,
        hint: "The router may ignore it, or refuse it, which undoes the change.",
      };
}

export function* foldedDropPrecedence(
  value: number | undefined,
  hardware: Hardware,
  field?: string,
): Iterable<Problem> {
  if (value !== 2 || familyIn(hardware) !== "fixed") return;
  const message = "A CES or CER has three drop precedence levels, and folds 2 into the same as 1 (QoS guide p.5).";
  yield { severity: "warning", message, hint: "Use 1 or 3.", field };
}

export function* onSecondary(port: Port | undefined, hardware: Hardware): Iterable<Problem> {
  const lag = port && lagWithSecondary(hardware, port);
  if (!lag) return;
  const hint = `Use the primary port, ${lag.primary}, or write "lag ${lag.name}"; its QoS applies to every member.`;
  yield { message: `Port ${port} is a secondary port of LAG "${lag.name}" (QoS guide p.113).`, hint, field: "port" };
}

export function* zeroRate(rate: number | undefined, field?: string): Iterable<Problem> {
  if (rate !== 0) return;
  const message = "With a rate of zero, nothing passes, and the router may refuse the line.";
  yield { severity: "warning", message, hint: "To do without a limit, leave it out.", field };
}

export function* unused(key: string, { qos, surroundings }: RouterState, user: string): Iterable<Problem> {
  const name = key.slice(key.lastIndexOf(" ") + 1);
  if (qos.referrers(key).length > 0 || surroundings?.unread.some(({ text }) => text.split(/\s+/).includes(name)))
    return;
  yield {
    severity: "warning",
    message: `The ${key} does nothing until ${user} refers to it.`,
    hint: "Refer to it, or remove it.",
  };
}

export function hasVlan({ vlans, serviceVlans, vlanMembers }: Surroundings, vlan: number): boolean {
  return vlans.has(vlan) || serviceVlans.has(vlan) || vlan === vlanMembers.defaultVlan;
}

export function* missingVlan(
  vlan: number | undefined,
  { surroundings }: RouterState,
  field: string,
): Iterable<Problem> {
  if (vlan === undefined || !surroundings || hasVlan(surroundings, vlan)) return;
  const hint = "Check the number. Nothing matches until the VLAN is created.";
  yield { severity: "warning", message: `The router has no VLAN ${vlan}.`, hint, field };
}

/** Whether the router has the VLAN, and surely not on this port. Any member of a LAG stands for the whole. */
export function isOffPort(vlan: number | undefined, port: Port, { surroundings, hardware }: RouterState): boolean {
  if (vlan === undefined || !surroundings) return false;
  const { vlanMembers } = surroundings;
  if (vlanMembers.mayHave(vlan, port) || !hasVlan(surroundings, vlan)) return false;
  const lag = hardware.lags.find(({ ports }) => ports.includes(port));
  return !lag?.ports.some((member) => vlanMembers.mayHave(vlan, member));
}

/** A message lists this many ports or VLANs. */
export const MOST_LISTED = 6;

export function* vlanOffPort(
  vlan: number | undefined,
  port: Port,
  router: RouterState,
  field: string,
): Iterable<Problem> {
  if (vlan === undefined || !isOffPort(vlan, port, router)) return;
  const ports = collapsePorts(router.surroundings?.vlanMembers.portsOf(vlan) ?? []);
  const actual = ports.length > 0 ? `It is on ${firstFew(ports, MOST_LISTED)}.` : "It has no ports.";
  const hint = "Check the port and the VLAN. Nothing matches until the port is added to the VLAN on the router.";
  yield { severity: "warning", message: `VLAN ${vlan} is not on port ${port}. ${actual}`, hint, field };
}

export function* missingAcl(acl: AclName | undefined, { surroundings }: RouterState): Iterable<Problem> {
  if (!acl || !surroundings || surroundings.acls.has(describeAcl(acl))) return;
  const meant = didYouMean(describeAcl(acl), surroundings.acls.keys());
  const hint = `${meant ?? "Check its number or name."} An ACL that is created later may need a rebind.`;
  yield { severity: "warning", message: `The router has no ${describeAcl(acl)}.`, hint, field: "acl" };
}

export function* emptyAcl(acl: AclName | undefined, { surroundings }: RouterState): Iterable<Problem> {
  if (!acl || surroundings?.acls.get(describeAcl(acl))?.some(({ permits }) => permits) !== false) return;
  const message = `The ${describeAcl(acl)} has no permit clause, so it picks no traffic.`;
  yield {
    severity: "warning",
    message,
    hint: "Add a permit clause on the router. The ACL may need a rebind afterwards (QoS guide p.34).",
    field: "acl",
  };
}

function lackOf(scope: Scope, { vlans, serviceVlans, ves, vplsIds, vrfs }: Surroundings): string | undefined {
  if (scope.kind === "ve" && !ves.has(scope.ve)) return `VE ${scope.ve}`;
  if (scope.kind === "vrf" && !vrfs.has(scope.name)) return `VRF ${scope.name}`;
  if (scope.kind === "vlan" && !vlans.has(scope.vlan))
    return `VLAN ${scope.vlan}${serviceVlans.has(scope.vlan) ? " outside its MPLS services" : ""}`;
  if (scope.kind !== "vpls") return undefined;
  const id = vplsIds.get(scope.name);
  if (id === undefined) return `VPLS ${scope.name}`;
  return id === scope.id ? undefined : `VPLS ${scope.name} with ID ${scope.id}; its ID is ${id}`;
}

/** Entering a block that is not there would create it. */
export function* missingScope(scope: Scope, { surroundings }: RouterState): Iterable<Problem> {
  const lack = surroundings && lackOf(scope, surroundings);
  if (!lack) return;
  yield {
    message: `The router has no ${lack}.`,
    hint: "Correct the number or name, or create it on the router first. netiron changes only QoS.",
    field: "port",
  };
}
