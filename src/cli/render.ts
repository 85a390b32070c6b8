import { renderConfig } from "../provider/plan/plan.js";
import { reviewDevice, validatePolicy } from "../provider/plan/review-policy.js";
import { loadPolicy } from "../schema/load-policy.js";
import { type ExitCode, exitCodes, type Output } from "./output.js";
import { requireDevices, selectDevices } from "./sources.js";

export function render(path: string, options: { readonly device?: string[] }, output: Output): ExitCode {
  const policy = { ...selectDevices(loadPolicy([path]), options.device), unusedProfiles: [] };
  output.report(validatePolicy(policy).diagnostics);
  if (output.hasErrors) return exitCodes.failed;

  const devices = requireDevices(policy).map((device) => ({
    name: device.name,
    configuration: renderConfig(reviewDevice(device).desired),
  }));
  // A device's name is free text, and must stay on its comment line.
  output.text(devices.flatMap(({ name, configuration }) => [`! ${name.replace(/[\s?]/g, " ")}`, ...configuration]));
  output.json({ devices });
  return exitCodes.done;
}
