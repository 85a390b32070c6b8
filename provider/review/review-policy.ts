import { describeDeclaration } from "../../schema/resources/declaration.js";
import { type Diagnostic, distinct, isError, placeOf } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import { checkDialect } from "../config/dialect/dialect-file.js";
import { groupBy } from "../../schema/values/collections.js";
import { QosConfig } from "../model/qos-config.js";
import type { Hardware } from "../model/hardware.js";
import type { RouterState } from "../model/router.js";
import { checkDeclaration, compile } from "./compile.js";
import { type Intent, type Review, review } from "./review.js";
import { withoutSilenced, withoutSilencedByDevice } from "./silence.js";
import { checkHardware, checkSettings, statedHardware } from "./stated-hardware.js";

export function blankRouter(hardware: Hardware = { lags: [] }): RouterState {
  return { hardware, qos: QosConfig.empty };
}

/** Whether the diagnostic may disappear once the router, or its other declarations, are known. */
export function needsRouter({ code }: Diagnostic): boolean {
  return code === "UNDEFINED_REFERENCE" || code === "UNKNOWN_LAG";
}

export function onDevice(device: string, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.map((diagnostic) => ({ ...diagnostic, device }));
}

/** Without a router, the review is against an empty one of the stated hardware. */
export function reviewDevice(
  device: DevicePolicy,
  router?: RouterState,
  prune = false,
  recorded?: Intent["recorded"],
): Review {
  const target = router ?? blankRouter(statedHardware(device.settings));
  const result = review(target, { declarations: device.declarations, prune: prune || device.prune, recorded });
  const ofDevice = [...checkSettings(device), ...checkHardware(device, target.hardware)];
  return { ...result, diagnostics: onDevice(device.name, [...ofDevice, ...result.diagnostics]) };
}

/** Whether the policy has errors that no router could cure. The rules are left to the review that follows. */
export function isMalformed({ devices, diagnostics }: Policy): boolean {
  const isSound = ({ settings, declarations }: DevicePolicy): boolean => {
    const [hardware, budget] = [statedHardware(settings), { spent: 0 }];
    return declarations.every((declaration) => {
      const checked = checkDeclaration(declaration);
      const found = [...checked.diagnostics, ...compile(checked, hardware, 0, budget).diagnostics];
      return !found.some((each) => isError(each) && !needsRouter(each));
    });
  };
  return diagnostics.some(isError) || devices.some((device) => checkSettings(device).some(isError) || !isSound(device));
}

/** Drops the UNUSED warnings about an object of a shared profile if at least one device uses it. */
export function withoutUsedElsewhere(
  diagnostics: readonly Diagnostic[],
  devices: readonly DevicePolicy[],
): Diagnostic[] {
  const unused = groupBy(diagnostics, ({ code, position }) => (code === "UNUSED" ? placeOf(position) : undefined));
  if (unused.size === 0) return [...diagnostics];
  const subjects = new Set([...unused.values()].flat().map(({ subject }) => subject));
  const suspects = devices.flatMap(({ declarations }) =>
    declarations.filter((each) => subjects.has(describeDeclaration(each))),
  );
  const holders = groupBy(suspects, ({ locate }) => placeOf(locate?.([])));
  const isUsed = (place: string): boolean => (holders.get(place)?.length ?? 0) > (unused.get(place)?.length ?? 0);
  return diagnostics.filter(({ code, position }) => code !== "UNUSED" || !isUsed(placeOf(position)));
}

/** If the device states no LAGs, an unknown LAG is only a warning, since the router may have it. */
function validateDevice(device: DevicePolicy): readonly Diagnostic[] {
  const { diagnostics } = reviewDevice(device);
  if (device.settings.lags) return diagnostics;
  const softened = diagnostics.map((found): Diagnostic =>
    found.code === "UNKNOWN_LAG" ? { ...found, severity: "warning" } : found,
  );
  return withoutSilenced(softened, device.declarations);
}

/** Runs every check that needs no router. */
export function validatePolicy({ devices, unusedProfiles, dialectFiles = [], diagnostics }: Policy): Diagnostic[] {
  // Silence comes last, since a device without an UNUSED warning would count as one that uses the object.
  const ofDevices = withoutSilencedByDevice(withoutUsedElsewhere(devices.flatMap(validateDevice), devices), devices);
  // A profile may count on another for its policy maps and its rate profiles.
  const ofProfiles = unusedProfiles
    .flatMap((declarations) => review(blankRouter(), { declarations }).diagnostics)
    .filter((found) => !needsRouter(found) && found.code !== "UNUSED" && found.code !== "UNKNOWN_RATE_PROFILE");
  return distinct([...diagnostics, ...ofDevices, ...ofProfiles, ...dialectFiles.flatMap(checkDialect)]);
}
