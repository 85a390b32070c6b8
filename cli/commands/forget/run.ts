import { forget, type ForgetOptions } from "../../../provider/engine.js";
import type { FlagsFor } from "../../flags/selection.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";

export async function runForget(
  path: string,
  { device, message }: FlagsFor<ForgetOptions>,
  output: Output,
): Promise<ExitCode> {
  const { devices } = await forget(path, { devices: device, message, onEvent: output.onEvent });
  output.json({ devices });
  output.text([`The state has forgotten ${devices.join(", ")}. No router was changed.`]);
  return exitCodes.done;
}
