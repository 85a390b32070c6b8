import { countRemovals } from "../plan/guards.js";
import type { Call } from "./api/call.js";
import type { ApplyOptions } from "./api/options.js";
import { plainData } from "./api/plain-data.js";
import type { AppliedDevice, ApplyResult } from "./api/results.js";
import { factsOf, toDevicePlan } from "./plan-facts.js";
import { isPending, type PlannedRouter, saves } from "./planned-router.js";
import type { Survey } from "./survey.js";

/** What has become of a router that was begun. */
export interface Ending extends Pick<AppliedDevice, "status" | "remaining" | "journal" | "rolledBack"> {
  /** The objects of a second part that did not run. */
  readonly left?: readonly string[];
}

/** How far an `apply` has come. */
export interface Progress extends Survey, Pick<ApplyResult, "stoppedBy" | "run"> {
  readonly endings?: ReadonlyMap<PlannedRouter, Ending>;
}

function appliedDevice(planned: PlannedRouter, ending: Ending | undefined, options: ApplyOptions): AppliedDevice {
  const plan = toDevicePlan(factsOf(planned));
  const removals = countRemovals(planned.start.running.qos, planned.review.desired);
  const skipped = [...planned.skipped, ...(ending?.left ?? [])];
  const status: AppliedDevice["status"] = ending?.status ?? (isPending(planned) ? "skipped" : "unchanged");
  return plainData(
    {
      ...plan,
      status,
      saved: ending?.status === "applied" ? saves(planned, options) : undefined,
      remaining: ending?.remaining,
      journal: ending?.journal,
      skipped: skipped.length > 0 ? skipped : undefined,
      rolledBack: ending?.rolledBack,
    },
    { shown: plan.shown, intent: { removals, saves: saves(planned, options) } },
  );
}

export function applyResult(
  { plans, failed, endings, stoppedBy, run }: Progress,
  options: ApplyOptions,
  call: Call,
): ApplyResult {
  const devices = plans.map((planned) => appliedDevice(planned, endings?.get(planned), options));
  const matches = ({ status, skipped }: AppliedDevice): boolean =>
    (status === "applied" || status === "unchanged") && !skipped;
  const ok = !call.hasErrors && failed.length === 0 && devices.every(matches);
  return plainData({ ...call.result, ok, run, devices, failed }, { stoppedBy });
}
