import { type Declaration, describeDeclaration, isRecord } from "../../schema/resources/declaration.js";
import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy } from "../../schema/policy/load-policy.js";

/** Drops the warnings and notes that their own declaration lists under `silence`. */
export function withoutSilenced<Found extends Diagnostic>(
  diagnostics: readonly Found[],
  declarations: readonly Declaration[],
): Found[] {
  const silenced = new Set(
    declarations.flatMap((declaration) => {
      const codes = isRecord(declaration.spec) ? declaration.spec.silence : undefined;
      return Array.isArray(codes) ? codes.map((code) => `${String(code)} ${describeDeclaration(declaration)}`) : [];
    }),
  );
  return diagnostics.filter((found) => isError(found) || !silenced.has(`${found.code} ${found.subject ?? ""}`));
}

/** Whether it is a warning or a note that the device lists under `silence`. */
export function isSilencedOn(device: Pick<DevicePolicy, "silence"> | undefined, found: Diagnostic): boolean {
  return !isError(found) && device?.silence?.includes(found.code) === true;
}

/** Drops the warnings and notes that their own device lists under `silence`. */
export function withoutSilencedByDevice(
  diagnostics: readonly Diagnostic[],
  devices: readonly DevicePolicy[],
): Diagnostic[] {
  const byName = new Map<string | undefined, DevicePolicy>(devices.map((device) => [device.name, device]));
  return diagnostics.filter((found) => !isSilencedOn(byName.get(found.device), found));
}
