import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import type { Failure } from "../../../provider/fleet/survey.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { failureTexts, planAsJson, planAsText, plansAsMarkdown, type ShownPlan } from "../../output/plan-views.js";

export interface PlanResults {
  readonly plans: readonly ShownPlan[];
  readonly failures: readonly Failure[];
}

function driftOf({ facts: { name, steps, position } }: ShownPlan): Diagnostic {
  const message = `The router differs from the policy. Applying it would: ${steps.map(({ summary }) => summary).join("; ") || "save"}.`;
  return { severity: "warning", code: "DRIFT", device: name, message, position };
}

/**
 * `plan` shows the undo; `drift` tells by its exit code. A run without a plan has failed, unless it `isPart` of one
 * whose other shards may have some.
 */
export function showResults(
  command: "plan" | "drift",
  { plans, failures }: PlanResults,
  output: Output,
  isPart = false,
): ExitCode {
  output.text(() => plans.flatMap((plan) => planAsText(plan, command === "plan")));
  if (plans.length + failures.length > 1)
    output.text(failures.map(({ name, status }) => `${name}: ${failureTexts[status]}`));
  output.json(() => ({ devices: plans.map(planAsJson), failed: failures }));
  output.markdown(() => plansAsMarkdown(plans, failures));

  const moved = command === "drift" ? plans.filter(({ facts }) => facts.isPending) : [];
  output.annotate(() => moved.map(driftOf));
  if (moved.length > 0) output.text([`Drift on ${moved.map(({ facts }) => facts.name).join(", ")}.`]);
  if (output.hasErrors || (plans.length === 0 && !isPart)) return exitCodes.failed;
  if (command === "drift" && moved.length === 0 && plans.length > 0)
    output.text([output.hasReported("UNREADABLE_OBJECT") ? "No drift in the lines that can be read." : "No drift."]);
  return moved.length > 0 ? exitCodes.drift : exitCodes.done;
}
