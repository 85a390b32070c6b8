import { type Diagnostic, isError, NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { type DevicePolicy, isPolicyFileName, type Policy } from "../../../schema/policy/load-policy.js";
import { hasSoldLimits } from "../../analysis/sold/limits.js";
import { checkSoldRates } from "../../analysis/sold/oversold.js";
import { isFolder, readConfigFile } from "../../config/config-file.js";
import { checkDialect } from "../../config/dialect/dialect-file.js";
import { validateRunningConfig } from "../../config/running-config.js";
import { onDevice, reviewDevice, validatePolicy } from "../../review/review-policy.js";
import { withoutSilencedByDevice } from "../../review/silence.js";
import { statedHardware } from "../../review/stated-hardware.js";
import { withPlatform } from "../analysis-input.js";
import { selectionOptions, shardOptions } from "../api/check-options.js";
import type { ValidateOptions } from "../api/options.js";
import { pathsOf, policyFrom } from "../api/policy-source.js";
import type { PolicySource, Result } from "../api/results.js";
import { selectDevices, shareOf } from "../selection.js";
import { isInShard } from "../shards/assignment.js";
import { runRecordedCall } from "../shards/recorded-call.js";

const validateOptions = [...selectionOptions, ...shardOptions, "platform", "dialect"] as const;

/** Without a router nothing is known to get worse, so a port that is over its limit is only a warning. */
function checkLimits(device: DevicePolicy): Diagnostic[] {
  if (!hasSoldLimits(device)) return [];
  const router = { hardware: statedHardware(device.settings), qos: reviewDevice(device).desired };
  return withoutSilencedByDevice(onDevice(device.name, checkSoldRates(device, router)), [device]);
}

function checkPolicy(policy: Policy, { platform }: ValidateOptions): readonly Diagnostic[] {
  const devices = policy.devices.map((device) => withPlatform(device, platform));
  const unchecked = devices
    .filter(({ settings }) => !statedHardware(settings).platform)
    .map(({ name, locate }): Diagnostic => ({
      severity: "info",
      code: "UNKNOWN_PLATFORM",
      message: "The device states no platform, so its hardware is checked only in a live run.",
      device: name,
      position: locate([]),
    }));
  const found = validatePolicy({ ...policy, devices });
  return [...found, ...unchecked, ...(found.some(isError) ? [] : devices.flatMap(checkLimits))];
}

/** One file that cannot be read does not hide the mistakes in the others. */
function orFailure(check: () => readonly Diagnostic[]): readonly Diagnostic[] {
  try {
    return check();
  } catch (error) {
    if (error instanceof NetironError) return [error.diagnostic, ...error.others];
    throw error;
  }
}

/** Each folder is a policy, the YAML files together are one, and any other file is a running configuration. */
function sortOut(source: PolicySource): { policies: PolicySource[]; configurations: string[] } {
  const paths = pathsOf(source);
  if (!paths) return { policies: [source], configurations: [] };
  const files = paths.filter((path) => !isFolder(path));
  const yamlFiles = files.filter(isPolicyFileName);
  return {
    policies: [...paths.filter(isFolder), ...(yamlFiles.length > 0 ? [yamlFiles] : [])],
    configurations: files.filter((file) => !isPolicyFileName(file)),
  };
}

export function validate(source: PolicySource, options: ValidateOptions): Promise<Result> {
  return runRecordedCall("validate", options, validateOptions, (call, recorder) => {
    const { platform, dialect, shard } = options;
    const { policies, configurations } = sortOut(source);
    const checkShare = (policy: PolicySource): readonly Diagnostic[] => {
      const chosen = selectDevices(policyFrom(policy), options);
      recorder?.cover(chosen.devices);
      return checkPolicy(shareOf(chosen, options), options);
    };
    call.report([
      ...checkDialect(dialect),
      ...policies.flatMap((policy) => orFailure(() => checkShare(policy))),
      ...configurations
        .filter((file) => isInShard(file, shard))
        .flatMap((file) => orFailure(() => validateRunningConfig(readConfigFile(file, { platform }, dialect)))),
    ]);
    recorder?.cover([], configurations);
    recorder?.conclude();
    return call.result;
  });
}
