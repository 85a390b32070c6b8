import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";
import type { RunningConfig } from "../config/running-config.js";
import type { Start } from "../device/transaction/recovery.js";
import { isSameObject } from "../model/object-kind.js";
import type { QosConfig } from "../model/qos-config.js";
import { type Plan, plan } from "../plan/plan.js";
import { skipConflicts } from "../plan/skip-unreadable.js";
import { type Conflict, findConflicts } from "../plan/unreadable.js";
import {
  afterApplying,
  type HandChange,
  handChangesIn,
  holdingsIn,
  type LastApplied,
  lastAppliedOf,
} from "../review/last-applied.js";
import { applyPatch, patchTowards } from "../review/patch.js";
import { reviewDevice } from "../review/review-policy.js";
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

/** Our objects that seem gone, each with a line that cannot be read and may be it, as after an upgrade of the router. */
function hiddenObjects(running: RunningConfig, ours: QosConfig): Map<string, string> {
  const unseen = ours.keys.filter((key) => !running.qos.objects.has(key));
  if (unseen.length === 0) return new Map();
  const conflicts = findConflicts(running, applyPatch(running, patchTowards(ours, unseen)));
  return new Map(conflicts.flatMap(({ keys, line }) => keys.map((key) => [key, line.text] as const)));
}

const staysHidden = (key: string, line: string): Diagnostic => ({
  severity: "warning",
  code: "UNREADABLE_OBJECT",
  message: `The ${key} is no longer in the policy. It is not removed, since the router prints it in a way that cannot be read: "${line}".`,
  hint: "Describe the line in a dialect, or remove it by hand.",
});

/** What an interrupted run has made is ours if it stays, as a leaving customer does after a move's first part. */
function withHalfMade(lastApplied: LastApplied, { base, recovery }: Start, held: QosConfig): LastApplied {
  const made = held
    .pick(recovery?.keys ?? [])
    .filter((object) => !isSameObject(base.qos.objects.get(object.key), object))
    .map((object) => ({ key: object.key, object, entry: lastApplied.entries.get(object.key) }));
  return made.length > 0 ? lastAppliedOf([...holdingsIn(lastApplied), ...made], held) : lastApplied;
}

/** Plans a router towards its policy. */
export function policyPlanner({ prune, skipUnreadable }: Pick<ApplyOptions, "prune" | "skipUnreadable">): Planner {
  return (device, start, lastApplied) => {
    const review = reviewDevice(device, start.base, prune, lastApplied?.qos.keys);
    const planned = planReview({ device, start, lastApplied }, review, skipUnreadable);
    if (!lastApplied) return planned;
    const skipped = new Set(planned.skipped);
    const declared = review.declared.filter(({ key }) => !skipped.has(key));
    const hidden = hiddenObjects(start.running, lastApplied.qos);
    const isDeclared = declaredIn(planned);
    const ceased = [...hidden].filter(([key]) => !isDeclared(key)).map(([key, line]) => staysHidden(key, line));
    return {
      ...planned,
      review: { ...planned.review, diagnostics: [...review.diagnostics, ...ceased] },
      ownsAfter: (held) =>
        afterApplying(withHalfMade(lastApplied, start, held), declared, held, new Set(hidden.keys())),
    };
  };
}
