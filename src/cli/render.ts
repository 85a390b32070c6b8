import { renderConfig } from "../provider/plan/plan.js";
import { reviewDevice } from "../provider/plan/review-policy.js";
import { loadPolicy } from "../schema/load-policy.js";
import { type ExitCode, exitCodes, type Output } from "./output.js";
import { requireDevices, selectDevices } from "./sources.js";

export function render(path: string, options: { readonly device?: string[] }, output: Output): ExitCode {
  const policy = selectDevices(loadPolicy([path]), options.device);
  const reviews = policy.devices.map((device) => ({ name: device.name, ...reviewDevice(device) }));
  output.report([...policy.diagnostics, ...reviews.flatMap(({ diagnostics }) => diagnostics)]);
  if (output.hasErrors) return exitCodes.failed;

  requireDevices(policy);
  const devices = reviews.map(({ name, desired }) => ({ name, configuration: renderConfig(desired) }));
  // A device's name is free text, and must stay on its comment line.
  output.text(devices.flatMap(({ name, configuration }) => [`! ${name.replace(/[\s?]/g, " ")}`, ...configuration]));
  output.json({ devices });
  return exitCodes.done;
}
