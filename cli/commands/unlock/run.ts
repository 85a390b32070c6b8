import { unlock, type UnlockOptions } from "../../../provider/engine.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";

export async function runUnlock(path: string, flags: UnlockOptions, output: Output): Promise<ExitCode> {
  const { devices } = await unlock(path, { ...flags, onEvent: output.onEvent });
  const done = `Unlocked ${devices.join(", ")}. The next apply finishes or takes back what that run left.`;
  output.json({ devices });
  output.text([devices.length > 0 ? done : "No router is locked."]);
  return exitCodes.done;
}
