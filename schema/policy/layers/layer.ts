import type { FieldPath, Position } from "../../diagnostics/diagnostics.js";
import { isRecord } from "../../resources/declaration.js";
import type { YamlFile } from "../yaml-file.js";

/** The defaults, a profile or a device. */
export interface Level {
  readonly group: "defaults" | "profiles" | "devices";
  readonly name: string;
  /** The levels whose values this one may override. */
  readonly inherited: ReadonlySet<Level>;
}

/** What one level says about one value, in one file. A list of layers has the deciding one last. */
export interface Layer {
  readonly level: Level;
  readonly source: YamlFile;
  readonly path: readonly string[];
  readonly value: unknown;
}

export const inherits = (upper: Layer, lower: Layer): boolean => upper.level.inherited.has(lower.level);

/** A key without any value is more likely a slip than a wish, so it takes nothing away. */
export const isRemoval = ({ source, path, value }: Layer): boolean => value === null && !source.isBlank(path);

export const positionOf = ({ source, path }: Layer): Position => source.locate(path);

/** The maps at the top, which are merged. What lies under any other value is replaced by it. */
export function mapsOnTop(layers: readonly Layer[]): Layer[] {
  return layers.slice(layers.findLastIndex(({ value }) => !isRecord(value)) + 1);
}

export function layersAt(layers: readonly Layer[], key: string): Layer[] {
  const found: Layer[] = [];
  for (const { level, source, path, value } of layers)
    if (isRecord(value) && Object.hasOwn(value, key))
      found.push({ level, source, path: [...path, key], value: value[key] });
  return found;
}

/** The line that decided the value at `path`, or the one that decided its nearest parent. */
export function locateIn(layers: readonly Layer[], path: FieldPath): Position {
  const [key, ...rest] = path;
  const below = key === undefined || layers.length === 1 ? [] : layersAt(mapsOnTop(layers), String(key));
  if (below.length > 0) return locateIn(below, rest);
  const top = layers.at(-1);
  if (!top) throw new Error("A value has at least one layer.");
  return top.source.locate([...top.path, ...path]);
}
