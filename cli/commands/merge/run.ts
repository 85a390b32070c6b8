import { internal } from "../../../provider/engine.js";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { driftMetrics, NOTHING_COMPARED } from "../drift/metrics.js";
import { showDrift } from "../drift/view.js";
import { showPlans } from "../plan/view.js";
import { showFindings } from "../validate/view.js";

/** Prints what the run would have without shards. */
export async function runMerge(paths: readonly string[], output: Output): Promise<ExitCode> {
  const mergeShards = await internal.mergeShards();
  const merged = mergeShards(paths);
  if (output.format === "prometheus" && (merged.command ?? "drift") !== "drift") {
    const message = `--format prometheus is for the shards of "drift", and these are of "${String(merged.command)}".`;
    throw new NetironError("INVALID_VALUE", message, 'Write them with "netiron drift --format shard".');
  }
  if (merged.command === undefined || merged.isAborted) output.metrics(() => driftMetrics(NOTHING_COMPARED));
  if (merged.command === undefined) {
    output.report(merged.diagnostics);
    output.markdown(() => ["**The shards could not be merged, so this says nothing of what would change.**"]);
    return exitCodes.failed;
  }

  output.speakFor(merged.command);
  if (merged.command === "validate") return showFindings(merged, output);
  output.tellsItself("RATE_ROUNDED");
  output.report(merged.diagnostics);
  if (merged.isAborted) return exitCodes.failed;
  if (merged.command === "drift") return showDrift(merged, output);
  showPlans(merged, output, { showsUndo: true });
  return merged.ok ? exitCodes.done : exitCodes.failed;
}
