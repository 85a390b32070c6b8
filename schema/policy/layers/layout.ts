import type { Declaration } from "../../resources/declaration.js";
import type { Block } from "./blocks.js";
import type { Entry } from "./entries.js";
import { type Layer, type Level, layersAt } from "./layer.js";

/** Where the QoS of one device is written, for whoever edits it. */
export interface DeviceLayout {
  readonly block: Block;
  /** With its rate profiles, and with the entries that have been taken away. */
  readonly entries: readonly Entry[];
  /** A service has none. */
  readonly entryOf: ReadonlyMap<Declaration, Entry>;
}

/** By the devices' names. */
export type Layout = ReadonlyMap<string, DeviceLayout>;

/** The names of the devices that get a level's QoS. */
export function usersOf(layout: Layout, level: Level): string[] {
  if (level.group === "devices") return [level.name];
  return [...layout].flatMap(([name, { block }]) => ((block as Level).inherited.has(level) ? name : []));
}

/** The part of a device that a new entry goes to: one that has the section, or else the one that lists the profiles. */
export function homeOf({ parts }: Block, section: string): Layer {
  const having = (key: string): Layer | undefined => parts.find((part) => layersAt([part], key).length > 0);
  const home = having(section) ?? having("profiles") ?? parts[0];
  if (!home) throw new Error("A device has at least one part.");
  return home;
}
