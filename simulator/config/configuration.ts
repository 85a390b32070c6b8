import type { Inventory } from "../inventory.js";
import { keyOf, type Mode } from "../shell/modes.js";
import { getOrCreate } from "./collections.js";
import { gaps, sections, type Gap, type Section } from "./layout.js";
import { Settings } from "./settings.js";

/** How a feature's lines print. */
export interface Printers {
  readonly sections?: Partial<Record<Section, (config: Configuration) => string[]>>;
  /** This feature's lines in the block of an Ethernet port. */
  readonly portLines?: (config: Configuration, port: string) => readonly string[];
}

/** The running configuration: each feature's state, and the text that no feature models. */
export class Configuration {
  hostname: string | undefined;
  readonly settings = new Settings();
  /** Headers that were loaded with nothing under them, and so print even when they are empty. */
  readonly bareHeaders = new Set<string>();

  private readonly sectionPrinters = new Map<string, ((config: Configuration) => string[])[]>();
  private readonly portPrinters: readonly NonNullable<Printers["portLines"]>[];
  private readonly states = new Map<() => unknown, unknown>();
  private readonly keptByMode = new Map<string, string[]>();
  private readonly keptByGap = new Map<Gap, string[]>();

  constructor(
    readonly inventory: Inventory,
    features: readonly Printers[],
  ) {
    this.portPrinters = features.flatMap(({ portLines }) => portLines ?? []);
    for (const [section, print] of features.flatMap((feature) => Object.entries(feature.sections ?? {})))
      getOrCreate(this.sectionPrinters, section, () => []).push(print);
  }

  get promptName(): string {
    return this.hostname?.replace(/^"(.*)"$/, "$1") ?? "NetIron";
  }

  /** A feature's own state. `create` makes it on first use, and is also the key that it is stored under. */
  state<State>(create: () => State): State {
    return getOrCreate(this.states, create, create) as State;
  }

  /** The unmodelled lines inside a modelled block. */
  keptIn(mode: Mode): string[] {
    return getOrCreate(this.keptByMode, keyOf(mode), () => []);
  }

  /** Drops the settings and the text under a mode's header. */
  forget(mode: Mode): void {
    this.keptByMode.delete(keyOf(mode));
    this.settings.drop(mode);
  }

  keptAt(gap: Gap): string[] {
    return getOrCreate(this.keptByGap, gap, () => []);
  }

  portQosLines(port: string): string[] {
    const settings = this.settings.print({ name: "port", subject: port });
    return concatenate([settings, ...this.portPrinters.map((print) => print(this, port))]);
  }

  printSection(section: Section): string[] {
    return concatenate((this.sectionPrinters.get(section) ?? []).map((print) => print(this)));
  }

  print(): string[] {
    const parts = sections.flatMap((section) => [this.printGap(section), this.printSection(section)]);
    return concatenate([["!Current configuration:", "!"], ...parts, this.printGap("end"), ["end"]]);
  }

  private printGap(before: Section | "end"): string[] {
    const gap = gaps.find((candidate) => candidate === before);
    const lines = gap ? this.keptAt(gap) : [];
    return lines.length === 0 || lines.at(-1)?.trim() === "!" ? lines : [...lines, "!"];
  }
}

/** Many times faster than `flat`, which matters for a large configuration. */
function concatenate(parts: readonly (readonly string[])[]): string[] {
  const lines: string[] = [];
  for (const part of parts) for (const line of part) lines.push(line);
  return lines;
}
