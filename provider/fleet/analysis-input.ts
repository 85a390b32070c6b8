import { existsSync, statSync } from "node:fs";
import type { RouterState } from "../model/router.js";
import { reviewDevice } from "../review/review-policy.js";
import { readingWarnings } from "../config/running-config.js";
import { statedHardware } from "../review/stated-hardware.js";
import type { Declaration } from "../../schema/resources/declaration.js";
import { isError, NetironError } from "../../schema/diagnostics/diagnostics.js";
import type { Platform } from "../../schema/hardware/catalogue.js";
import { type DevicePolicy, isPolicyFileName, loadPolicy } from "../../schema/policy/load-policy.js";
import type { Output } from "../../cli/output/output.js";
import {
  requireDevices,
  requireOneDevice,
  selectDevices,
  type Selection,
  type Sharding,
  shareOf,
} from "./selection.js";
import { readConfigFile } from "../config/config-file.js";

export interface SubjectOptions extends Selection {
  readonly platform?: Platform;
  readonly dialect?: string;
  /** A running configuration that the policy is laid over, for its ACLs and its unmanaged QoS. */
  readonly running?: string;
}

/** A router to analyse, from a policy or a running configuration. */
export interface Subject {
  readonly name: string;
  readonly router: RouterState;
  /** None for a running configuration. */
  readonly declarations: readonly Declaration[];
}

const isPolicy = (path: string): boolean =>
  isPolicyFileName(path) || (existsSync(path) && statSync(path).isDirectory());

function fromDevice(stated: DevicePolicy, { platform, running, dialect }: SubjectOptions, output: Output): Subject {
  const isOpen = platform && !statedHardware(stated.settings).platform;
  const device = isOpen ? { ...stated, settings: { ...stated.settings, platform } } : stated;
  const { name, settings, declarations } = device;
  const base =
    running === undefined ? undefined : readConfigFile(running, statedHardware(settings), dialect ?? settings.dialect);
  const hardware = base?.hardware ?? statedHardware(settings);
  if (!hardware.platform) {
    const [message, hint] = [`The device ${name} states no platform.`, "State it in the policy, or pass --platform."];
    throw new NetironError("UNKNOWN_PLATFORM", message, hint, device.locate([]));
  }
  const { desired, diagnostics } = reviewDevice(device, base);
  output.report([...(base ? readingWarnings(base) : []), ...diagnostics.filter(isError)]);
  return { name, declarations, router: { hardware, surroundings: base?.surroundings, qos: desired } };
}

function fromConfig(
  file: string,
  { platform, running, shard, dialect }: SubjectOptions & Sharding,
  output: Output,
): Subject {
  if (shard) throw new NetironError("NOT_A_POLICY", "--shard goes with a policy.", "Leave it out.", { file });
  if (running !== undefined)
    throw new NetironError("NOT_A_POLICY", "--running goes with a policy.", "Leave it out.", { file });
  const router = readConfigFile(file, { platform }, dialect);
  output.report(readingWarnings(router));
  return { name: router.hostname ?? file, router, declarations: [] };
}

/** None after an error, which is then reported. `needer` names a command that can take only one device. */
export function readSubjects(
  path: string,
  options: SubjectOptions & Sharding,
  output: Output,
  needer?: string,
): Subject[] {
  if (!isPolicy(path)) return [fromConfig(path, options, output)];
  const policy = selectDevices(loadPolicy([path]), options);
  output.report(policy.diagnostics);
  if (output.hasErrors) return [];
  const single = needer ?? (options.running === undefined ? undefined : "--running");
  const devices = single === undefined ? requireDevices(policy) : [requireOneDevice(policy, single)];
  const subjects = shareOf({ ...policy, devices }, options).devices.map((device) =>
    fromDevice(device, options, output),
  );
  return (output.hasErrors as boolean) ? [] : subjects;
}
