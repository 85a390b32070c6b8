import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { loadPolicy } from "../../../schema/policy/load-policy.js";
import { type DevicePlan, type FleetOptions, withFleet } from "../../../provider/fleet/survey.js";
import { checkGuards, type GuardOptions } from "../../../provider/fleet/guards.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { showResults } from "./view.js";
import { selectDevices } from "../../../provider/fleet/selection.js";
import { startRecording } from "../../output/start-recording.js";
import { checkUnreadable } from "../../../provider/fleet/unreadable.js";

export interface PlanOptions extends FleetOptions, GuardOptions {
  readonly out?: string;
  readonly skipUnreachable?: boolean;
}

/** `plan` and `drift` do the same work. */
export function showPlan(
  command: "plan" | "drift",
  path: string,
  options: PlanOptions,
  output: Output,
): Promise<ExitCode> {
  return withFleet(options, output, async (fleet) => {
    const recorder = await startRecording(command, options, output);
    const policy = loadPolicy([path]);
    const check = (plan: DevicePlan): Diagnostic[] => [
      ...checkUnreadable(plan, "warning"),
      ...(command === "plan" ? checkGuards(plan, options, "warning") : []),
    ];
    const survey = await fleet.survey(policy, { check, skipsUnreachable: options.skipUnreachable });
    recorder?.cover(selectDevices(policy, options).devices);
    recorder?.conclude(survey);

    const exitCode = showResults(command, survey, output, options.shard !== undefined);
    if (exitCode === exitCodes.done && options.out !== undefined) {
      (await import("../../../provider/fleet/reviewed-plan.js")).writePlanFile(
        options.out,
        survey.plans,
        fleet,
        options,
      );
      output.progress(`The plan is in ${options.out}. Run it with "netiron apply --plan".`);
    }
    return exitCode;
  });
}
