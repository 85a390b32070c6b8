import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { groupBy } from "../../../schema/values/collections.js";
import { circuitOf } from "../../features/services/index.js";
import { keysOf } from "../../plan/plan.js";
import type { PlannedRouter } from "../planned-router.js";

/** A service gets a new tariff, and the router keeps a limit of the old one, since nothing says that it is ours. */
export function strayLimits({ start, review, steps, isRollback, lastApplied }: PlannedRouter): Diagnostic[] {
  if (isRollback || steps.length === 0) return [];
  const strays = groupBy(start.running.qos.pick(review.unmanaged), circuitOf);
  if (strays.size === 0) return [];
  const touched = new Set(keysOf(steps));
  const changed = review.declared.filter(({ key, origin }) => origin?.service && touched.has(key));
  const hint = lastApplied
    ? "netiron did not apply it. Ask its owner, and remove it by hand."
    : "Remove it by hand. With a state, netiron removes what a tariff no longer has.";
  return [...groupBy(changed, circuitOf)].flatMap(([circuit, [object]]) =>
    (strays.get(circuit) ?? []).map(({ key }): Diagnostic => ({
      severity: "warning",
      code: "NOT_OURS",
      message: `The ${key} is not in the service's tariff. It stays, and goes on limiting the service.`,
      hint,
      subject: object?.origin?.subject,
      position: object?.origin?.locate(),
    })),
  );
}
