import { pull, type PullOptions } from "../../../provider/engine.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { pullText } from "./view.js";

export async function runPull(path: string, flags: FlagsFor<PullOptions>, output: Output): Promise<ExitCode> {
  output.tellsItself("RATE_ROUNDED");
  const result = await pull(path, { ...selectionFrom(flags), onEvent: output.onEvent });
  const { ok, diagnostics, ...fields } = result;
  output.json(fields);
  output.text(() => pullText(result, flags));
  if (!ok) return exitCodes.failed;
  return result.devices.some(({ left }) => left.length > 0) ? exitCodes.drift : exitCodes.done;
}
