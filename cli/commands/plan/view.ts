import type { PlanResult } from "../../../provider/engine.js";
import type { Output } from "../../output/output.js";
import { plansAsMarkdown } from "../../output/plan-markdown.js";
import { failureText, plansAsText } from "../../output/plan-text.js";

export function showPlans(
  { ok, devices, failed }: PlanResult,
  output: Output,
  { showsUndo }: { showsUndo: boolean },
): void {
  const total = devices.length + failed.length;
  if (ok && total === 0) output.progress("This shard has no devices.");
  output.text(() => plansAsText(devices, { verbosity: output.verbosity, showsUndo }));
  if (total > 1) output.text(failed.map((each) => `${each.name}: ${failureText(each)}`));
  output.json({ devices, failed });
  output.markdown(() => plansAsMarkdown(devices, failed, output.verbosity));
}
