import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostics.js";
import { inputLimits } from "../validation/input-limits.js";
import type { Policy } from "./load-policy.js";
import { isPolicyFileName } from "./policy-folder.js";

/** Where `netiron init` puts `state` and `guards`. */
const SETTINGS_FILE = "settings.yaml";
const MOST_LEVELS = 3;

/** What cannot be read is none of this run's business. */
function orElse<Value>(fallback: Value, read: () => Value): Value {
  try {
    return read();
  } catch {
    return fallback;
  }
}

function textOf(file: string): string {
  const stats = statSync(file);
  return stats.isFile() && stats.size <= inputLimits.policyFileBytes.most ? readFileSync(file, "utf8") : "";
}

/** What a run lacks without this file. */
function lackWithout(file: string, { state, devices }: Policy): string | undefined {
  const text = orElse("", () => textOf(file));
  if (!/^version: *1\b/m.test(text)) return undefined;
  const isSettings = basename(file) === SETTINGS_FILE && !state && !devices.some(({ guards }) => guards);
  if (isSettings && /^(state|guards):/m.test(text)) return "no state and no guards";
  // A file with devices may be a policy of its own.
  if (!isSettings && /^devices:/m.test(text)) return undefined;
  if (/^(services|serviceSources):/m.test(text)) return "only some of the policy's services, or none";
  return /^defaults:/m.test(text) ? "none of the policy's defaults" : undefined;
}

/** Those that lie in the folder itself, with the settings first. */
function filesIn(folder: string): string[] {
  const names = orElse([], () => readdirSync(folder)).filter((name) => isPolicyFileName(name) && !name.startsWith("."));
  return [...new Set([SETTINGS_FILE, ...names.sort()])].map((name) => join(folder, name));
}

/** One device's file is a valid policy too, and would silently run without its folder's state, defaults or services. */
export function warnOfLeftOutSettings(policy: Policy): Diagnostic[] {
  const { paths = [] } = policy;
  const [path] = paths;
  if (path === undefined) return [];
  const given = new Set(paths.map((each) => resolve(each)));
  const folders = Array.from({ length: MOST_LEVELS }, (_, level) => resolve(path, "../".repeat(level + 1)));
  for (const file of folders.filter((folder) => !given.has(folder)).flatMap(filesIn)) {
    const lacking = given.has(file) ? undefined : lackWithout(file, policy);
    if (!lacking) continue;
    const message = `This run has ${lacking}, since it was not given ${file}.`;
    const hint = `Pass the folder ${dirname(file)}, and choose routers with --device.`;
    return [{ severity: "warning", code: "PART_OF_POLICY", message, hint, position: { file: path } }];
  }
  return [];
}
