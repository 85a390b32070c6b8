import { getOrCreate } from "../../config/collections.js";
import type { Configuration } from "../../config/configuration.js";
import { refuse } from "../../errors.js";
import type { MapKind, Table } from "./tables.js";

/** The scope of a binding that is not a port's. */
export const GLOBAL = "global";

interface MapStore {
  readonly maps: Map<string, Table>;
  /** Port, or GLOBAL, to map name. */
  readonly bindings: Map<string, string>;
}

const stores = (): Map<MapKind, MapStore> => new Map();

/** Each kind of map has its own names. */
export function storeOf(config: Configuration, kind: MapKind): MapStore {
  return getOrCreate(config.state(stores), kind, () => ({ maps: new Map(), bindings: new Map() }));
}

export function requireUserMap(config: Configuration, kind: MapKind, name: string): Table {
  return storeOf(config, kind).maps.get(name) ?? refuse(`${kind.field} ${kind.direction}-map ${name} does not exist`);
}

export function requireMap(config: Configuration, kind: MapKind, name: string): Readonly<Table> {
  return kind.builtIn.get(name) ?? requireUserMap(config, kind, name);
}
