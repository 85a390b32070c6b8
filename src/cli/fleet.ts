import pMap from "p-map";
import { createAdapter } from "../provider/device/create-adapter.js";
import { Link } from "../provider/device/link.js";
import { followUpsOf, type Plan, plan } from "../provider/plan/plan.js";
import {
  isMalformed,
  onDevice,
  reviewDevice,
  validatePolicy,
  withoutUsedElsewhere,
} from "../provider/plan/review-policy.js";
import type { Review } from "../provider/plan/review.js";
import { type RunningConfig, readingWarnings } from "../provider/plan/running-config.js";
import { statedHardware } from "../provider/plan/stated-hardware.js";
import { type Diagnostic, isError, NetironError } from "../schema/diagnostics.js";
import { type DevicePolicy, loadPolicy } from "../schema/load-policy.js";
import type { Output } from "./output.js";
import { readConfigFile, requireDevices, selectDevices } from "./sources.js";
import { type ConnectionOptions, parseTarget, withOptions } from "./target.js";

const ROUTERS_READ_AT_ONCE = 8;

export interface FleetOptions extends ConnectionOptions {
  readonly device?: string[];
  readonly target?: string;
  readonly running?: string;
  readonly prune?: boolean;
}

export interface DevicePlan {
  readonly device: DevicePolicy;
  readonly running: RunningConfig;
  readonly review: Review;
  readonly steps: Plan;
}

export function planDevice(device: DevicePolicy, running: RunningConfig, { prune }: FleetOptions): DevicePlan {
  const review = reviewDevice(device, running, prune);
  return { device, running, review, steps: review.diagnostics.some(isError) ? [] : plan(running.qos, review.desired) };
}

/** Two devices on one router would take each other's QoS for unmanaged, and prune it. */
function refuseSharedAddresses(devices: readonly DevicePolicy[]): void {
  const owners = new Map<string, string>();
  for (const { name, settings, locate } of devices.filter(({ settings }) => settings.host ?? settings.simulator)) {
    const { address } = createAdapter(name, settings);
    const first = owners.get(address);
    if (first !== undefined) {
      const message = `The devices ${first} and ${name} have the same address.`;
      throw new NetironError("TWO_OWNERS", message, "Make them one device.", locate([]));
    }
    owners.set(address, name);
  }
}

/** The devices of one command, and their connections. */
export class Fleet {
  private readonly links = new Map<DevicePolicy, Link>();

  constructor(
    private readonly options: FleetOptions,
    private readonly output: Output,
  ) {}

  /** Reads every router and reports every problem. A device with an error has no plan. */
  async plan(path: string): Promise<DevicePlan[]> {
    const policy = { ...selectDevices(loadPolicy([path]), this.options.device), unusedProfiles: [] };
    if (isMalformed(policy)) {
      this.output.report(validatePolicy(policy));
      return [];
    }
    const devices = requireDevices(policy);
    if ((this.options.target ?? this.options.running) !== undefined && devices.length > 1) {
      const flag = this.options.target === undefined ? "--running" : "--target";
      throw new NetironError(
        "UNKNOWN_DEVICE",
        `${flag} is for one device, and the policy has ${devices.length}.`,
        "Choose it with --device.",
      );
    }
    if (this.options.running === undefined) refuseSharedAddresses(devices);
    const results = await pMap(devices, (device) => this.planOne(device), { concurrency: ROUTERS_READ_AT_ONCE });
    const found = results.flatMap(({ diagnostics }) => diagnostics);
    this.output.report([...policy.diagnostics, ...withoutUsedElsewhere(found, devices)]);
    return results.flatMap((result) => result.plan ?? []);
  }

  linkTo(device: DevicePolicy): Link {
    const { target } = this.options;
    const settings =
      target === undefined ? device.settings : { ...device.settings, simulator: undefined, ...parseTarget(target) };
    const link = this.links.get(device) ?? new Link(createAdapter(device.name, withOptions(settings, this.options)));
    this.links.set(device, link);
    return link;
  }

  close(): void {
    for (const link of this.links.values()) link.close();
  }

  private async planOne(device: DevicePolicy): Promise<{ plan?: DevicePlan; diagnostics: Diagnostic[] }> {
    const { running: file } = this.options;
    try {
      const running =
        file === undefined ? await this.linkTo(device).read() : readConfigFile(file, statedHardware(device.settings));
      const result = planDevice(device, running, this.options);
      if (result.steps.length === 0) this.links.get(device)?.close();
      const ofRouter = onDevice(device.name, [...readingWarnings(running), ...followUpsOf(result.steps)]);
      const diagnostics = [...result.review.diagnostics, ...ofRouter];
      return { plan: diagnostics.some(isError) ? undefined : result, diagnostics };
    } catch (error) {
      if (!(error instanceof NetironError)) throw error;
      return {
        diagnostics: [
          ...onDevice(device.name, [error.diagnostic]),
          ...reviewDevice(device).diagnostics.filter((found) => isError(found) && found.code !== "UNKNOWN_LAG"),
        ],
      };
    }
  }
}

export async function withFleet<Result>(
  options: FleetOptions,
  output: Output,
  work: (fleet: Fleet) => Promise<Result>,
): Promise<Result> {
  const fleet = new Fleet(options, output);
  try {
    return await work(fleet);
  } finally {
    fleet.close();
  }
}
