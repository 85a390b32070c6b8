import { quote } from "../../diagnostics/diagnostics.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { isRecord } from "../../resources/declaration.js";
import { checkLimit, inputLimits } from "../../validation/input-limits.js";
import type { GapTree } from "../../validation/placeholders.js";
import type { YamlFile } from "../yaml-file.js";
import { type Layer, type Level, locateIn, positionOf } from "./layer.js";
import { inFile, type Refuse } from "./problems.js";
import { mergedSettings, settingsLayer } from "./settings.js";

/** The defaults, a profile or a device, with what each file says of it. */
export interface Block extends Level {
  readonly inherited: Set<Block>;
  readonly parts: Layer[];
  /** The same parts without their QoS. */
  readonly settings: Layer[];
}

const emptyBlock = (group: Block["group"], name: string): Block => ({
  group,
  name,
  inherited: new Set(),
  parts: [],
  settings: [],
});

/** The blocks of all files, and which of them inherit which. */
export class Blocks {
  readonly defaults = emptyBlock("defaults", "defaults");
  readonly profiles = new Map<string, Block>();
  readonly devices = new Map<string, Block>();
  /** Each profile after all that it includes. */
  private readonly lineages = new Map<Block, readonly Block[]>();

  constructor(private readonly refuse: Refuse) {}

  /** `gaps` are the places in the file that failed the schema check. */
  add(source: YamlFile, root: Record<string, unknown>, gaps: GapTree): void {
    const addPart = (level: Block, path: string[], value: unknown): void => {
      const part = { level, source, path, value };
      const [first] = level.parts;
      if (first && level.group === "profiles") {
        const message = `${quote(level.name)} is also among the profiles of ${inFile(positionOf(first))}.`;
        return this.refuse("DUPLICATE_KEY", message, "Remove or rename one of them.", positionOf(part));
      }
      level.parts.push(part);
      level.settings.push(settingsLayer(part, gaps));
    };
    if (isRecord(root.defaults)) addPart(this.defaults, ["defaults"], root.defaults);
    for (const group of ["profiles", "devices"] as const) {
      for (const [name, value] of Object.entries(isRecord(root[group]) ? root[group] : {})) {
        if (!isRecord(value)) continue;
        const block = this[group].get(name) ?? emptyBlock(group, name);
        this[group].set(name, block);
        addPart(block, [group, name], value);
      }
    }
  }

  /** Works out what each block inherits, once all files are in. */
  link(): void {
    const { defaults } = this;
    // A profile that the defaults list cannot also override them.
    const listedByDefaults = new Set(this.listedIn(defaults.settings));
    for (const profile of this.profiles.values()) {
      if (!listedByDefaults.has(profile)) profile.inherited.add(defaults);
      for (const included of this.lineageOf(profile).slice(0, -1)) profile.inherited.add(included);
    }
    for (const device of this.devices.values()) {
      device.inherited.add(defaults);
      for (const profile of this.listedIn([...defaults.settings, ...device.settings])) device.inherited.add(profile);
    }
  }

  /** The profiles that settings list, and all that those include. One that is reached twice keeps its first place. */
  private listedIn(settings: readonly Layer[], trail: readonly Block[] = []): Block[] {
    const { profiles: names = [] } = mergedSettings(settings, this.refuse);
    const listed = names.flatMap((name, index) => {
      const profile = this.profiles.get(name);
      if (profile && !trail.includes(profile)) return this.lineageOf(profile, trail);
      const position = locateIn(settings, ["profiles", profile ? index : names.indexOf(name)]);
      if (profile) {
        const circle = [...trail.slice(trail.indexOf(profile)), profile].map((each) => quote(each.name));
        const message = `The profiles include each other in a circle: ${circle.join(", then ")}.`;
        this.refuse("PROFILE_CIRCLE", message, "Move what they share into a profile that includes neither.", position);
      } else {
        const hint =
          didYouMean(name, this.profiles.keys()) ??
          "Define it. If another file does, pass the folder that holds both files.";
        this.refuse("UNKNOWN_PROFILE", `There is no profile ${quote(name)}.`, hint, position);
      }
      return [];
    });
    return [...new Set(listed)];
  }

  private lineageOf(profile: Block, trail: readonly Block[] = []): readonly Block[] {
    const known = this.lineages.get(profile);
    if (known) return known;
    const [outermost = profile] = trail;
    checkLimit(inputLimits.includedProfiles, trail.length, () => locateIn(outermost.parts, ["profiles"]));
    const included = this.listedIn(profile.settings, [...trail, profile]);
    checkLimit(inputLimits.includedProfiles, included.length, () => locateIn(profile.parts, ["profiles"]));
    const lineage = [...included, profile];
    this.lineages.set(profile, lineage);
    return lineage;
  }
}

/** What a block inherits and then the block itself, as `entriesOf` takes it. */
export const partsOf = (block: Block): Layer[] => [...block.inherited, block].flatMap(({ parts }) => parts);
