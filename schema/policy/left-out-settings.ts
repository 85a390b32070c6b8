import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Diagnostic } from "../diagnostics/diagnostics.js";
import type { Policy } from "./load-policy.js";

/** Where `netiron init` puts `state` and `guards`. */
const SETTINGS_FILE = "settings.yaml";
const MOST_LEVELS = 3;

function hasSettings(file: string): boolean {
  try {
    const text = readFileSync(file, "utf8");
    return /^version:/m.test(text) && /^(state|guards):/m.test(text);
  } catch {
    return false;
  }
}

/** One device's file is a valid policy too, and would silently run without its folder's state and guards. */
export function warnOfLeftOutSettings({ paths: [path] = [], state, devices }: Policy): Diagnostic[] {
  if (path === undefined || state || devices.some(({ guards }) => guards)) return [];
  for (let level = 1; level <= MOST_LEVELS; level++) {
    const folder = resolve(path, "../".repeat(level));
    if (!hasSettings(join(folder, SETTINGS_FILE))) continue;
    const message = `This run has no state and no guards, since it was not given ${join(folder, SETTINGS_FILE)}.`;
    const hint = `Pass the folder ${folder}, and choose routers with --device.`;
    return [{ severity: "warning", code: "PART_OF_POLICY", message, hint, position: { file: path } }];
  }
  return [];
}
