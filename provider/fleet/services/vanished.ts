import type { Diagnostic, Severity } from "../../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../../schema/policy/load-policy.js";
import { refuseVanished, type Roster } from "../../../schema/policy/services/roster.js";
import { parseSubject } from "../../../schema/resources/declaration.js";
import { holdsFor } from "../../../schema/values/name-matcher.js";
import { circuitOf } from "../../features/services/index.js";
import { keysOf } from "../../plan/plan.js";
import type { GuardOptions } from "../api/options.js";
import type { PlannedRouter } from "../planned-router.js";
import type { Memory } from "../state/memory.js";

export interface ReadFleet {
  readonly plans: readonly PlannedRouter[];
  readonly memory: Memory | undefined;
}

function hasVanished(entry: string | undefined, { ids }: Roster): entry is string {
  const { type, name = "" } = parseSubject(entry) ?? {};
  return type === "Service" && !ids.has(name);
}

/** Without `state` nothing is known of what a plan prunes, so each VLAN may be a customer's. */
function ceasedBy({ device, start, review, steps, lastApplied }: PlannedRouter, roster: Roster): string[] {
  const removed = start.running.qos.pick(keysOf(steps)).filter(({ key }) => !review.desired.objects.has(key));
  if (lastApplied)
    return removed.map(({ key }) => lastApplied.entries.get(key)).filter((entry) => hasVanished(entry, roster));
  if (removed.length === 0) return [];
  const kept = new Set(review.declared.map(circuitOf));
  const circuits = removed.flatMap((object) => circuitOf(object) ?? []).filter((circuit) => !kept.has(circuit));
  return circuits.map((circuit) => `${circuit} of ${device.name}`);
}

/** It counts over the whole policy, since a cut may take only one customer from each router. */
export function checkVanished(
  { roster }: Policy,
  { plans, memory }: ReadFleet,
  { allowMassRemoval }: GuardOptions,
  severity: Severity,
): Diagnostic[] {
  if (!roster) return [];
  const ceasing = plans.map((planned) => ({ device: planned.device, ceased: ceasedBy(planned, roster) }));
  const unasked = ceasing.find(({ device, ceased }) => ceased.length > 0 && !holdsFor(allowMassRemoval, device.name));
  if (!unasked) return [];

  const elsewhere = memory?.entriesBeside(new Set(plans.map(({ device }) => device.name))) ?? [];
  const vanished = new Set([
    ...ceasing.flatMap(({ ceased }) => ceased),
    ...elsewhere.filter((entry) => hasVanished(entry, roster)),
  ]);
  const refusals = refuseVanished(vanished, roster, unasked.device.guards, "apply with --allow-mass-removal");
  return refusals.map((refusal) => ({ ...refusal, severity }));
}
