import { isError } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";
import type { Start } from "../device/transaction/recovery.js";
import { type Plan, plan } from "../plan/plan.js";
import { skipConflicts } from "../plan/skip-unreadable.js";
import { type Conflict, findConflicts } from "../plan/unreadable.js";
import { reviewDevice } from "../review/review-policy.js";
import type { HandChange, LastApplied } from "../review/last-applied.js";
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
}

/** An interrupted run may have left nothing to do but the save. */
export const isPending = ({ steps, start }: PlannedRouter): boolean => steps.length > 0 || start.recovery !== undefined;

export function planRouter(
  device: DevicePolicy,
  start: Start,
  { prune, skipUnreadable }: Pick<ApplyOptions, "prune" | "skipUnreadable">,
): PlannedRouter {
  const { running, base } = start;
  const review = reviewDevice(device, base, prune);
  if (review.diagnostics.some(isError))
    return { device, start, review, steps: [], conflicts: [], skipped: [], handChanges: [] };
  const { desired, conflicts, skipped } = skipUnreadable
    ? skipConflicts(running, review)
    : { desired: review.desired, conflicts: findConflicts(running, review.desired, review.declared), skipped: [] };
  return {
    device,
    start,
    review: { ...review, desired },
    steps: plan(running.qos, desired),
    conflicts,
    skipped,
    handChanges: [],
  };
}
