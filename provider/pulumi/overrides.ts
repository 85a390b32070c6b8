import { splitDeviceList } from "../../schema/values/device-lists.js";
import { holdsFor } from "../../schema/values/name-matcher.js";

/** A variable and no setting of the stack, which would stay switched on after the night. */
export function isOverridden(variable: string, deviceName: string): boolean {
  const value = process.env[variable] ?? "";
  return holdsFor(value === "true" || splitDeviceList(value), deviceName);
}
