import { isDeepStrictEqual } from "node:util";
import { POLICY_VERSION } from "../../../../schema/policy/policy-file.js";
import { writePolicy } from "../../../../schema/policy/write-policy.js";
import type { DeviceSpec, HardwareSpec } from "../../../../schema/resources/device.js";
import { hasValues } from "../../../../schema/values/collections.js";
import { describeHardware } from "../../../config/import.js";
import type { ImportFleetResult } from "../../api/import-fleet.js";
import { factor } from "./factor.js";
import { FileNames } from "./names.js";
import { commonest } from "./overrides.js";
import type { Router } from "./routers.js";

export type Layout = Pick<ImportFleetResult, "files" | "devices" | "profiles" | "differences">;

export interface Setting {
  /** What every device gets, with its paths as they are from this file of the policy. */
  readonly settingsIn: (path: string) => DeviceSpec;
  /** The names of the policy files and profiles that the folder has already. */
  readonly existing: readonly string[];
}

const DEFAULTS_FILE = "defaults.yaml";

/** A key that a device lacks would be given to it, and the slots of `modules` would be added to its own. */
function usualHardware(all: readonly HardwareSpec[]): HardwareSpec {
  const usual = <Key extends keyof HardwareSpec>(key: Key, least: number): HardwareSpec[Key] => {
    const values = all.map((hardware) => hardware[key]);
    const most = commonest(values);
    return most.length >= least && !values.includes(undefined) ? most[0] : undefined;
  };
  const majority = Math.floor(all.length / 2) + 1;
  return {
    platform: usual("platform", majority),
    firmware: usual("firmware", majority),
    modules: usual("modules", all.length),
  };
}

function without(defaults: HardwareSpec, hardware: HardwareSpec): HardwareSpec {
  const isOwn = ([key, value]: [string, unknown]): boolean =>
    !isDeepStrictEqual(value, defaults[key as keyof HardwareSpec]);
  return Object.fromEntries(Object.entries(hardware).filter(isOwn));
}

const fileOf = (path: string, content: object): Layout["files"][number] => ({
  path,
  text: writePolicy({ version: POLICY_VERSION, ...content }),
});

/** The files of the policy. The routers in `apart` share nothing, and are written as one import would write them. */
export function layOut(routers: readonly Router[], apart: ReadonlySet<Router>, setting: Setting): Layout {
  const { settingsIn, existing } = setting;
  const sharing = routers.filter((router) => !apart.has(router));
  const { profiles, own, differences } = factor(sharing, new FileNames(existing));
  // Defaults would also reach the devices that the folder has already.
  const hasDefaults = routers.length > 1 && existing.length === 0;
  const usual = hasDefaults ? usualHardware(routers.map(({ state }) => describeHardware(state.hardware))) : {};
  const defaults = hasDefaults ? { ...settingsIn(DEFAULTS_FILE), ...usual } : {};

  const fileNames = new FileNames();
  const devices = routers.map(({ name, file: backup, host, group, state, qos }) => {
    const file = `devices/${fileNames.take(name)}.yaml`;
    const used = profiles.filter((profile) => profile.devices.includes(name)).map((profile) => profile.name);
    const spec = {
      host,
      ...(!hasDefaults && settingsIn(file)),
      ...without(usual, describeHardware(state.hardware)),
      ...(group !== undefined && { labels: { group } }),
      ...(used.length > 0 && { profiles: used }),
      ...(own.get(name) ?? qos),
    };
    return { device: { name, backup, file, profiles: used }, written: fileOf(file, { devices: { [name]: spec } }) };
  });
  const pathOf = (profile: string): string => `profiles/${profile}.yaml`;
  return {
    files: [
      ...(hasValues(defaults) ? [fileOf(DEFAULTS_FILE, { defaults })] : []),
      ...profiles.map(({ name, qos }) => fileOf(pathOf(name), { profiles: { [name]: qos } })),
      ...devices.map(({ written }) => written),
    ],
    devices: devices.map(({ device }) => device),
    profiles: profiles.map(({ name, devices: members }) => ({ name, file: pathOf(name), devices: members })),
    differences,
  };
}
