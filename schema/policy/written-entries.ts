import { placeOf } from "../diagnostics/diagnostics.js";
import type { Declaration } from "../resources/declaration.js";
import type { DevicePolicy } from "./load-policy.js";
import { type PolicyDraft, valueAt } from "./policy-draft.js";
import { isSingle, sections } from "./policy-file.js";
import type { YamlFile } from "./yaml-file.js";

/** A device or a profile, in its file. */
export interface Block {
  readonly yaml: YamlFile;
  readonly path: readonly [group: "devices" | "profiles", name: string];
}

/** Where a declaration stands. */
export interface WrittenEntry {
  readonly block: Block;
  /** Of the map that has its name as a key. */
  readonly path: readonly string[];
  /** Unlike the declaration's, it has no copies of rate profiles. */
  readonly spec: unknown;
}

function blocksNamed({ files }: PolicyDraft, ...path: Block["path"]): Block[] {
  return files.flatMap(({ yaml }) => (valueAt(yaml.value, path) === undefined ? [] : { yaml, path }));
}

/** The device's profiles, and last the device itself. */
export function blocksOf(draft: PolicyDraft, { name }: Pick<DevicePolicy, "name">): Block[] {
  const own = blocksNamed(draft, "devices", name);
  const profiles = own.flatMap(({ yaml, path }) => (valueAt(yaml.value, [...path, "profiles"]) ?? []) as string[]);
  return [...profiles.flatMap((profile) => blocksNamed(draft, "profiles", profile)), ...own];
}

/** The names of the devices that get a block's QoS. */
export function usersOf({ files }: PolicyDraft, { path: [group, name] }: Block): string[] {
  if (group === "devices") return [name];
  return files.flatMap(({ yaml }) =>
    yaml.keys(["devices"]).filter((device) => {
      const profiles = valueAt(yaml.value, ["devices", device, "profiles"]);
      return Array.isArray(profiles) && profiles.includes(name);
    }),
  );
}

export function writtenEntryOf(blocks: readonly Block[], { type, name, locate }: Declaration): WrittenEntry {
  const section = Object.entries(sections).find(([, each]) => each === type)?.[0] ?? "";
  for (const block of blocks) {
    const path = isSingle(section) ? block.path : [...block.path, section];
    const spec = valueAt(block.yaml.value, [...path, name]);
    if (spec !== undefined && placeOf(block.yaml.locate([...path, name])) === placeOf(locate?.([])))
      return { block, path, spec };
  }
  throw new Error(`No file has the ${type} ${name}.`);
}
