import { dirname, isAbsolute, join } from "node:path";
import { isRecord } from "../../resources/declaration.js";
import { definition } from "../../validation/json-schema.js";
import type { GapTree } from "../../validation/placeholders.js";
import { checkShape } from "../../validation/shape.js";
import type { PolicyDevice } from "../policy-file.js";
import { type EntrySection, entrySections } from "./entries.js";
import { type Layer, locateIn } from "./layer.js";
import { merge } from "./merge.js";
import type { Refuse } from "./problems.js";

/** All that a device, a profile or the defaults have beside QoS. */
export type Settings = Omit<PolicyDevice, EntrySection>;

const PATH_KEYS = ["privateKeyFile", "dialect", "stateFile", "config"];
const HOLDERS_OF_PATHS = ["jumpHost", "simulator"];

/** A path in a policy is relative to the file that names it. */
function withPathsFrom(file: string, settings: Record<string, unknown>): Record<string, unknown> {
  const resolved = (key: string, value: unknown): unknown => {
    if (HOLDERS_OF_PATHS.includes(key) && isRecord(value)) return withPathsFrom(file, value);
    if (!PATH_KEYS.includes(key) || typeof value !== "string") return value;
    return value === "" || isAbsolute(value) || value.startsWith("~") ? value : join(dirname(file), value);
  };
  return Object.fromEntries(Object.entries(settings).map(([key, value]) => [key, resolved(key, value)]));
}

/** A part without its QoS, and without the keys that failed the schema check. */
export function settingsLayer(part: Layer, gaps: GapTree): Layer {
  const valid = Object.entries(isRecord(part.value) ? part.value : {}).filter(
    ([key]) => !entrySections.some((section) => section === key) && !gaps.touches([...part.path, key]),
  );
  return { ...part, value: withPathsFrom(part.source.file, Object.fromEntries(valid)) };
}

/** It may still lack keys that the schema asks for. */
export function mergedSettings(layers: readonly Layer[], refuse: Refuse): Settings {
  return merge(layers, definition("PolicyDevice"), refuse) ?? {};
}

/** Leaves out what no layer has completed, such as a jump host without its `host`. */
export function completeSettings(name: string, layers: readonly Layer[], refuse: Refuse): Settings {
  const settings = mergedSettings(layers, refuse);
  const problems = checkShape("PolicyFile", { version: 1, devices: { [name]: settings } });
  for (const { code, message, hint, path } of problems) refuse(code, message, hint, locateIn(layers, path.slice(2)));
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !problems.some(({ path }) => path[2] === key)));
}
