import { plan, type PlanOptions } from "../../../provider/engine.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { tuneForShortRun } from "../../short-run.js";
import { showPlans } from "./view.js";

export async function runPlan(path: string, flags: FlagsFor<PlanOptions>, output: Output): Promise<ExitCode> {
  const { onEvent, onShardResult } = output;
  tuneForShortRun();
  output.tellsItself("RATE_ROUNDED");
  const result = await plan(path, { ...selectionFrom(flags), onEvent, onShardResult });
  showPlans(result, output, { showsUndo: true });
  if (!result.ok) return exitCodes.failed;
  if (flags.out !== undefined)
    output.progress(`The plan is in ${flags.out}. Run it with "netiron apply ${path} --plan ${flags.out}".`);
  return exitCodes.done;
}
