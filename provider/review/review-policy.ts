import { describeDeclaration } from "../../schema/resources/declaration.js";
import { type Diagnostic, distinct, isError, placeOf } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import { checkDialect } from "../config/dialect/dialect-file.js";
import { groupBy } from "../model/collections.js";
import { QosConfig } from "../model/qos-config.js";
import type { Hardware } from "../model/hardware.js";
import type { RouterState } from "../model/router.js";
import { checkDeclaration, compile } from "./compile.js";
import { type Review, review } from "./review.js";
import { checkHardware, checkSettings, statedHardware } from "./stated-hardware.js";

export function blankRouter(hardware: Hardware = { lags: [] }): RouterState {
  return { hardware, qos: QosConfig.empty };
}

/** What only the router, or the rest of its declarations, can settle. */
export function needsRouter({ code }: Diagnostic): boolean {
  return code === "UNDEFINED_REFERENCE" || code === "UNKNOWN_LAG";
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
  const isSound = ({ settings, declarations }: DevicePolicy): boolean => {
    const [hardware, budget] = [statedHardware(settings), { spent: 0 }];
    return declarations.map(checkDeclaration).every((checked) => {
      const found = [...checked.diagnostics, ...compile(checked, hardware, 0, budget).diagnostics];
      return !found.some((each) => isError(each) && !needsRouter(each));
    });
  };
  return diagnostics.some(isError) || devices.some((device) => checkSettings(device).some(isError) || !isSound(device));
}

/** A profile is a library: what one of its devices uses is not unused on the others. */
export function withoutUsedElsewhere(
  diagnostics: readonly Diagnostic[],
  devices: readonly DevicePolicy[],
): Diagnostic[] {
  const unused = groupBy(diagnostics, ({ code, position }) => (code === "UNUSED" ? placeOf(position) : undefined));
  const subjects = new Set([...unused.values()].flat().map(({ subject }) => subject));
  const suspects = devices.flatMap(({ declarations }) =>
    declarations.filter((each) => subjects.has(describeDeclaration(each))),
  );
  const holders = groupBy(suspects, ({ locate }) => placeOf(locate?.([])));
  const isUsed = (place: string): boolean => (holders.get(place)?.length ?? 0) > (unused.get(place)?.length ?? 0);
  return diagnostics.filter(({ code, position }) => code !== "UNUSED" || !isUsed(placeOf(position)));
}

/** A device that states no LAG leaves them to a live run. */
function validateDevice(device: DevicePolicy): readonly Diagnostic[] {
  const { diagnostics } = reviewDevice(device);
  if (device.settings.lags) return diagnostics;
  return diagnostics.map((found) => (found.code === "UNKNOWN_LAG" ? { ...found, severity: "warning" } : found));
}

/** Everything that can be said of a policy without a router. */
export function validatePolicy({ devices, unusedProfiles, dialectFiles = [], diagnostics }: Policy): Diagnostic[] {
  const ofDevices = withoutUsedElsewhere(devices.flatMap(validateDevice), devices);
  // A profile may count on another for its policy maps and its rate profiles.
  const ofProfiles = unusedProfiles
    .flatMap((declarations) => review(blankRouter(), { declarations }).diagnostics)
    .filter((found) => !needsRouter(found) && !["UNUSED", "UNKNOWN_RATE_PROFILE"].includes(found.code));
  return distinct([...diagnostics, ...ofDevices, ...ofProfiles, ...dialectFiles.flatMap(checkDialect)]);
}
