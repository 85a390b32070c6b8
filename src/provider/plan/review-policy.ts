import type { Declaration } from "../../schema/declaration.js";
import { type Diagnostic, distinct, isError } from "../../schema/diagnostics.js";
import type { DevicePolicy, Policy } from "../../schema/load-policy.js";
import { QosConfig } from "../features/qos-config.js";
import type { Hardware, RouterState } from "../features/router.js";
import { checkDeclaration, compile } from "./compile.js";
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
  const ofDevice = [...checkSettings(device), ...checkHardware(device, target.hardware)];
  return { ...result, diagnostics: onDevice(device.name, [...ofDevice, ...result.diagnostics]) };
}

/** Whether a policy has errors on whichever router. It runs no rules, since a review against the router follows. */
export function isMalformed({ devices, diagnostics }: Policy): boolean {
  const hasErrors = (declaration: Declaration, hardware: Hardware): boolean => {
    const checked = checkDeclaration(declaration);
    return checked.diagnostics.some(isError) || compile(checked, hardware).diagnostics.some(isError);
  };
  return (
    diagnostics.some(isError) ||
    devices.some((device) => {
      const hardware = statedHardware(device.settings);
      return checkSettings(device).some(isError) || device.declarations.some((each) => hasErrors(each, hardware));
    })
  );
}

/** Everything that can be said of a policy without a router. */
export function validatePolicy({ devices, unusedProfiles, diagnostics }: Policy): Diagnostic[] {
  const ofDevices = devices.flatMap((device) => reviewDevice(device).diagnostics);
  // A profile may count on another for its policy maps.
  const ofProfiles = unusedProfiles
    .flatMap((declarations) => review(blankRouter(), { declarations }).diagnostics)
    .filter(({ code }) => code !== "UNDEFINED_REFERENCE");
  return distinct([...diagnostics, ...ofDevices, ...ofProfiles]);
}
