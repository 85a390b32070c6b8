import { isSameObject } from "../../model/object-kind.js";
import type { Step } from "../../model/step.js";
import type { PlanStep } from "../api/results.js";
import type { PlannedRouter } from "../planned-router.js";

const handChanged = new WeakMap<PlannedRouter, ReadonlySet<string>>();

/** Why a step is in the plan. Without `state`, that cannot be told. */
export function causeOf(planned: PlannedRouter, { keys }: Step): PlanStep["cause"] {
  const { lastApplied, handChanges, review, start } = planned;
  if (!lastApplied || planned.isRollback) return undefined;
  const byHand = handChanged.get(planned) ?? new Set(handChanges.map(({ key }) => key));
  handChanged.set(planned, byHand);
  const drifted = keys.filter((key) => byHand.has(key));
  if (drifted.length === 0) return "policy";
  const isAsApplied = (key: string): boolean => {
    const [applied, wanted] = [lastApplied.qos.objects.get(key), review.desired.objects.get(key)];
    if (!applied || !wanted) return applied === wanted;
    return (
      isSameObject(applied, wanted) ||
      applied.kind.satisfies?.(applied.value, wanted.value, start.running.hardware) === true
    );
  };
  return drifted.every(isAsApplied) ? "drift" : "both";
}

/** The policy no longer has the name of what a step removes, so a reviewer gets it from the state. */
export function ceasedEntryOf({ lastApplied, review }: PlannedRouter, { keys }: Step): string | undefined {
  const removed = keys.filter((key) => !review.desired.objects.has(key));
  const [entry, other] = new Set(removed.map((key) => lastApplied?.entries.get(key)));
  return other === undefined && removed.length === keys.length ? entry : undefined;
}
