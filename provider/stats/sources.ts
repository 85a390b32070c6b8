import { Link } from "../device/link.js";
import { onDevice } from "../review/review-policy.js";
import { checkSettings } from "../review/stated-hardware.js";
import { isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import { loadPolicy } from "../../schema/policy/load-policy.js";
import { Fleet, type FleetOptions, refuseSharedAddresses } from "../fleet/survey.js";
import type { Output } from "../../cli/output/output.js";
import { requireDevices, requireOneDevice, selectDevices, shareOf } from "../fleet/selection.js";
import { isAddress, parseTarget, withOptions } from "../fleet/target.js";

export interface StatsSource {
  readonly name: string;
  readonly link: () => Link;
}

function fromAddress(source: string, options: FleetOptions): StatsSource {
  const address = parseTarget(source);
  const { device = [], label, shard, target } = options;
  if ((label ?? shard ?? target) !== undefined || device.length > 1) {
    const message = "An address is one router, so it takes no --label, --shard or --target, and at most one --device.";
    throw new NetironError("INVALID_VALUE", message, "Leave them out, or pass a policy.");
  }
  const name = device[0] ?? address.host;
  return { name, link: () => Link.to(name, withOptions(address, options), options) };
}

/** None after an error, which is then reported. A policy gives only addresses: its QoS is not reviewed. */
export function findSources(source: string, options: FleetOptions, output: Output): StatsSource[] {
  if (isAddress(source)) return [fromAddress(source, options)];
  const policy = selectDevices(loadPolicy([source]), options);
  const ofSettings = policy.devices.flatMap((device) => onDevice(device.name, checkSettings(device)));
  output.report([...policy.diagnostics, ...ofSettings].filter(isError));
  if (output.hasErrors) return [];

  const devices = options.target === undefined ? requireDevices(policy) : [requireOneDevice(policy, "--target")];
  refuseSharedAddresses(devices);
  const fleet = new Fleet(options, output);
  return shareOf(policy, options).devices.map((device) => ({ name: device.name, link: () => fleet.linkTo(device) }));
}
