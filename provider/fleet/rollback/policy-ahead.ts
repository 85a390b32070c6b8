import { isError } from "../../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../../schema/policy/load-policy.js";
import { keysOf, plan } from "../../plan/plan.js";
import { reviewDevice } from "../../review/review-policy.js";
import type { Planner } from "../planned-router.js";
import { withDiagnostics } from "./restoring.js";

/** Adds a warning where the next apply of `devices` would bring back what the rollback takes away. */
export function warningOfPolicy(planner: Planner, devices: readonly DevicePolicy[]): Planner {
  const byName = new Map(devices.map((device) => [device.name, device]));
  return (stripped, start, lastApplied) => {
    const planned = planner(stripped, start, lastApplied);
    const { review, steps, ownsAfter } = planned;
    const device = byName.get(stripped.name);
    if (!device || review.diagnostics.some(isError)) return planned;
    const next = reviewDevice(
      device,
      { ...start.running, qos: review.desired },
      false,
      ownsAfter?.(review.desired).qos.keys,
    );
    const takenBack = new Set(keysOf(steps));
    if (!keysOf(plan(review.desired, next.desired)).some((key) => takenBack.has(key))) return planned;
    const message = "The policy still asks for the new state, so the next apply would bring it back.";
    const hint = "Revert or correct that change in the policy before the next merge.";
    return withDiagnostics(planned, [
      ...review.diagnostics,
      { severity: "warning", code: "POLICY_AHEAD", message, hint, device: device.name },
    ]);
  };
}
