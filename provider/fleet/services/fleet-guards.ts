import type { Diagnostic, Severity } from "../../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../../schema/policy/load-policy.js";
import { holdsFor } from "../../../schema/values/name-matcher.js";
import { removalDefaults } from "../../../schema/values/run-limits.js";
import { circuitOf } from "../../features/services/index.js";
import type { QosObject } from "../../model/object-kind.js";
import { keysOf } from "../../plan/plan.js";
import { LostServices, serviceIdsOf } from "../../review/lost-services.js";
import type { GuardOptions } from "../api/options.js";
import type { PlannedRouter } from "../planned-router.js";
import type { Memory } from "../state/memory.js";
import { cutsInMoves, halfMoves } from "./moved.js";
import { serviceIdIn } from "./owners.js";

export interface ReadFleet {
  readonly plans: readonly PlannedRouter[];
  readonly memory: Memory | undefined;
}

const OVERRIDE = "apply with --allow-mass-removal";

const removedBy = ({ start, review, steps }: PlannedRouter): QosObject[] =>
  start.running.qos.pick(keysOf(steps)).filter(({ key }) => !review.desired.objects.has(key));

/** Without `state` nothing is known of what a plan prunes, so each VLAN may be a customer's. */
function circuitsPrunedBy(planned: PlannedRouter): string[] {
  const circuits = removedBy(planned).flatMap((object) => circuitOf(object) ?? []);
  const kept = new Set(circuits.length > 0 ? planned.review.declared.map(circuitOf) : []);
  return circuits.filter((circuit) => !kept.has(circuit)).map((circuit) => `${circuit} of ${planned.device.name}`);
}

const servicesRemovedBy = (planned: PlannedRouter): string[] =>
  removedBy(planned)
    .flatMap(({ key }) => planned.lastApplied?.entries.get(key) ?? [])
    .filter((entry) => serviceIdIn(entry) !== undefined);

/** A filter that fits few rows may take so few from each router that none of them is over the limits. */
function massCease(ceased: number, left: number, options: GuardOptions): Diagnostic[] {
  const { maxRemovals = removalDefaults.maxRemovals, maxRemovalPercent = removalDefaults.maxRemovalPercent } = options;
  if (ceased <= maxRemovals || ceased * 100 <= (ceased + left) * maxRemovalPercent) return [];
  const message = `The policy ceases ${ceased} of ${ceased + left} services: more than ${maxRemovals}, and more than ${maxRemovalPercent}%.`;
  const hint = `Check the export, and each source's "where". If that is meant, ${OVERRIDE}.`;
  return [{ severity: "error", code: "MASS_REMOVAL", message, hint }];
}

/** It counts over the whole policy, since a cut may take only one customer from each router. */
function unaskedCeases(policy: Policy, { plans, memory }: ReadFleet, options: GuardOptions): Diagnostic[] {
  if (!memory && !policy.roster) return [];
  const losses = plans.map((planned) => ({ planned, lost: (memory ? servicesRemovedBy : circuitsPrunedBy)(planned) }));
  const guarded = losses.filter(({ planned }) => !holdsFor(options.allowMassRemoval, planned.device.name));
  if (guarded.every(({ lost }) => lost.length === 0)) return [];

  const beside = memory?.entriesBeside(new Set(plans.map(({ device }) => device.name))) ?? [];
  /** Nothing, unless a router without the override loses one of them. */
  const countOf = (isGone: (id: string) => boolean, knowsOthers: boolean): Set<string> => {
    const counts = (entry: string): boolean => {
      const id = serviceIdIn(entry);
      return !memory || (id !== undefined && isGone(id));
    };
    if (!guarded.some(({ lost }) => lost.some(counts))) return new Set();
    return new Set([...losses.flatMap(({ lost }) => lost), ...(knowsOthers ? beside : [])].filter(counts));
  };
  const [services, isWhole] = [new LostServices(policy), policy.isPart !== true];
  const vanished = countOf((id) => services.includes(id), isWhole || policy.roster !== undefined);
  const refusals = services.refuse(vanished, plans[0]?.device.guards, OVERRIDE);
  if (refusals.length > 0 || !memory) return refusals;
  const declared = serviceIdsOf(policy);
  const ceased = countOf((id) => !declared.has(id), isWhole);
  return massCease(ceased.size, declared.size, options);
}

/** The guards that no router can judge by itself. */
export function checkServices(
  policy: Policy,
  read: ReadFleet,
  options: GuardOptions & { readonly shard?: unknown },
  severity: Severity,
): Diagnostic[] {
  const { plans, memory } = read;
  return [
    ...unaskedCeases(policy, read, options).map((refusal) => ({ ...refusal, severity })),
    ...(memory ? cutsInMoves(plans, memory, options, severity) : []),
    // The other shards have the other routers.
    ...(memory && !options.shard ? halfMoves(policy, plans, memory) : []),
  ];
}
