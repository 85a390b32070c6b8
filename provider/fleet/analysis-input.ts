import { existsSync } from "node:fs";
import { type Diagnostic, isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { Platform } from "../../schema/hardware/catalogue.js";
import { type DevicePolicy, isPolicyFileName } from "../../schema/policy/load-policy.js";
import { type Declaration, describeDeclaration } from "../../schema/resources/declaration.js";
import { isFolder, readConfigFile } from "../config/config-file.js";
import { readingWarnings, type RunningConfig, validateRunningConfig } from "../config/running-config.js";
import type { RouterState } from "../model/router.js";
import { onDevice, reviewDevice } from "../review/review-policy.js";
import { isSilencedOn } from "../review/silence.js";
import { statedHardware } from "../review/stated-hardware.js";
import type { LiveBasis } from "./api/analysis-results.js";
import type { Call } from "./api/call.js";
import type { TestOptions } from "./api/options.js";
import { pathsOf, policyFrom } from "./api/policy-source.js";
import type { PolicySource } from "./api/results.js";
import type { FleetBackups } from "./backups/fleet-backups.js";
import { warnOfDifferences, withPolicyNames } from "./live/as-running.js";
import { warnOfErrors } from "./lookup/errors-elsewhere.js";
import { requireDevices, requireOneDevice, selectDevices, shareOf } from "./selection.js";
import { isAddress } from "./target.js";

/** A router to analyse, from a policy, a running configuration or the router itself. */
export interface AnalysisInput {
  readonly name: string;
  readonly router: RouterState;
  /** None for a running configuration. */
  readonly declarations: readonly Declaration[];
  /** Missing for a running configuration. */
  readonly device?: DevicePolicy;
  /** All that the checks find. Only errors, and problems in reading, have been reported. */
  readonly check: () => readonly Diagnostic[];
  /** Set if the router was read. */
  readonly live?: LiveBasis;
}

/** What became of one device. Without an input, the diagnostics have an error. */
interface Outcome {
  readonly input?: AnalysisInput;
  readonly diagnostics: readonly Diagnostic[];
}

const isLive = ({ live, withPolicy, target }: TestOptions): boolean =>
  live === true || withPolicy === true || target !== undefined;

/** `platform` counts only for a device that states none. */
export function withPlatform(device: DevicePolicy, platform: Platform | undefined): DevicePolicy {
  if (!platform || statedHardware(device.settings).platform) return device;
  return { ...device, settings: { ...device.settings, platform } };
}

function configFileIn(source: PolicySource): string | undefined {
  const [path, ...others] = pathsOf(source) ?? [];
  return path === undefined || others.length > 0 || isPolicyFileName(path) || isFolder(path) ? undefined : path;
}

const hasBackups = ({ running }: TestOptions): boolean => running !== undefined && isFolder(running);

function withoutPolicy(name: string, router: RunningConfig): AnalysisInput {
  return { name, router, declarations: [], check: () => validateRunningConfig(router) };
}

function laidOver(device: DevicePolicy, base: RunningConfig | undefined): Outcome {
  const { name, settings, declarations } = device;
  const hardware = base?.hardware ?? statedHardware(settings);
  if (!hardware.platform) {
    const hint = "State it in the policy, pass --platform, or read the router with --with-policy.";
    throw new NetironError("UNKNOWN_PLATFORM", `The device ${name} states no platform.`, hint, device.locate([]));
  }
  const { desired, diagnostics } = reviewDevice(device, base);
  const errors = diagnostics.filter(isError);
  const router = { hardware, surroundings: base?.surroundings, qos: desired };
  const input = { name, declarations, router, device, check: () => diagnostics };
  return {
    input: errors.length > 0 ? undefined : input,
    diagnostics: [...(base ? readingWarnings(base) : []).filter((found) => !isSilencedOn(device, found)), ...errors],
  };
}

/** The policy only lends its names, so an error in it is not in the way. One in an expectation must fail a test, though. */
function asRunning(device: DevicePolicy, running: RunningConfig, isForOneAnswer: boolean): Outcome {
  const { name } = device;
  const review = reviewDevice(device, running);
  const errors = review.diagnostics.filter(isError);
  const faulty = new Set(errors.map(({ subject }) => subject));
  const declarations = device.declarations.filter((each) => !faulty.has(describeDeclaration(each)));
  const ofExpectations = isForOneAnswer ? [] : errors.filter(({ subject }) => subject?.startsWith("Expectation "));
  const others = errors.filter((error) => !ofExpectations.includes(error));
  const warnings = others.length > 0 ? warnOfErrors(others) : warnOfDifferences(name, running, review);
  const router = withPolicyNames(running, review);
  return {
    input: { name, declarations, router, device, live: "running", check: () => [...warnings, ...review.diagnostics] },
    diagnostics: [...onDevice(name, readingWarnings(running)), ...ofExpectations, ...warnings],
  };
}

function fromFile(devices: readonly DevicePolicy[], { running, dialect }: TestOptions): Outcome[] {
  return devices.map((device) => {
    const { settings } = device;
    const base =
      running === undefined
        ? undefined
        : readConfigFile(running, statedHardware(settings), dialect ?? settings.dialect);
    return laidOver(device, base);
  });
}

function fromBackups(devices: readonly DevicePolicy[], backups: FleetBackups, { dialect }: TestOptions): Outcome[] {
  return devices.map((device) => {
    try {
      const { running, warnings } = backups.read(device, dialect);
      const { input, diagnostics } = laidOver(device, running);
      return { input, diagnostics: onDevice(device.name, [...warnings, ...diagnostics]) };
    } catch (error) {
      if (!(error instanceof NetironError)) throw error;
      return { diagnostics: onDevice(device.name, [error.diagnostic]) };
    }
  });
}

async function fromRouters(
  devices: readonly DevicePolicy[],
  options: TestOptions,
  call: Call,
  needer?: string,
): Promise<Outcome[]> {
  const { readRunning } = await import("./live/read-running.js");
  call.know(devices);
  return (await readRunning(devices, options, call)).map(({ device, value: running, failure }) => {
    if (!running) return { diagnostics: [failure] };
    if (!options.withPolicy) return asRunning(device, running, needer !== undefined);
    const { input, diagnostics } = laidOver(device, running);
    return { input: input && { ...input, live: "policy" }, diagnostics };
  });
}

function refusePolicyOptions({ running, shard, withPolicy }: TestOptions, file?: string): void {
  const flag = shard ? "--shard" : running === undefined ? withPolicy && "--with-policy" : "--running";
  if (flag)
    throw new NetironError(
      "NOT_A_POLICY",
      `${flag} goes with a policy.`,
      "Leave it out.",
      file === undefined ? undefined : { file },
    );
}

function fromConfig(file: string, options: TestOptions): Outcome {
  refusePolicyOptions(options, file);
  if (isLive(options)) {
    const hint = "Pass a policy, or ssh://user@host in place of the file.";
    throw new NetironError("NOT_A_POLICY", "A saved configuration has no router to read.", hint, { file });
  }
  const router = readConfigFile(file, { platform: options.platform }, options.dialect);
  return { input: withoutPolicy(router.hostname ?? file, router), diagnostics: readingWarnings(router) };
}

async function fromAddress(address: string, options: TestOptions, call: Call): Promise<Outcome[]> {
  refusePolicyOptions(options);
  const [{ deviceAt }, { readRunning }] = [await import("./live/routers.js"), await import("./live/read-running.js")];
  return (await readRunning([deviceAt(address, options)], options, call)).map(({ device, value: router, failure }) => {
    if (!router) return { diagnostics: [failure] };
    const name = options.devices?.[0] ?? router.hostname ?? device.name;
    return { input: { ...withoutPolicy(name, router), live: "running" }, diagnostics: readingWarnings(router) };
  });
}

async function fromPolicy(source: PolicySource, options: TestOptions, call: Call, needer?: string): Promise<Outcome[]> {
  const { running, target, withPolicy } = options;
  if (isLive(options) && running !== undefined)
    throw new NetironError("CONFLICTING_KEYS", "running excludes live, withPolicy and target.", "Leave one out.");
  const whole = policyFrom(source);
  const policy = selectDevices(whole, options);
  // A fleet's answer would silently lack the devices of a file that failed to load. That of one router lacks nothing.
  const needsOnlyNames = isLive(options) && !withPolicy && needer !== undefined && policy.devices.length === 1;
  call.report(needsOnlyNames ? warnOfErrors(policy.diagnostics) : policy.diagnostics);
  call.stopIfErrors();
  const single = needer ?? (running === undefined || hasBackups(options) ? target && "--target" : "--running");
  const chosen = single ? [requireOneDevice(policy, single)] : requireDevices(policy);
  const { devices } = shareOf({ ...policy, devices: chosen }, options);
  if (isLive(options)) return fromRouters(devices, options, call, needer);
  const stated = devices.map((device) => withPlatform(device, options.platform));
  if (!hasBackups(options)) return fromFile(stated, options);
  const { FleetBackups } = await import("./backups/fleet-backups.js");
  return fromBackups(stated, new FleetBackups(options.running ?? "", whole.devices), options);
}

async function read(source: PolicySource, options: TestOptions, call: Call, needer?: string): Promise<Outcome[]> {
  if (typeof source === "string" && isAddress(source) && !existsSync(source)) return fromAddress(source, options, call);
  const file = configFileIn(source);
  return file === undefined ? fromPolicy(source, options, call, needer) : [fromConfig(file, options)];
}

/**
 * Ends the call if any device has an error. With live routers or a folder of backups it goes on without those that have, as long as one is
 * left, so look at `call.result.ok`. `needer` names a function that can take only one device.
 */
export async function readInputs(
  source: PolicySource,
  options: TestOptions,
  call: Call,
  needer?: string,
): Promise<AnalysisInput[]> {
  const outcomes = await read(source, options, call, needer);
  for (const { diagnostics } of outcomes) call.report(diagnostics);
  const inputs = outcomes.flatMap(({ input }) => input ?? []);
  if (inputs.length === 0 || !(isLive(options) || hasBackups(options))) call.stopIfErrors();
  return inputs;
}

export async function readOneInput(
  source: PolicySource,
  options: TestOptions,
  call: Call,
  needer: string,
): Promise<AnalysisInput> {
  const [input] = (await readInputs(source, options, call, needer)) as [AnalysisInput];
  call.stopIfErrors();
  return input;
}
