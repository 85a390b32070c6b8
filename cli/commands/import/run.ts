import { Link } from "../../../provider/device/link.js";
import { describeHardware, importQos } from "../../../provider/config/import.js";
import { type RunningConfig, readingWarnings } from "../../../provider/config/running-config.js";
import type { Platform } from "../../../schema/hardware/catalogue.js";
import type { DeviceSpec } from "../../../schema/resources/device.js";
import { POLICY_VERSION, type PolicyFile } from "../../../schema/policy/policy-file.js";
import { writePolicy } from "../../../schema/policy/write-policy.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { readConfigFile } from "../../../provider/config/config-file.js";
import { type ConnectionOptions, isAddress, parseTarget, withOptions } from "../../../provider/fleet/target.js";

export interface ImportOptions extends ConnectionOptions {
  readonly platform?: Platform;
  readonly device?: string;
}

async function readRouter(address: DeviceSpec, options: ImportOptions): Promise<RunningConfig> {
  const link = Link.to(options.device ?? address.host ?? "", withOptions(address, options), options);
  try {
    return await link.read();
  } finally {
    link.close();
  }
}

export async function importPolicy(source: string, options: ImportOptions, output: Output): Promise<ExitCode> {
  const { platform, legacyAlgorithms, jumpHost, dialect } = options;
  const address = isAddress(source) ? withOptions(parseTarget(source), { legacyAlgorithms, jumpHost }) : undefined;
  const running = address ? await readRouter(address, options) : readConfigFile(source, { platform }, dialect);

  const { profile, diagnostics } = importQos(running);
  const device = {
    ...address,
    ...(dialect !== undefined && { dialect }),
    ...describeHardware(running.hardware),
    ...profile,
  };
  const policy: PolicyFile = {
    version: POLICY_VERSION,
    devices: { [options.device ?? running.hostname ?? "router"]: device },
  };
  output.report([...readingWarnings(running), ...diagnostics]);
  if (!address && !platform) {
    const message = `The platform is taken to be ${running.hardware.platform ?? ""}; a configuration tells only the family for certain.`;
    output.report([{ severity: "info", code: "UNKNOWN_PLATFORM", message, hint: "Pass --platform to state it." }]);
  }
  output.text([writePolicy(policy).trimEnd()]);
  output.json({ policy });
  return exitCodes.done;
}
