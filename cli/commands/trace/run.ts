import { type AnalysisOptions, type PacketSpec, trace } from "../../../provider/engine.js";
import type { AssumptionFlags } from "../../flags/analysis-input.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { assumptionsFrom, specFrom } from "../../flags/typed-specs.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { traceAsText } from "./view.js";

export type TraceFlags = FlagsFor<Omit<AnalysisOptions, "onEvent">> &
  AssumptionFlags &
  Partial<Record<keyof PacketSpec, string | boolean>>;

export async function runTrace(path: string, flags: TraceFlags, output: Output): Promise<ExitCode> {
  const { device, label, platform, running, live, withPolicy, target, concurrency, portSpeed, weights, ...rest } =
    flags;
  const { acceptNewHostKey, legacyAlgorithms, jumpHost, log, dialect, ...words } = rest;
  const result = await trace(path, specFrom("PacketSpec", words), {
    ...selectionFrom({ device, label, platform, running, live, withPolicy, target, concurrency }),
    ...{ acceptNewHostKey, legacyAlgorithms, jumpHost, log, dialect },
    ...assumptionsFrom({ portSpeed, weights }),
    onEvent: output.onEvent,
  });
  const { ok, diagnostics, ...fields } = result;
  output.text(traceAsText(result));
  output.json(fields);
  return exitCodes.done;
}
