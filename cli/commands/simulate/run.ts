import { simulate, type SimulateOptions } from "../../../provider/engine.js";
import type { AssumptionFlags } from "../../flags/analysis-input.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { assumptionsFrom } from "../../flags/typed-specs.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { basisLines } from "../trace/basis.js";
import { parseOffer } from "./offers.js";
import { simulationAsText } from "./view.js";

export type SimulateFlags = FlagsFor<Omit<SimulateOptions, keyof AssumptionFlags>> &
  AssumptionFlags & { readonly offer?: readonly string[] };

export async function runSimulate(path: string, flags: SimulateFlags, output: Output): Promise<ExitCode> {
  const { offer = [], portSpeed, weights, ...options } = selectionFrom(flags);
  const assumptions = assumptionsFrom({ portSpeed, weights });
  const result = await simulate(path, offer.map(parseOffer), { ...options, ...assumptions, onEvent: output.onEvent });
  const { ok, diagnostics, ...fields } = result;
  output.text([...basisLines(result.device, result.live), ...simulationAsText(result)]);
  output.json(fields);
  return exitCodes.done;
}
