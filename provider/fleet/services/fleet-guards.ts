import type { Diagnostic, Severity } from "../../../schema/diagnostics/diagnostics.js";
import type { Policy } from "../../../schema/policy/load-policy.js";
import type { GuardsSpec } from "../../../schema/policy/policy-file.js";
import { holdsFor } from "../../../schema/values/name-matcher.js";
import { circuitOf } from "../../features/services/index.js";
import type { QosObject } from "../../model/object-kind.js";
import { pastRemovalLimits } from "../../plan/guards.js";
import { keysOf } from "../../plan/plan.js";
import { LostServices, refuseLost, serviceIdsOf, type Yardstick } from "../../review/lost-services.js";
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

/** Services that are gone from the policy, by their entries. */
export interface Tally {
  /** Those that the plans remove. */
  readonly here: readonly string[];
  /** Those that the state has on the routers without a plan. */
  readonly elsewhere: readonly string[];
  /** Whether a router without the override loses one. */
  readonly isUnasked: boolean;
}

/** All that it takes to judge them. A shard's result stores it: docs/reference/formats.md. */
export interface Losses extends Yardstick, Pick<GuardOptions, "maxRemovals" | "maxRemovalPercent"> {
  readonly vanished: Tally;
  /** Also those that a filter leaves out. Only a state can tell. */
  readonly ceased: Tally;
  readonly declared: number;
  readonly guards?: GuardsSpec;
}

const NOBODY: Tally = { here: [], elsewhere: [], isUnasked: false };

/** It counts over the whole policy, since a cut may take only one customer from each router. Undefined if none is gone. */
export function lossesIn(policy: Policy, { plans, memory }: ReadFleet, options: GuardOptions): Losses | undefined {
  if (!memory && !policy.roster) return undefined;
  const losses = plans.map((planned) => ({ planned, lost: (memory ? servicesRemovedBy : circuitsPrunedBy)(planned) }));
  const beside = memory?.entriesBeside(new Set(plans.map(({ device }) => device.name))) ?? [];
  if (beside.length === 0 && losses.every(({ lost }) => lost.length === 0)) return undefined;

  const guarded = losses.filter(({ planned }) => !holdsFor(options.allowMassRemoval, planned.device.name));
  const tally = (isGone: (id: string) => boolean, knowsOthers: boolean): Tally => {
    const counts = (entry: string): boolean => {
      const id = serviceIdIn(entry);
      return !memory || (id !== undefined && isGone(id));
    };
    return {
      here: losses.flatMap(({ lost }) => lost).filter(counts),
      elsewhere: knowsOthers ? beside.filter(counts) : [],
      isUnasked: guarded.some(({ lost }) => lost.some(counts)),
    };
  };
  const [services, declared, isWhole] = [new LostServices(policy), serviceIdsOf(policy), policy.isPart !== true];
  const vanished = tally((id) => services.includes(id), isWhole || policy.roster !== undefined);
  const ceased = memory ? tally((id) => !declared.has(id), isWhole) : NOBODY;
  if ([vanished, ceased].every(({ here, elsewhere }) => here.length + elsewhere.length === 0)) return undefined;
  const [{ maxRemovals, maxRemovalPercent }, guards] = [options, policy.devices[0]?.guards];
  return { ...services.yardstick, vanished, ceased, declared: declared.size, guards, maxRemovals, maxRemovalPercent };
}

const unaskedIn = ({ here, elsewhere, isUnasked }: Tally): Set<string> =>
  new Set(isUnasked ? [...here, ...elsewhere] : []);

/** A filter that fits few rows may take so few from each router that none of them is over the limits. */
function massCease(losses: Losses): Diagnostic[] {
  const ceased = unaskedIn(losses.ceased).size;
  const total = ceased + losses.declared;
  const excess = pastRemovalLimits(ceased, total, losses);
  if (excess === undefined) return [];
  const message = `The policy ceases ${ceased} of ${total} services: ${excess}.`;
  const hint = `Check the export, and each source's "where". If that is meant, ${OVERRIDE}.`;
  return [{ severity: "error", code: "MASS_REMOVAL", message, hint }];
}

export function checkLosses(losses: Losses | undefined, severity: Severity): Diagnostic[] {
  if (!losses) return [];
  const refusals = refuseLost(unaskedIn(losses.vanished), losses, losses.guards, OVERRIDE);
  return (refusals.length > 0 ? refusals : massCease(losses)).map((refusal) => ({ ...refusal, severity }));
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
    ...checkLosses(lossesIn(policy, read, options), severity),
    ...(memory ? cutsInMoves(plans, memory, options, severity) : []),
    // The other shards have the other routers.
    ...(memory && !options.shard ? halfMoves(policy, plans, memory) : []),
  ];
}
