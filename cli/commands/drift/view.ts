import type { DevicePlan, PlanResult } from "../../../provider/engine.js";
import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { showPlans } from "../plan/view.js";
import { driftMetrics } from "./metrics.js";

function driftOf({ name, steps, shown: { position } }: DevicePlan): Diagnostic {
  const message = `The router differs from the policy. Applying it would: ${steps.map(({ summary }) => summary).join("; ") || "save"}.`;
  return { severity: "warning", code: "DRIFT", device: name, message, position };
}

export function showDrift(result: PlanResult, output: Output): ExitCode {
  const { ok, devices, diagnostics } = result;
  const drifted = devices.filter(({ shown }) => shown.isPending);
  showPlans(result, output, { showsUndo: false });
  output.metrics(() => driftMetrics(result));
  output.annotate(() => drifted.map(driftOf));
  if (drifted.length > 0) output.text([`Drift on ${drifted.map(({ name }) => name).join(", ")}.`]);
  if (!ok) return exitCodes.failed;
  if (drifted.length > 0) return exitCodes.drift;

  const hasUnreadable = diagnostics.some(({ code }) => code === "UNREADABLE_OBJECT");
  if (devices.length > 0) output.text([hasUnreadable ? "No drift in the lines that can be read." : "No drift."]);
  return exitCodes.done;
}
