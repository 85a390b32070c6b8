import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { isSameObject } from "../../model/object-kind.js";
import type { QosConfig } from "../../model/qos-config.js";
import { type Holding, holdingsIn, type LastApplied, lastAppliedOf } from "../../review/last-applied.js";
import type { PlannedRouter } from "../planned-router.js";

/** `keys` are ours as `holdings` say, once the router has them as the plan wants. */
export function restoring(
  planned: PlannedRouter,
  keys: readonly string[],
  holdings: readonly Holding[],
): PlannedRouter {
  const { lastApplied, review, skipped } = planned;
  const ownsAfter = (before: LastApplied, held: QosConfig): LastApplied => {
    const isBack = (key: string): boolean => isSameObject(held.objects.get(key), review.desired.objects.get(key));
    const back = new Set(keys.filter((key) => isBack(key) && !skipped.includes(key)));
    const others = holdingsIn(before, (key) => !back.has(key));
    return lastAppliedOf([...others, ...holdings.filter(({ key }) => back.has(key))], held);
  };
  return { ...planned, isRollback: true, ownsAfter: lastApplied && ((held) => ownsAfter(lastApplied, held)) };
}

export const withDiagnostics = (planned: PlannedRouter, diagnostics: readonly Diagnostic[]): PlannedRouter => ({
  ...planned,
  review: { ...planned.review, diagnostics },
});
