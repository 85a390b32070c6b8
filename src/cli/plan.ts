import type { Diagnostic } from "../schema/diagnostics.js";
import { loadPolicy } from "../schema/load-policy.js";
import { type DevicePlan, type FleetOptions, isPending, withFleet } from "./fleet.js";
import { checkGuards, type GuardOptions } from "./guards.js";
import { type ExitCode, exitCodes, type Output } from "./output.js";
import { failureTexts, planAsJson, planAsText, plansAsMarkdown } from "./plan-views.js";

export interface PlanOptions extends FleetOptions, GuardOptions {
  readonly out?: string;
  readonly skipUnreachable?: boolean;
}

function driftOf({ device, steps }: DevicePlan): Diagnostic {
  const message = `The router differs from the policy. Applying it would: ${steps.map(({ summary }) => summary).join("; ") || "save"}.`;
  return { severity: "warning", code: "DRIFT", device: device.name, message, position: device.locate([]) };
}

/** `plan` and `drift` do the same work. The first shows the undo; the second tells by its exit code. */
export function showPlan(
  command: "plan" | "drift",
  path: string,
  options: PlanOptions,
  output: Output,
): Promise<ExitCode> {
  return withFleet(options, output, async (fleet) => {
    const check = command === "plan" ? (plan: DevicePlan) => checkGuards(plan, options, "warning") : undefined;
    const { plans, failures } = await fleet.survey(loadPolicy([path]), {
      check,
      skipsUnreachable: options.skipUnreachable,
    });
    output.text(plans.flatMap((plan) => planAsText(plan, command === "plan")));
    if (plans.length + failures.length > 1)
      output.text(failures.map(({ name, status }) => `${name}: ${failureTexts[status]}`));
    output.json({ devices: plans.map(planAsJson), failed: failures });
    output.markdown(() => plansAsMarkdown(plans, failures));

    const moved = command === "drift" ? plans.filter(isPending) : [];
    output.annotate(moved.map(driftOf));
    if (moved.length > 0) output.text([`Drift on ${moved.map(({ device }) => device.name).join(", ")}.`]);
    if (output.hasErrors || plans.length === 0) return exitCodes.failed;
    if (options.out !== undefined) {
      (await import("./saved-plan.js")).writePlanFile(options.out, plans, fleet, options.prune);
      output.progress(`The plan is in ${options.out}. Run it with "netiron apply --plan".`);
    }
    if (command === "drift" && moved.length === 0) output.text(["No drift."]);
    return moved.length > 0 ? exitCodes.drift : exitCodes.done;
  });
}
