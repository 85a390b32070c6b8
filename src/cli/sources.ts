import { parseRunningConfig, type RunningConfig } from "../provider/plan/running-config.js";
import type { Hardware } from "../provider/features/router.js";
import { isError, NetironError, quote } from "../schema/diagnostics.js";
import type { DevicePolicy, Policy } from "../schema/load-policy.js";
import { didYouMean } from "../schema/suggest.js";
import { readText } from "../schema/text.js";

export function readConfigFile(file: string, hardware: Partial<Hardware>): RunningConfig {
  const config = parseRunningConfig(readText(file), { file, hardware });
  if (config.hardware.platform) return config;
  const hint = "Pass --platform mlx, xmr, ces or cer, or state the device's platform in the policy.";
  throw new NetironError("UNKNOWN_PLATFORM", "The configuration has no line that tells its platform.", hint, { file });
}

/** The policy with only the named devices, or whole if none is named. */
export function selectDevices(policy: Policy, names: readonly string[] | undefined): Policy {
  if (!names) return policy;
  const known = policy.devices.map(({ name }) => name);
  const unknown = names.find((name) => !known.includes(name));
  // A file that failed to load may be what holds the device, and its errors say more.
  if (unknown !== undefined && !policy.diagnostics.some(isError)) {
    const hint = didYouMean(unknown, known) ?? `It has ${known.slice(0, 20).join(", ") || "none"}.`;
    throw new NetironError("UNKNOWN_DEVICE", `The policy has no device ${quote(unknown)}.`, hint);
  }
  return { ...policy, devices: policy.devices.filter(({ name }) => names.includes(name)), unusedProfiles: [] };
}

export function requireDevices({ devices }: Policy): readonly DevicePolicy[] {
  if (devices.length > 0) return devices;
  throw new NetironError(
    "UNKNOWN_DEVICE",
    "The policy has no devices.",
    'Add one under "devices", or pass the whole folder.',
  );
}
