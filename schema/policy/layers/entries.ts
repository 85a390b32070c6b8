import { quote } from "../../diagnostics/diagnostics.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { isRecord } from "../../resources/declaration.js";
import { definition } from "../../validation/json-schema.js";
import { addToGroup, groupBy } from "../../values/collections.js";
import { isSingle, type Section, sections } from "../policy-file.js";
import { canStandTogether, isIncomplete } from "./footprints.js";
import { inherits, isRemoval, type Layer, layersAt, positionOf } from "./layer.js";
import { merge, refuseIdleRemoval } from "./merge.js";
import { inFile, type Refuse } from "./problems.js";

export type EntrySection = Section | "rateProfiles";

/** One entry of a device, with all that is written about it. */
export interface Entry {
  readonly section: EntrySection;
  /** For a single section, the section's. */
  readonly name: string;
  /** Its definition, and then its overrides. */
  readonly layers: readonly Layer[];
  /** Undefined if it has been taken away. */
  readonly spec: unknown;
}

interface Stack extends Entry {
  layers: readonly Layer[];
  spec: unknown;
}

export const entrySections = ["rateProfiles", ...Object.keys(sections)] as readonly EntrySection[];

/** Each is compared with every inherited name. */
const MOST_STRAYS = 20;

const quietly: Refuse = () => undefined;

export function mergedSpec(section: EntrySection, layers: readonly Layer[], refuse = quietly): unknown {
  return merge(layers, definition(section === "rateProfiles" ? "RateProfileSpec" : `${sections[section]}Spec`), refuse);
}

/** What one level writes in a section, in the order written. A device may spread an entry over its files. */
function writtenIn(section: EntrySection, holders: readonly Layer[]): Map<string, Layer[]> {
  const written = new Map<string, Layer[]>();
  for (const holder of holders) {
    const { source, path, value } = holder;
    if (isSingle(section) && (isRecord(value) || isRemoval(holder))) addToGroup(written, section, holder);
    else if (isRecord(value)) {
      for (const name of new Set([...source.keys(path), ...Object.keys(value)]))
        for (const layer of layersAt([holder], name)) addToGroup(written, name, layer);
    }
  }
  return written;
}

/** Lays one level after the other over a device's entries. An entry keeps the place of its definition. */
class EntryStacks {
  private readonly all = new Set<Stack>();
  private readonly byLabel = new Map<string, Stack[]>();

  constructor(private readonly refuse: Refuse) {}

  addLevel(parts: readonly Layer[]): void {
    for (const section of entrySections) {
      const holders = layersAt(parts, section);
      if (holders.length === 0) continue;
      for (const holder of isSingle(section) ? [] : holders.filter(isRemoval)) this.removeSection(section, holder);
      for (const [name, layers] of writtenIn(section, holders)) this.add(section, name, layers);
    }
  }

  finish(): Entry[] {
    this.refuseStrayOverrides();
    return Array.from(this.all, (entry) => {
      // A null in a plain entry is left to the schema's check, which a rate profile has had without its nulls.
      const isPlain = entry.layers.length === 1 && entry.section !== "rateProfiles";
      return isPlain ? entry : { ...entry, spec: mergedSpec(entry.section, entry.layers, this.refuse) };
    });
  }

  /** Told only that a key is missing, a user would add it, and have a second entry in place of an override. */
  private refuseStrayOverrides(): void {
    for (const [section, entries] of groupBy(this.all, ({ section }) => section)) {
      if (section === "rateProfiles" || isSingle(section)) continue;
      const lowest = entries[0]?.layers[0]?.level;
      const ofUpperLevels = entries.filter(({ layers }) => layers.length === 1 && layers[0]?.level !== lowest);
      const strays = ofUpperLevels.filter(({ name, spec }) => isIncomplete(section, name, spec));
      for (const { name, layers } of strays.slice(0, MOST_STRAYS)) {
        for (const layer of layers) {
          const hint = didYouMean(name, this.inheritedNames(section, layer));
          const message = `${quote(name)} is no complete entry, and ${section} has no inherited one of that name to override.`;
          if (hint) this.refuse("NOTHING_TO_OVERRIDE", message, hint, positionOf(layer));
        }
      }
    }
  }

  private add(section: EntrySection, name: string, layers: readonly Layer[]): void {
    const [first] = layers;
    if (!first) return;
    const label = `${section} ${name}`;
    const inherited = (this.byLabel.get(label) ?? []).filter((each) => this.isInherited(each, first));
    if (layers.every(isRemoval)) return this.remove(section, inherited, first);

    const spec = layers.length === 1 ? first.value : mergedSpec(section, layers);
    const overridden = inherited.filter(
      (each) => section === "rateProfiles" || !canStandTogether(section, name, each.spec, spec),
    );
    const target = this.oneOf(overridden, first);
    if (target) return this.override(target, layers);
    const entry = { section, name, layers, spec };
    this.all.add(entry);
    addToGroup(this.byLabel, label, entry);
  }

  private isInherited(entry: Stack, by: Layer): boolean {
    return this.all.has(entry) && entry.layers.some((layer) => inherits(by, layer));
  }

  private override(entry: Stack, layers: readonly Layer[]): void {
    entry.layers = [...entry.layers, ...layers];
    entry.spec = mergedSpec(entry.section, entry.layers);
  }

  /** The parts of a single section are one entry to whoever overrides it. */
  private oneOf([first, ...others]: readonly Stack[], override: Layer): Stack | undefined {
    const [second] = others;
    if (!first || !second) return first;
    if (isSingle(first.section)) {
      for (const other of others) {
        this.override(first, other.layers);
        this.all.delete(other);
      }
      return first;
    }
    const places = [first, second].flatMap(({ layers }) =>
      layers.slice(0, 1).map((layer) => inFile(positionOf(layer))),
    );
    const message = `${quote(first.name)} could override the entry in ${places.join(", or the one in ")}.`;
    this.refuse("AMBIGUOUS_OVERRIDE", message, "Rename one of those two.", positionOf(override));
    return first;
  }

  private inheritedIn(section: EntrySection, by: Layer): Stack[] {
    return [...this.all].filter((each) => each.section === section && this.isInherited(each, by));
  }

  private inheritedNames(section: EntrySection, by: Layer): string[] {
    return this.inheritedIn(section, by).map(({ name }) => name);
  }

  private removeSection(section: EntrySection, removal: Layer): void {
    this.remove(section, this.inheritedIn(section, removal), removal);
  }

  private remove(section: EntrySection, entries: readonly Stack[], removal: Layer): void {
    for (const entry of entries) this.override(entry, [removal]);
    if (entries.length === 0) refuseIdleRemoval(removal, this.inheritedNames(section, removal), this.refuse);
  }
}

/** `parts` are whole devices, profiles and defaults, each after those that it inherits. */
export function entriesOf(parts: readonly Layer[], refuse: Refuse): Entry[] {
  const stacks = new EntryStacks(refuse);
  for (const ofLevel of groupBy(parts, ({ level }) => level).values()) stacks.addLevel(ofLevel);
  return stacks.finish();
}
