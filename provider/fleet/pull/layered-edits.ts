// Spreads an entry's new spec over the layers that it is written in.
import { isDeepStrictEqual } from "node:util";
import type { Block } from "../../../schema/policy/layers/blocks.js";
import { type Entry, mergedSpec } from "../../../schema/policy/layers/entries.js";
import { canStandTogether } from "../../../schema/policy/layers/footprints.js";
import { inherits, type Layer, layersAt } from "../../../schema/policy/layers/layer.js";
import { homeOf } from "../../../schema/policy/layers/layout.js";
import { isSingle } from "../../../schema/policy/policy-file.js";
import { valueAt } from "../../../schema/policy/yaml-file.js";
import { isRecord } from "../../../schema/resources/declaration.js";
import type { Spec } from "./trial.js";

type Path = readonly string[];

/** Each layer of an entry with its value after the edit. An undefined value deletes the layer. */
export type Rewrites = ReadonlyMap<Layer, unknown>;

/** Whether two specs of the entry give the same objects. */
export type MeansTheSame = (one: unknown, other: unknown) => boolean;

/** The paths of the values that differ, as deep as both sides have maps. */
function changedPaths(old: unknown, wanted: unknown, path: Path = []): Path[] {
  if (!isRecord(old) || !isRecord(wanted)) return isDeepStrictEqual(old, wanted) ? [] : [path];
  const keys = new Set([...Object.keys(wanted), ...Object.keys(old)]);
  return [...keys].flatMap((key) => changedPaths(valueAt(old, [key]), valueAt(wanted, [key]), [...path, key]));
}

function withValueAt(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const record = { ...(isRecord(root) && root), [key]: withValueAt(valueAt(root, [key]), rest, value) };
  return Object.fromEntries(Object.entries(record).filter(([, each]) => each !== undefined));
}

class LayeredEdit {
  readonly values: Map<Layer, unknown>;

  /** Only the layers of `editable` change. */
  constructor(
    private readonly entry: Entry,
    private readonly layers: readonly Layer[],
    private readonly editable: readonly Layer[],
  ) {
    this.values = new Map(layers.map((layer) => [layer, layer.value]));
  }

  private get merged(): unknown {
    const edited = [...this.values].flatMap(([layer, value]) => (value === undefined ? [] : { ...layer, value }));
    return mergedSpec(this.entry.section, edited);
  }

  towards(wanted: Spec, meansTheSame: MeansTheSame): Rewrites {
    const written = changedPaths(this.entry.spec, wanted).flatMap((path) => {
      const layer = this.deciderOf(path);
      if (!layer) return [];
      const isInherited = this.hasBelow(layer, path);
      this.set(layer, path, valueAt(wanted, path) ?? (isInherited ? null : undefined));
      return isInherited ? { layer, path } : [];
    });
    // An override that says what is inherited anyway would hide the profile's next change.
    const explicit = this.merged;
    for (const { layer, path } of written) {
      const before = this.values.get(layer);
      this.set(layer, path, undefined);
      if (!meansTheSame(this.merged, explicit)) this.values.set(layer, before);
    }
    for (const layer of this.editable) this.keepAnOverride(layer, wanted);
    return this.values;
  }

  /** The last editable layer that has the value, or else its nearest parent. */
  private deciderOf(path: Path): Layer | undefined {
    const holder = this.editable.findLast(({ value }) => valueAt(value, path) !== undefined);
    return holder ?? (path.length > 0 ? this.deciderOf(path.slice(0, -1)) : this.editable.at(-1));
  }

  private hasBelow(layer: Layer, path: Path): boolean {
    const lower = this.layers.findLast((each) => inherits(layer, each) && valueAt(each.value, path) !== undefined);
    return lower !== undefined && valueAt(lower.value, path) !== null;
  }

  /** A map that is left empty goes too, if a lower layer has it. */
  private set(layer: Layer, path: Path, value: unknown): void {
    const edited = withValueAt(this.values.get(layer), path, value);
    this.values.set(layer, edited);
    const parent = path.slice(0, -1);
    const isEmpty = path.length > 0 && isDeepStrictEqual(valueAt(edited, parent), {});
    if (isEmpty && this.hasBelow(layer, parent)) this.set(layer, parent, undefined);
  }

  /** Without the name that the entry has on the router, a complete override would be a second object under the label. */
  private keepAnOverride(layer: Layer, { name }: Spec): void {
    const [{ section, name: label, spec }, value] = [this.entry, this.values.get(layer)];
    if (name === undefined || section === "rateProfiles" || !this.hasBelow(layer, [])) return;
    if (isRecord(value) && canStandTogether(section, label, spec, value)) this.values.set(layer, { name, ...value });
  }
}

/** Edits each value in the layer that decides it. Without `wanted`, the entry goes. */
export function whereDecided(entry: Entry, wanted: Spec | undefined, meansTheSame: MeansTheSame): Rewrites {
  const { layers } = entry;
  if (!wanted || layers.length === 1) return new Map(layers.map((layer) => [layer, wanted]));
  return new LayeredEdit(entry, layers, layers).towards(wanted, meansTheSame);
}

/** Edits only what the device itself has. Undefined if the device uses the entry's label for another entry. */
export function onDevice(
  entry: Entry,
  wanted: Spec | undefined,
  meansTheSame: MeansTheSame,
  device: Block,
): Rewrites | undefined {
  const { section, name } = entry;
  const keys = isSingle(section) ? [section] : [section, name];
  const inherited = entry.layers.filter(({ level }) => level !== device);
  const written = keys.reduce((layers: readonly Layer[], key) => layersAt(layers, key), device.parts);
  const isOfOtherEntry = written.length > 0 && inherited.length === entry.layers.length;
  if (isOfOtherEntry && !(isSingle(section) && wanted)) return undefined;

  const home = homeOf(device, section);
  const own = written.length > 0 ? written : [{ ...home, path: [...home.path, ...keys], value: undefined }];
  if (!wanted) return new Map(own.map((layer, index) => [layer, index === 0 ? null : undefined]));
  return new LayeredEdit(entry, [...inherited, ...own], own).towards(wanted, meansTheSame);
}
