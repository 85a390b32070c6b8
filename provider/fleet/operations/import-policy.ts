import { existsSync } from "node:fs";
import { NetironError } from "../../../schema/diagnostics/diagnostics.js";
import { POLICY_VERSION, type PolicyFile } from "../../../schema/policy/policy-file.js";
import { writePolicy } from "../../../schema/policy/write-policy.js";
import type { DeviceSpec } from "../../../schema/resources/device.js";
import { isFolder, readConfigFile } from "../../config/config-file.js";
import { describeHardware, importQos } from "../../config/import.js";
import { readingWarnings, type RunningConfig } from "../../config/running-config.js";
import { Link } from "../../device/link.js";
import { runCall } from "../api/call.js";
import { connectionOptions } from "../api/check-options.js";
import type { ImportOptions } from "../api/options.js";
import type { ImportResult } from "../api/results.js";
import { isAddress, parseTarget, withOptions } from "../target.js";

async function readRouter(address: DeviceSpec, options: ImportOptions): Promise<RunningConfig> {
  const link = Link.to(options.device ?? address.host ?? "", withOptions(address, options), options);
  try {
    return await link.read();
  } finally {
    link.close();
  }
}

/** `pe1:22`, `admin@pe1` or `192.0.2.1` would else be reported as a missing file. */
function refuseBareAddress(source: string): void {
  if (!/^([\w.-]+@[\w.-]+(:\d+)?|[\w.-]+:\d+|\d+(\.\d+){3})$/.test(source) || existsSync(source)) return;
  const hint = `To import from a router, write ssh://${source}.`;
  throw new NetironError("FILE_UNREADABLE", "There is no such file.", hint, { file: source });
}

function refuseFolder(source: string): void {
  if (!isFolder(source)) return;
  const hint = "To import a folder of backups, pass --out with the folder for the policy. A program calls importFleet.";
  throw new NetironError("FILE_UNREADABLE", "This is a folder, and not one router's backup.", hint, { file: source });
}

export function importPolicy(source: string, options: ImportOptions): Promise<ImportResult> {
  return runCall(options, [...connectionOptions, "platform", "device"], async (call) => {
    const { platform, legacyAlgorithms, jumpHost, dialect } = options;
    refuseBareAddress(source);
    refuseFolder(source);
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
    call.report([...readingWarnings(running), ...diagnostics]);
    if ("isPlatformGuessed" in running && running.isPlatformGuessed) {
      const message = `The platform is taken to be ${running.hardware.platform ?? ""}; a configuration tells only the family for certain.`;
      call.report([{ severity: "info", code: "UNKNOWN_PLATFORM", message, hint: "Pass --platform to state it." }]);
    }
    return { ...call.result, policy, yaml: writePolicy(policy) };
  });
}
