import { loadDialect } from "../../../provider/config/dialect/dialect-file.js";
import { renderConfig } from "../../../provider/plan/plan.js";
import { reviewDevice, withoutUsedElsewhere } from "../../../provider/review/review-policy.js";
import { loadPolicy } from "../../../schema/policy/load-policy.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import {
  requireDevices,
  selectDevices,
  type Selection,
  type Sharding,
  shareOf,
} from "../../../provider/fleet/selection.js";

export function render(path: string, selection: Selection & Sharding, output: Output): ExitCode {
  const chosen = selectDevices(loadPolicy([path]), selection);
  const policy = shareOf(chosen, selection);
  const reviews = policy.devices.map((device) => ({
    name: device.name,
    settings: device.settings,
    ...reviewDevice(device),
  }));
  const found = reviews.flatMap(({ diagnostics }) => diagnostics);
  output.report([...policy.diagnostics, ...withoutUsedElsewhere(found, policy.devices)]);
  if (output.hasErrors) return exitCodes.failed;

  requireDevices(chosen);
  const devices = reviews.map(({ name, settings, desired }) => ({
    name,
    configuration: renderConfig(desired, loadDialect(settings.dialect)),
  }));
  // A device's name is free text, and must stay on its comment line.
  output.text(devices.flatMap(({ name, configuration }) => [`! ${name.replace(/[\s?]/g, " ")}`, ...configuration]));
  output.json({ devices });
  return exitCodes.done;
}
