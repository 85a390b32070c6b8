import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostics.js";
import type { Policy } from "./load-policy.js";

/** Where `netiron init` puts `state` and `guards`. */
const SETTINGS_FILE = "settings.yaml";
const MOST_LEVELS = 3;

/** What a run without this file lacks. */
function settingsIn(file: string): string | undefined {
  try {
    const text = readFileSync(file, "utf8");
    if (!/^version:/m.test(text)) return undefined;
    if (/^(state|guards):/m.test(text)) return "no state and no guards";
    return /^defaults:/m.test(text) ? "none of the policy's defaults" : undefined;
  } catch {
    return undefined;
  }
}

/** One device's file is a valid policy too, and would silently run without its folder's state, guards and defaults. */
export function warnOfLeftOutSettings({ paths = [], state, devices }: Policy): Diagnostic[] {
  const [path] = paths;
  if (path === undefined || state || devices.some(({ guards }) => guards)) return [];
  for (let level = 1; level <= MOST_LEVELS; level++) {
    const folder = resolve(path, "../".repeat(level));
    const file = join(folder, SETTINGS_FILE);
    const lacking = paths.some((given) => [file, folder].includes(resolve(given))) ? undefined : settingsIn(file);
    if (!lacking) continue;
    const message = `This run has ${lacking}, since it was not given ${file}.`;
    const hint = `Pass the folder ${folder}, and choose routers with --device.`;
    return [{ severity: "warning", code: "PART_OF_POLICY", message, hint, position: { file: path } }];
  }
  return [];
}
