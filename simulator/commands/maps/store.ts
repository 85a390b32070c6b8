import { getOrCreate } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { MapKind, Table } from "./tables.js";

/** The key of a global binding, in the place of a port. */
export const GLOBAL = "global";

interface MapStore {
  readonly maps: Map<string, Table>;
  /** The name of the bound map, by port or GLOBAL. */
  readonly bindings: Map<string, string>;
}

const stores = (): Map<MapKind, MapStore> => new Map();

/** The maps and bindings of one kind. Maps of different kinds may have the same name. */
export function storeOf(config: Configuration, kind: MapKind): MapStore {
  return getOrCreate(config.state(stores), kind, () => ({ maps: new Map(), bindings: new Map() }));
}

export function requireUserMap(config: Configuration, kind: MapKind, name: string): Table {
  return storeOf(config, kind).maps.get(name) ?? refuse(`${kind.field} ${kind.direction}-map ${name} does not exist`);
}

export function requireMap(config: Configuration, kind: MapKind, name: string): Readonly<Table> {
  return kind.builtIn.get(name) ?? requireUserMap(config, kind, name);
}
