import { keysOfPath, WILDCARD } from "../provider/pulumi/property-path.js";
import type { Inputs } from "../provider/pulumi/state.js";

const SPEC = "declaration.spec";

/** No argument of a spec has one of these names, so a path that begins with one is a stored path already. */
const STORED_INPUTS: readonly string[] = [
  "format",
  "owner",
  "deviceName",
  "device",
  "adopt",
  "prune",
  "declaration",
  "declarations",
  "__provider",
] satisfies (keyof Inputs | "__provider")[];

/** Where the state has what a path of arguments names. A path that is translated twice stays the same. */
export function storedPaths(path: string, isPolicySet: boolean): string[] {
  const [root = "", ...rest] = keysOfPath(path);
  if (rest.length === 0 && root === "device") return [path, "deviceName"];
  if (STORED_INPUTS.includes(root) || (rest.length === 0 && root === WILDCARD)) return [path];
  if (isPolicySet) return root === "path" ? ["declarations", "device", "prune"] : [path];
  const inSpec = path.startsWith("[") ? `${SPEC}${path}` : `${SPEC}.${path}`;
  // `priorities[7]` and `vlans[100]` are keys of objects, where the engine takes a number only for an array.
  const spellings = [inSpec, inSpec.replace(/\[(\d+)\]/g, '["$1"]')];
  return root === WILDCARD ? [path, ...spellings] : spellings;
}

export function leadsThroughWildcard(storedPath: string): boolean {
  const [root, ...rest] = keysOfPath(storedPath);
  return root === "declaration" && rest.slice(0, -1).includes(WILDCARD);
}
