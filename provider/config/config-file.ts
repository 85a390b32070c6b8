import { existsSync, statSync } from "node:fs";
import { loadDialect } from "./dialect/dialect-file.js";
import { platformIn } from "./identify.js";
import { parseRunningConfig, type RunningConfig } from "./running-config.js";
import type { Hardware } from "../model/hardware.js";
import { NetironError } from "../../schema/diagnostics/diagnostics.js";
import { readText } from "../../schema/policy/text.js";

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

export interface SavedConfig extends RunningConfig {
  /** Neither the caller nor a collector's comment has named the platform. */
  readonly isPlatformGuessed: boolean;
}

export function readConfigFile(file: string, hardware: Partial<Hardware>, dialect?: string): SavedConfig {
  const text = readText(file);
  const platform = hardware.platform ?? platformIn(text);
  const config = parseRunningConfig(text, { file, hardware: { ...hardware, platform }, dialect: loadDialect(dialect) });
  if (config.hardware.platform) return { ...config, isPlatformGuessed: platform === undefined };
  const hint = "Pass --platform mlx, xmr, ces or cer, or state the device's platform in the policy.";
  throw new NetironError("UNKNOWN_PLATFORM", "The configuration has no line that tells its platform.", hint, { file });
}

/** It can only tell where both have a host name. */
export function refuseOtherRouters({ hostname }: RunningConfig, expected: string | undefined, file: string): void {
  if (hostname === undefined || expected === undefined || hostname === expected) return;
  const hint = "Choose the right file or device. If the router was renamed, correct the file's hostname line.";
  throw new NetironError("WRONG_BACKUP", `This is a backup of ${hostname}, and the router is ${expected}.`, hint, {
    file,
  });
}
