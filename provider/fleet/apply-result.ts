import type { Outcome } from "../device/transaction/outcome.js";
import { countRemovals } from "../plan/guards.js";
import type { Call } from "./api/call.js";
import type { ApplyOptions } from "./api/options.js";
import { plainData } from "./api/plain-data.js";
import type { AppliedDevice, ApplyResult } from "./api/results.js";
import { factsOf, toDevicePlan } from "./plan-facts.js";
import { isPending, type PlannedRouter } from "./planned-router.js";
import type { Survey } from "./survey.js";

/** How far an `apply` has come. A router without an outcome was not begun. */
export interface Progress extends Survey, Pick<ApplyResult, "stoppedBy"> {
  readonly outcomes?: ReadonlyMap<PlannedRouter, Outcome>;
}

export const saves = ({ device }: PlannedRouter, { save = true }: ApplyOptions): boolean =>
  save && device.settings.save !== false;

function appliedDevice(planned: PlannedRouter, outcome: Outcome | undefined, options: ApplyOptions): AppliedDevice {
  const plan = toDevicePlan(factsOf(planned));
  const removals = countRemovals(planned.start.running.qos, planned.review.desired);
  const attention = outcome?.status === "attention" ? outcome : undefined;
  const status: AppliedDevice["status"] = outcome?.status ?? (isPending(planned) ? "skipped" : "unchanged");
  return plainData(
    {
      ...plan,
      status,
      saved: outcome?.status === "applied" ? saves(planned, options) : undefined,
      remaining: attention?.remaining,
      journal: attention?.journal,
      skipped: planned.skipped.length > 0 ? planned.skipped : undefined,
    },
    { shown: plan.shown, intent: { removals, saves: saves(planned, options) } },
  );
}

export function applyResult(
  { plans, failed, outcomes, stoppedBy }: Progress,
  options: ApplyOptions,
  call: Call,
): ApplyResult {
  const devices = plans.map((planned) => appliedDevice(planned, outcomes?.get(planned), options));
  const matches = ({ status, skipped }: AppliedDevice): boolean =>
    (status === "applied" || status === "unchanged") && !skipped;
  const ok = !call.hasErrors && failed.length === 0 && devices.every(matches);
  return plainData({ ...call.result, ok, devices, failed }, { stoppedBy });
}
