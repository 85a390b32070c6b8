import { groupBy } from "../../../schema/values/collections.js";
import {
  isOnByDefault,
  asBuiltIn,
  mapBindingKind,
  classOf,
  defaultTable,
  DROP_PRECEDENCES,
  headerFields,
  type MapIdentity,
  mapKey,
  mapKind,
} from "../../features/maps/index.js";
import { QosConfig } from "../../model/qos-config.js";
import { familyIn } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import type { Port } from "../../../schema/values/ports.js";
import { QUEUES } from "../packet.js";
import { type Lookup, lookUp } from "../trace/maps.js";

/** In a decode map, the code points that give one class. In an encode map, the code point that the class gets. */
export type MapCell = readonly { readonly value: number; readonly isChanged: boolean }[];

export interface MapSummary extends MapIdentity {
  /** Whether ports without a binding use it. */
  readonly isGlobal: boolean;
  readonly ports: readonly Port[];
  /** A CES or CER takes an encode map, and does not use it (p.45). */
  readonly isIgnored: boolean;
  /** It encodes only where its field's encoding is switched on. */
  readonly needsSwitch: boolean;
  /** By priority, then by drop precedence. Left out for a map that is bound but not defined. */
  readonly rows?: readonly (readonly MapCell[])[];
  readonly unverified?: string;
}

const DEFAULT_MAP = "default-map";

/** The cells of one of the router's built-in maps, as if it were bound globally. */
function builtInCells(map: MapIdentity, { hardware }: RouterState): Lookup[] {
  const key = mapBindingKind.key(map);
  const qos = new QosConfig(new Map([[key, { kind: mapBindingKind, key, value: map }]]));
  const router = { qos, hardware: map.name === DEFAULT_MAP ? hardware : { lags: [] } };
  return defaultTable(map.direction, map.field).map((_, index) => lookUp(router, map.direction, map.field, index));
}

function rowsOf({ direction, field }: MapIdentity, table: readonly number[]): MapCell[][] {
  const defaults = defaultTable(direction, field);
  const entries = table.map((result, index) => {
    const [trafficClass, value] = direction === "decode" ? [result, index] : [index, result];
    return { trafficClass, point: { value, isChanged: result !== defaults[index] } };
  });
  const byClass = groupBy(entries, ({ trafficClass }) => trafficClass);
  return Array.from({ length: QUEUES }, (_, priority) =>
    DROP_PRECEDENCES.map((level) => byClass.get(classOf(priority, level))?.map(({ point }) => point) ?? []),
  );
}

function summariseMap(map: MapIdentity, router: RouterState): MapSummary {
  const { direction, field, name } = map;
  const { qos, hardware } = router;
  const bindings = qos.all(mapBindingKind).filter((binding) => mapKey(binding) === mapKey(map));
  const heedsNone = familyIn(hardware) === "fixed" && direction === "encode";
  const globalName = qos.get(mapBindingKind, mapBindingKind.key(map))?.name ?? DEFAULT_MAP;
  const builtIn = asBuiltIn(field, name) && builtInCells(map, router);
  const table = builtIn?.map(({ value }) => value) ?? qos.get(mapKind, mapKey(map))?.table;
  return {
    ...map,
    isGlobal: name === globalName || (heedsNone && name === DEFAULT_MAP),
    ports: bindings.flatMap(({ port }) => port ?? []),
    isIgnored: heedsNone && name !== DEFAULT_MAP,
    needsSwitch: direction === "encode" && !isOnByDefault(field),
    rows: table && rowsOf(map, table),
    unverified: builtIn?.find(({ cause }) => cause.unverified)?.cause.unverified,
  };
}

/** Every map that is defined or bound, and the default ones that still apply somewhere. */
export function summariseMaps(router: RouterState): MapSummary[] {
  const named = [...router.qos.all(mapKind), ...router.qos.all(mapBindingKind)];
  return (["decode", "encode"] as const)
    .flatMap((direction) =>
      headerFields.flatMap((field) => {
        const names = named.filter((map) => map.direction === direction && map.field === field).map(({ name }) => name);
        return [...new Set([...names, DEFAULT_MAP])].map((name) => summariseMap({ direction, field, name }, router));
      }),
    )
    .filter(({ name, isGlobal, ports }) => name !== DEFAULT_MAP || isGlobal || ports.length > 0);
}
