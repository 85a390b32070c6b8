import { existsSync, statSync } from "node:fs";
import { checkDialect } from "../../../provider/config/dialect/dialect-file.js";
import { validatePolicy } from "../../../provider/review/review-policy.js";
import { validateRunningConfig } from "../../../provider/config/running-config.js";
import { statedHardware } from "../../../provider/review/stated-hardware.js";
import { type Diagnostic, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import type { Platform } from "../../../schema/hardware/catalogue.js";
import { isPolicyFileName, loadPolicy, type Policy } from "../../../schema/policy/load-policy.js";
import type { ExitCode, Output } from "../../output/output.js";
import { selectDevices, type Selection, type Sharding, shareOf } from "../../../provider/fleet/selection.js";
import { isInShard } from "../../../provider/fleet/shards/assignment.js";
import { startRecording } from "../../output/start-recording.js";
import { readConfigFile } from "../../../provider/config/config-file.js";
import { showFindings } from "./view.js";

export interface ValidateOptions extends Selection, Sharding {
  readonly platform?: Platform;
  readonly dialect?: string;
}

function checkPolicy(policy: Policy, { platform }: ValidateOptions): readonly Diagnostic[] {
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
    if (error instanceof NetironError) return [error.diagnostic, ...error.others];
    throw error;
  }
}

/** Each folder is a policy, the YAML files together are one, and any other file is a running configuration. */
export async function validate(paths: readonly string[], options: ValidateOptions, output: Output): Promise<ExitCode> {
  const recorder = await startRecording("validate", options, output);
  const folders = paths.filter((path) => existsSync(path) && statSync(path).isDirectory());
  const files = paths.filter((path) => !folders.includes(path));
  const policies = [...folders.map((folder) => [folder]), files.filter(isPolicyFileName)].filter(
    ({ length }) => length > 0,
  );
  const configurations = files.filter((file) => !isPolicyFileName(file));
  const checkShare = (policyPaths: readonly string[]): readonly Diagnostic[] => {
    const chosen = selectDevices(loadPolicy(policyPaths), options);
    recorder?.cover(chosen.devices);
    return checkPolicy(shareOf(chosen, options), options);
  };
  const diagnostics = [
    ...checkDialect(options.dialect),
    ...policies.flatMap((policy) => orFailure(() => checkShare(policy))),
    ...configurations
      .filter((file) => isInShard(file, options.shard))
      .flatMap((file) =>
        orFailure(() => validateRunningConfig(readConfigFile(file, { platform: options.platform }, options.dialect))),
      ),
  ];
  recorder?.cover([], configurations);
  recorder?.conclude();
  return showFindings(diagnostics, output);
}
