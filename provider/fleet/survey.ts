import pMap from "p-map";
import { createAdapter } from "../device/transport/create-adapter.js";
import { Link } from "../device/link.js";
import { cleanStart, readStart, type Start } from "../device/transaction/recovery.js";
import { loadDialect } from "../config/dialect/dialect-file.js";
import { followUpsOf, type Plan, plan } from "../plan/plan.js";
import {
  isMalformed,
  needsRouter,
  onDevice,
  reviewDevice,
  validatePolicy,
  withoutUsedElsewhere,
} from "../review/review-policy.js";
import type { Review } from "../review/review.js";
import { readingWarnings } from "../config/running-config.js";
import { statedHardware } from "../review/stated-hardware.js";
import { skipConflicts } from "../plan/skip-unreadable.js";
import { type Conflict, findConflicts } from "../plan/unreadable.js";
import { type Diagnostic, isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { DevicePolicy, Policy } from "../../schema/policy/load-policy.js";
import type { DeviceSpec } from "../../schema/resources/device.js";
import type { Output } from "../../cli/output/output.js";
import { factsOf, type PlanFacts } from "./plan-facts.js";
import {
  requireDevices,
  requireOneDevice,
  selectDevices,
  type Selection,
  type Sharding,
  shareOf,
} from "./selection.js";
import { readConfigFile } from "../config/config-file.js";
import { type ConnectionOptions, parseTarget, withOptions } from "./target.js";

export const ROUTERS_AT_ONCE = 8;

/** A login server may lock an account that is refused by router after router. */
const MOST_REFUSED_LOGINS = 2;

export interface FleetOptions extends ConnectionOptions, Selection, Sharding {
  readonly target?: string;
  readonly running?: string;
  readonly prune?: boolean;
  readonly skipUnreadable?: boolean;
  readonly concurrency?: number;
}

export interface DevicePlan {
  readonly device: DevicePolicy;
  readonly start: Start;
  readonly review: Review;
  readonly steps: Plan;
  /** The router's lines that cannot be read, and that the policy would touch. */
  readonly conflicts: readonly Conflict[];
  /** The objects that differ and are left out for that reason. */
  readonly skipped: readonly string[];
  readonly facts: PlanFacts;
}

/** A device without a plan. */
export interface Failure {
  readonly name: string;
  readonly status: "unreachable" | "refused";
}

export interface Survey {
  readonly plans: readonly DevicePlan[];
  readonly failures: readonly Failure[];
  /** The policy has errors on whichever router, so none was read. */
  readonly isMalformed?: boolean;
}

/** What a command adds to the planning of each device. Either may throw a `NetironError`. */
export interface Hooks {
  /** Makes a router that cannot be read a warning. */
  readonly skipsUnreachable?: boolean;
  readonly beforeReading?: (link: Link) => void;
  readonly check?: (plan: DevicePlan) => Promise<readonly Diagnostic[]> | readonly Diagnostic[];
}

export const isPending = ({ facts }: DevicePlan): boolean => facts.isPending;

export function planDevice(device: DevicePolicy, start: Start, { prune, skipUnreadable }: FleetOptions): DevicePlan {
  const { running, base } = start;
  const whole = reviewDevice(device, base, prune);
  if (whole.diagnostics.some(isError))
    return withFacts({ device, start, review: whole, steps: [], conflicts: [], skipped: [] });
  const { desired, conflicts, skipped } = skipUnreadable
    ? skipConflicts(running, whole)
    : { desired: whole.desired, conflicts: findConflicts(running, whole.desired, whole.declared), skipped: [] };
  return withFacts({
    device,
    start,
    review: { ...whole, desired },
    steps: plan(running.qos, desired),
    conflicts,
    skipped,
  });
}

const withFacts = (planned: Omit<DevicePlan, "facts">): DevicePlan => ({ ...planned, facts: factsOf(planned) });

/** Two devices on one router would take each other's QoS for unmanaged, and prune it, or clear each other's counters. */
export function refuseSharedAddresses(devices: readonly DevicePolicy[]): void {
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
  private readonly logins = { accepted: 0, refused: 0 };

  constructor(
    private readonly options: FleetOptions,
    private readonly output: Output,
  ) {}

  /** Reads every router and reports every problem. One that fails does not hide the others. */
  async survey(whole: Policy, hooks: Hooks = {}): Promise<Survey> {
    const { target, running, concurrency = ROUTERS_AT_ONCE } = this.options;
    // Its mistakes are those of the command, and not of a router that cannot be read.
    loadDialect(this.options.dialect);
    const policy = { ...selectDevices(whole, this.options), unusedProfiles: [] };
    const share = shareOf(policy, this.options);
    if (isMalformed(share)) {
      // Of all shards' devices, so that the merge has what one run would report.
      this.output.report(validatePolicy(policy));
      return { plans: [], failures: [], isMalformed: true };
    }
    const isForOne = (target ?? running) !== undefined;
    const chosen = isForOne
      ? [requireOneDevice(policy, target === undefined ? "--running" : "--target")]
      : requireDevices(policy);
    if (running === undefined) refuseSharedAddresses(chosen);

    const { devices } = share;
    if (devices.length === 0) this.output.progress("This shard has no devices.");
    let done = 0;
    const surveyOne = async (device: DevicePolicy): ReturnType<Fleet["planOne"]> => {
      const result = await this.planOne(device, hooks);
      // A router has few connections, and an idle one may time out before its wave.
      if (devices.length > concurrency || !result.plan || !isPending(result.plan)) this.links.get(device)?.hangUp();
      if (devices.length > 1)
        this.output.progress(`[${++done}/${devices.length}] ${device.name}: ${result.failure?.status ?? "read"}`);
      return result;
    };
    const results = await pMap(devices, surveyOne, { concurrency });
    const found = results.flatMap(({ diagnostics }) => diagnostics);
    this.output.report([...policy.diagnostics, ...withoutUsedElsewhere(found, devices)]);
    return {
      plans: results.flatMap((result) => result.plan ?? []),
      failures: results.flatMap(({ failure }) => failure ?? []),
    };
  }

  /** With the address that the command was given. */
  settingsOf({ settings }: DevicePolicy): DeviceSpec {
    const { target } = this.options;
    return withOptions(
      target === undefined ? settings : { ...settings, simulator: undefined, ...parseTarget(target) },
      this.options,
    );
  }

  linkTo(device: DevicePolicy): Link {
    const link = this.links.get(device) ?? Link.to(device.name, this.settingsOf(device), this.options);
    this.links.set(device, link);
    return link;
  }

  close(): void {
    for (const [{ name }, link] of this.links) this.output.report(onDevice(name, link.close()));
  }

  private async read(device: DevicePolicy, { beforeReading }: Hooks): Promise<Start> {
    const {
      logins,
      options: { running: file },
    } = this;
    if (file !== undefined)
      return cleanStart(readConfigFile(file, statedHardware(device.settings), this.settingsOf(device).dialect));
    if (logins.accepted === 0 && logins.refused >= MOST_REFUSED_LOGINS) {
      const message = `It was not tried, since ${logins.refused} routers have refused the login and none has taken it.`;
      throw new NetironError("LOGIN_FAILED", message, "Check the credentials, or choose it with --device.");
    }
    const link = this.linkTo(device);
    beforeReading?.(link);
    try {
      await link.session();
    } catch (error) {
      if (error instanceof NetironError && ["LOGIN_FAILED", "ENABLE_FAILED"].includes(error.code)) logins.refused += 1;
      throw error;
    }
    logins.accepted += 1;
    return readStart(link);
  }

  private async planOne(
    device: DevicePolicy,
    hooks: Hooks,
  ): Promise<{ plan?: DevicePlan; failure?: Failure; diagnostics: Diagnostic[] }> {
    const { name } = device;
    let planned: DevicePlan | undefined;
    try {
      planned = planDevice(device, await this.read(device, hooks), this.options);
      const { start, review, steps } = planned;
      const found = [
        ...review.diagnostics,
        ...readingWarnings(start.running),
        ...start.warnings,
        ...followUpsOf(steps),
      ];
      if (found.some(isError)) return { failure: { name, status: "refused" }, diagnostics: onDevice(name, found) };
      return { plan: planned, diagnostics: onDevice(name, [...found, ...((await hooks.check?.(planned)) ?? [])]) };
    } catch (error) {
      if (!(error instanceof NetironError)) throw error;
      const offline = planned
        ? []
        : reviewDevice(device).diagnostics.filter((found) => isError(found) && !needsRouter(found));
      const status = planned || offline.length > 0 ? "refused" : "unreachable";
      const severity = status === "unreachable" && hooks.skipsUnreachable ? "warning" : "error";
      return {
        failure: { name, status },
        diagnostics: [...onDevice(name, [{ ...error.diagnostic, severity }]), ...offline],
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
