import { createAdapter } from "../provider/device/create-adapter.js";
import { Link } from "../provider/device/link.js";
import { onDevice } from "../provider/plan/review-policy.js";
import { checkSettings } from "../provider/plan/stated-hardware.js";
import { isError, NetironError } from "../schema/diagnostics.js";
import { loadPolicy } from "../schema/load-policy.js";
import type { DeviceSpec } from "../schema/specs/device.js";
import { Fleet, type FleetOptions } from "./fleet.js";
import type { Output } from "./output.js";
import { requireDevices, selectDevices } from "./selection.js";
import { parseTarget, withOptions } from "./target.js";

export interface StatsSource {
  readonly name: string;
  readonly link: () => Link;
}

/** `user:password@host` without its scheme must not be taken for a file, whose name an error would repeat. */
const isAddress = (source: string): boolean => /:\/\/|:.*@/.test(source);

function fromAddress(source: string, options: FleetOptions): StatsSource {
  const address = parseTarget(source);
  const { device = [], label, target } = options;
  if (label !== undefined || target !== undefined || device.length > 1) {
    const message = "An address is one router, so it takes no --label, no --target and at most one --device.";
    throw new NetironError("INVALID_VALUE", message, "Leave them out, or pass a policy.");
  }
  const name = device[0] ?? address.host;
  return { name, link: () => Link.to(name, withOptions(address, options), options) };
}

/** Of two devices on one router, the second would read what the first has just cleared. */
function refuseSharedAddresses(devices: readonly { name: string; settings: DeviceSpec }[]): void {
  const owners = new Map<string, string>();
  for (const { name, settings } of devices.filter(({ settings }) => settings.host ?? settings.simulator)) {
    const { address } = createAdapter(name, settings);
    const first = owners.get(address);
    if (first !== undefined)
      throw new NetironError("TWO_OWNERS", `The devices ${first} and ${name} have the same address.`, "Make them one.");
    owners.set(address, name);
  }
}

/** None after an error, which is then reported. A policy gives only addresses: its QoS is not reviewed. */
export function findSources(source: string, options: FleetOptions, output: Output): StatsSource[] {
  if (isAddress(source)) return [fromAddress(source, options)];
  const policy = selectDevices(loadPolicy([source]), options);
  const ofSettings = policy.devices.flatMap((device) => onDevice(device.name, checkSettings(device)));
  output.report([...policy.diagnostics, ...ofSettings].filter(isError));
  if (output.hasErrors) return [];

  const devices = requireDevices(policy);
  if (options.target !== undefined && devices.length > 1) {
    const message = `--target is for one device, and the policy has ${devices.length}.`;
    throw new NetironError("UNKNOWN_DEVICE", message, "Choose it with --device.");
  }
  refuseSharedAddresses(devices);
  const fleet = new Fleet(options, output);
  return devices.map((device) => ({ name: device.name, link: () => fleet.linkTo(device) }));
}
