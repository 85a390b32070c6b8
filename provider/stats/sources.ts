import { Link } from "../device/link.js";
import { onDevice } from "../review/review-policy.js";
import { checkSettings } from "../review/stated-hardware.js";
import { type Diagnostic, isError, NetironError, type Position } from "../../schema/diagnostics/diagnostics.js";
import { loadPolicy } from "../../schema/policy/load-policy.js";
import type { FleetOptions, Sharding } from "../fleet/api/options.js";
import { Connections, refuseSharedAddresses } from "../fleet/connections.js";
import { requireDevices, requireOneDevice, selectDevices, shareOf } from "../fleet/selection.js";
import { isAddress, parseTarget, withOptions } from "../fleet/target.js";

export interface StatsSource {
  readonly name: string;
  readonly position?: Position;
  readonly link: () => Link;
}

function fromAddress(source: string, options: FleetOptions & Sharding): StatsSource {
  const address = parseTarget(source);
  const { devices = [], labels, shard, target } = options;
  if ((labels ?? shard ?? target) !== undefined || devices.length > 1) {
    const message = "An address is one router, so it takes no --label, --shard or --target, and at most one --device.";
    throw new NetironError("INVALID_VALUE", message, "Leave them out, or pass a policy.");
  }
  const name = devices[0] ?? address.host;
  return { name, link: () => Link.to(name, withOptions(address, options), options) };
}

/** The routers to read, or none after an error. A policy gives only addresses: its QoS is not reviewed. */
export function findSources(
  source: string,
  options: FleetOptions & Sharding,
): { sources: StatsSource[]; errors: Diagnostic[] } {
  if (isAddress(source)) return { sources: [fromAddress(source, options)], errors: [] };
  const policy = selectDevices(loadPolicy([source]), options);
  const ofSettings = policy.devices.flatMap((device) => onDevice(device.name, checkSettings(device)));
  const errors = [...policy.diagnostics, ...ofSettings].filter(isError);
  if (errors.length > 0) return { sources: [], errors };

  const devices = options.target === undefined ? requireDevices(policy) : [requireOneDevice(policy, "--target")];
  refuseSharedAddresses(devices);
  const connections = new Connections(options);
  const sources = shareOf(policy, options).devices.map((device) => ({
    name: device.name,
    position: device.locate([]),
    link: () => connections.linkTo(device),
  }));
  return { sources, errors };
}
