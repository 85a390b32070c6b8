import { drift, type DriftOptions } from "../../../provider/engine.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import type { ExitCode, Output } from "../../output/output.js";
import { driftMetrics, NOTHING_COMPARED } from "./metrics.js";
import { showDrift } from "./view.js";

export async function runDrift(path: string, flags: FlagsFor<DriftOptions>, output: Output): Promise<ExitCode> {
  const { onEvent, onShardResult } = output;
  output.tellsItself("RATE_ROUNDED");
  const result = await drift(path, { ...selectionFrom(flags), onEvent, onShardResult }).catch((error: unknown) => {
    output.metrics(() => driftMetrics(NOTHING_COMPARED));
    throw error;
  });
  return showDrift(result, output);
}
