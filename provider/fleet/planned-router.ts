import { isError } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";
import type { Start } from "../device/transaction/recovery.js";
import type { QosConfig } from "../model/qos-config.js";
import { type Plan, plan } from "../plan/plan.js";
import { skipConflicts } from "../plan/skip-unreadable.js";
import { type Conflict, findConflicts } from "../plan/unreadable.js";
import { type HandChange, handChangesIn, type LastApplied } from "../review/last-applied.js";
import type { Review } from "../review/review.js";
import type { ApplyOptions } from "./api/options.js";

/** One device of the policy, its router as it was read, and the steps from the one to the other. */
export interface PlannedRouter {
  readonly device: DevicePolicy;
  readonly start: Start;
  readonly review: Review;
  readonly steps: Plan;
  /** The router's lines that cannot be read, and that the policy would touch. */
  readonly conflicts: readonly Conflict[];
  /** The objects that differ and are left out for that reason. */
  readonly skipped: readonly string[];
  /** What the state says that we last applied. Undefined without `state`. */
  readonly lastApplied?: LastApplied;
  /** What someone has changed since, and the steps would overwrite or remove. */
  readonly handChanges: readonly HandChange[];
  /** What is ours once the router holds this. Undefined without `state`. */
  readonly ownsAfter?: (held: QosConfig) => LastApplied;
  /** The steps lead to an earlier state, and not to the policy. */
  readonly isRollback?: boolean;
}

export type Planner = (device: DevicePolicy, start: Start, lastApplied: LastApplied | undefined) => PlannedRouter;

/** An interrupted run may have left nothing to do but the save. */
export const isPending = ({ steps, start }: PlannedRouter): boolean => steps.length > 0 || start.recovery !== undefined;

export const saves = ({ device }: PlannedRouter, { save = true }: ApplyOptions): boolean =>
  save && device.settings.save !== false;

export function declaredIn({ review }: PlannedRouter): (key: string) => boolean {
  const keys = new Set(review.declared.map(({ key }) => key));
  return (key) => keys.has(key);
}

/** The steps to what a review wants. */
export function planReview(
  { device, start, lastApplied }: Pick<PlannedRouter, "device" | "start" | "lastApplied">,
  review: Review,
  skipUnreadable = false,
): PlannedRouter {
  const { running, base } = start;
  const empty = { device, start, lastApplied, review, steps: [], conflicts: [], skipped: [], handChanges: [] };
  if (review.diagnostics.some(isError)) return empty;
  const { desired, conflicts, skipped } = skipUnreadable
    ? skipConflicts(running, review)
    : { desired: review.desired, conflicts: findConflicts(running, review.desired, review.declared), skipped: [] };
  const handChanges = lastApplied ? handChangesIn(lastApplied, base.qos, desired) : [];
  return {
    ...empty,
    review: { ...review, desired },
    steps: plan(running.qos, desired),
    conflicts,
    skipped,
    handChanges,
  };
}
