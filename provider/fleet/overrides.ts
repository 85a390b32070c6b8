import { isError, NetironError, quote } from "../../schema/diagnostics/diagnostics.js";
import { didYouMean } from "../../schema/diagnostics/suggest.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import { firstFew } from "../../schema/values/collections.js";
import { deviceListOf } from "../../schema/values/device-lists.js";
import { nameMatcher } from "../../schema/values/name-matcher.js";
import type { GuardOptions } from "./api/options.js";

const MOST_LISTED = 20;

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
export function checkOverrides({ devices, allNames, diagnostics }: Policy, options: GuardOptions): void {
  // A file that failed to load may be what holds the device, and its errors say more.
  if (diagnostics.some(isError)) return;
  const names = allNames ?? devices.map(({ name }) => name);
  for (const [option, flag] of Object.entries(flags)) {
    const override = options[option as OverrideName];
    const stray =
      typeof override === "object" ? override.find((each) => !names.some(nameMatcher(each, names))) : undefined;
    if (stray === undefined) continue;
    const hint = didYouMean(stray, names) ?? `It has ${firstFew(names, MOST_LISTED) || "none"}.`;
    throw new NetironError("UNKNOWN_DEVICE", `${flag}: The policy has no device ${quote(stray)}.`, hint);
  }
}
