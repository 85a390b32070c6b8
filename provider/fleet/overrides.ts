import { NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import { deviceListOf } from "../../schema/values/device-lists.js";
import type { GuardOptions } from "./api/options.js";
import { selectDevices } from "./selection.js";

const flags = {
  allowMassRemoval: "--allow-mass-removal",
  allowInterruption: "--allow-interruption",
  allowRateCut: "--allow-rate-cut",
  overwriteHandChanges: "--overwrite-hand-changes",
  outsideWindow: "--outside-window",
} as const satisfies Partial<Record<keyof GuardOptions, string>>;

export type OverrideName = keyof typeof flags;

/** The flag, limited to this device. */
export const flagFor = (override: OverrideName, { name }: DevicePolicy): string =>
  `${flags[override]}=${deviceListOf(name)}`;

/** Throws for a name or glob that fits no device. It takes the whole policy, so that every shard judges alike. */
export function checkOverrides(whole: Policy, options: GuardOptions): void {
  for (const [name, flag] of Object.entries(flags)) {
    const devices = options[name as OverrideName];
    try {
      if (typeof devices === "object" && devices.length > 0) selectDevices(whole, { devices });
    } catch (error) {
      throw error instanceof NetironError
        ? new NetironError(error.code, `${flag}: ${error.message}`, error.hint)
        : error;
    }
  }
}
