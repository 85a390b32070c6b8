import { existsSync, statSync } from "node:fs";
import { isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { Platform } from "../../schema/hardware/catalogue.js";
import { type DevicePolicy, isPolicyFileName } from "../../schema/policy/load-policy.js";
import type { Declaration } from "../../schema/resources/declaration.js";
import { readConfigFile } from "../config/config-file.js";
import { readingWarnings } from "../config/running-config.js";
import type { RouterState } from "../model/router.js";
import { reviewDevice } from "../review/review-policy.js";
import { isSilencedOn } from "../review/silence.js";
import { statedHardware } from "../review/stated-hardware.js";
import type { Call } from "./api/call.js";
import type { TestOptions } from "./api/options.js";
import { pathsOf, policyFrom } from "./api/policy-source.js";
import type { PolicySource } from "./api/results.js";
import { requireDevices, requireOneDevice, selectDevices, shareOf } from "./selection.js";

/** A router to analyse, from a policy or a running configuration. */
export interface AnalysisInput {
  readonly name: string;
  readonly router: RouterState;
  /** None for a running configuration. */
  readonly declarations: readonly Declaration[];
}

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** `platform` counts only for a device that states none. */
export function withPlatform(device: DevicePolicy, platform: Platform | undefined): DevicePolicy {
  if (!platform || statedHardware(device.settings).platform) return device;
  return { ...device, settings: { ...device.settings, platform } };
}

function configFileIn(source: PolicySource): string | undefined {
  const [path, ...others] = pathsOf(source) ?? [];
  return path === undefined || others.length > 0 || isPolicyFileName(path) || isFolder(path) ? undefined : path;
}

function fromDevice(stated: DevicePolicy, { platform, running, dialect }: TestOptions, call: Call): AnalysisInput {
  const device = withPlatform(stated, platform);
  const { name, settings, declarations } = device;
  const base =
    running === undefined ? undefined : readConfigFile(running, statedHardware(settings), dialect ?? settings.dialect);
  const hardware = base?.hardware ?? statedHardware(settings);
  if (!hardware.platform) {
    const hint = "State it in the policy, or pass --platform.";
    throw new NetironError("UNKNOWN_PLATFORM", `The device ${name} states no platform.`, hint, device.locate([]));
  }
  const { desired, diagnostics } = reviewDevice(device, base);
  const ofReading = base ? readingWarnings(base).filter((found) => !isSilencedOn(device, found)) : [];
  call.report([...ofReading, ...diagnostics.filter(isError)]);
  return { name, declarations, router: { hardware, surroundings: base?.surroundings, qos: desired } };
}

function fromConfig(file: string, { platform, running, shard, dialect }: TestOptions, call: Call): AnalysisInput {
  if (shard) throw new NetironError("NOT_A_POLICY", "--shard goes with a policy.", "Leave it out.", { file });
  if (running !== undefined)
    throw new NetironError("NOT_A_POLICY", "--running goes with a policy.", "Leave it out.", { file });
  const router = readConfigFile(file, { platform }, dialect);
  call.report(readingWarnings(router));
  return { name: router.hostname ?? file, router, declarations: [] };
}

function read(source: PolicySource, options: TestOptions, call: Call, needer: string | undefined): AnalysisInput[] {
  const file = configFileIn(source);
  if (file !== undefined) return [fromConfig(file, options, call)];
  const policy = selectDevices(policyFrom(source), options);
  call.report(policy.diagnostics);
  call.stopIfErrors();
  const devices = needer === undefined ? requireDevices(policy) : [requireOneDevice(policy, needer)];
  return shareOf({ ...policy, devices }, options).devices.map((device) => fromDevice(device, options, call));
}

/** Ends the call if any has an error. */
export function readInputs(source: PolicySource, options: TestOptions, call: Call): AnalysisInput[] {
  const inputs = read(source, options, call, options.running === undefined ? undefined : "--running");
  call.stopIfErrors();
  return inputs;
}

/** `needer` names the function that can take only one device. */
export function readOneInput(source: PolicySource, options: TestOptions, call: Call, needer: string): AnalysisInput {
  const [input] = read(source, options, call, needer) as [AnalysisInput];
  call.stopIfErrors();
  return input;
}
