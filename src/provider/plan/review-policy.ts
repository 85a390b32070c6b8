import { type Diagnostic, distinct, isError } from "../../schema/diagnostics.js";
import type { DevicePolicy, Policy } from "../../schema/load-policy.js";
import { QosConfig } from "../features/qos-config.js";
import type { Hardware, RouterState } from "../features/router.js";
import { type Review, review } from "./review.js";
import { checkHardware, checkSettings, statedHardware } from "./stated-hardware.js";

export function blankRouter(hardware: Hardware = { lags: [] }): RouterState {
  return { hardware, qos: QosConfig.empty };
}

export function onDevice(device: string, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.map((diagnostic) => ({ ...diagnostic, device }));
}

/** Without a router, the review is against an empty one of the stated hardware. */
export function reviewDevice(device: DevicePolicy, router?: RouterState, prune = false): Review {
  const target = router ?? blankRouter(statedHardware(device.settings));
  const result = review(target, { declarations: device.declarations, prune: prune || device.prune });
  const ofSettings = checkSettings(device);
  const diagnostics = onDevice(device.name, [
    ...ofSettings,
    ...checkHardware(device, target.hardware),
    ...result.diagnostics,
  ]);
  return { ...result, diagnostics, isMalformed: result.isMalformed || ofSettings.some(isError) };
}

/** Everything that can be said of a policy without a router. */
export function validatePolicy({
  devices,
  unusedProfiles,
  diagnostics,
}: Policy): Pick<Review, "diagnostics" | "isMalformed"> {
  const reviews = devices.map((device) => reviewDevice(device));
  // A profile may count on another for its policy maps.
  const ofProfiles = unusedProfiles
    .flatMap((declarations) => review(blankRouter(), { declarations }).diagnostics)
    .filter(({ code }) => code !== "UNDEFINED_REFERENCE");
  return {
    diagnostics: distinct([...diagnostics, ...reviews.flatMap((each) => each.diagnostics), ...ofProfiles]),
    isMalformed: diagnostics.some(isError) || reviews.some(({ isMalformed }) => isMalformed),
  };
}
