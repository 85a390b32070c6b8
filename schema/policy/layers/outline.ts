// Checks all of a file but its declarations, which are most of it and are checked when they are reviewed.
import type { FieldPath } from "../../diagnostics/diagnostics.js";
import { isRecord } from "../../resources/declaration.js";
import { checkShape, type ShapeProblem } from "../../validation/shape.js";
import { sections } from "../policy-file.js";
import type { YamlFile } from "../yaml-file.js";

/** Anything but a record is left as it is. */
function mapValues(record: unknown, change: (value: unknown, key: string) => unknown): unknown {
  if (!isRecord(record)) return record;
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

const withEmptySections = (block: unknown): unknown =>
  mapValues(block, (value, key) => (Object.hasOwn(sections, key) && isRecord(value) ? {} : value));

/** The rest of a path that leads into a device, a profile or the defaults. */
function withinBlock([group, ...rest]: FieldPath): FieldPath {
  if (group === "defaults") return rest;
  return group === "devices" || group === "profiles" ? rest.slice(1) : [];
}

/** The way out for a key that is right, and stands at the wrong level. */
function misplaced(path: FieldPath): string | undefined {
  if (path.length === 1 && path[0] === "window") return "It belongs under a device.";
  const isOfPolicy = ["state", "guards", "defaults"].includes(withinBlock(path).join("."));
  return isOfPolicy ? 'It belongs at the top level of a file, beside "version".' : undefined;
}

/** A `null` in a map takes a value away, and a key that one layer lacks may come from another. */
function isLeftToMerge(source: YamlFile, { code, path }: ShapeProblem): boolean {
  if (withinBlock(path).length === 0) return false;
  const parent = source.valueAt(path.slice(0, -1));
  if (code === "MISSING_KEY") return true;
  return code !== "UNKNOWN_KEY" && isRecord(parent) && source.valueAt(path) === null && !source.isBlank(path);
}

export function checkOutline(source: YamlFile): ShapeProblem[] {
  const outline = mapValues(source.value, (held, key) => {
    if (key === "defaults") return withEmptySections(held);
    return key === "devices" || key === "profiles" ? mapValues(held, withEmptySections) : held;
  });
  return checkShape("PolicyFile", outline)
    .filter((problem) => !isLeftToMerge(source, problem))
    .map((problem) => ({ ...problem, hint: misplaced(problem.path) ?? problem.hint }));
}
