import { existsSync, statSync } from "node:fs";
import { validatePolicy } from "../provider/plan/review-policy.js";
import { validateRunningConfig } from "../provider/plan/running-config.js";
import { statedHardware } from "../provider/plan/stated-hardware.js";
import { type Diagnostic, isError, NetironError } from "../schema/diagnostics.js";
import type { Platform } from "../schema/hardware.js";
import { isPolicyFileName, loadPolicy } from "../schema/load-policy.js";
import { count, type ExitCode, exitCodes, type Output } from "./output.js";
import { selectDevices, type Selection } from "./selection.js";
import { readConfigFile } from "./sources.js";

export interface ValidateOptions extends Selection {
  readonly platform?: Platform;
}

function checkPolicy(paths: readonly string[], { platform, ...selection }: ValidateOptions): readonly Diagnostic[] {
  const policy = selectDevices(loadPolicy(paths), selection);
  const devices = policy.devices.map((device) =>
    platform && !statedHardware(device.settings).platform
      ? { ...device, settings: { ...device.settings, platform } }
      : device,
  );
  const unchecked = devices
    .filter(({ settings }) => !statedHardware(settings).platform)
    .map(({ name, locate }): Diagnostic => ({
      severity: "info",
      code: "UNKNOWN_PLATFORM",
      message: "The device states no platform, so its hardware is checked only in a live run.",
      device: name,
      position: locate([]),
    }));
  return [...validatePolicy({ ...policy, devices }), ...unchecked];
}

function orFailure(check: () => readonly Diagnostic[]): readonly Diagnostic[] {
  try {
    return check();
  } catch (error) {
    if (error instanceof NetironError) return [error.diagnostic];
    throw error;
  }
}

/** Each folder is a policy, the YAML files together are one, and any other file is a running configuration. */
export function validate(paths: readonly string[], options: ValidateOptions, output: Output): ExitCode {
  const folders = paths.filter((path) => existsSync(path) && statSync(path).isDirectory());
  const files = paths.filter((path) => !folders.includes(path));
  const policies = [...folders.map((folder) => [folder]), files.filter(isPolicyFileName)].filter(
    ({ length }) => length > 0,
  );
  const diagnostics = [
    ...policies.flatMap((policy) => orFailure(() => checkPolicy(policy, options))),
    ...files
      .filter((file) => !isPolicyFileName(file))
      .flatMap((file) => orFailure(() => validateRunningConfig(readConfigFile(file, { platform: options.platform })))),
  ];

  output.report(diagnostics, process.stdout);
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  output.text([`${count(diagnostics.filter(isError).length, "error")}, ${count(warnings.length, "warning")}.`]);
  return output.hasErrors ? exitCodes.failed : exitCodes.done;
}
