import { writeDscp } from "../../../schema/values/dscp.js";
import type { Port } from "../../../schema/values/ports.js";
import type { DecodeMapSpec, EncodePolicySpec, HeaderField, MapSpec } from "../../../schema/resources/maps.js";
import type { CodePoint } from "../../../schema/values/value-types.js";
import type { Imported } from "../../model/feature.js";
import { groupBy } from "../../../schema/values/collections.js";
import { groupAlike, writePorts } from "../../model/import-ports.js";
import type { Hardware } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { mapBindingKind, isOnByDefault, encodeSwitchKey, encodeSwitchKind } from "./binding.js";
import { encodeRows, mapKey, mapKind } from "./map.js";
import {
  asBuiltIn,
  type Cell,
  decodedClass,
  defaultTable,
  differingCells,
  dropPrecedenceOf,
  type MapDirection,
  priorityOf,
} from "./tables.js";

interface FoundMap extends Imported<MapSpec> {
  /** Undefined for a built-in map. */
  readonly cells?: readonly Cell[];
  readonly ports: readonly Port[];
}

const codePoint = (field: HeaderField, value: number): CodePoint => (field === "dscp" ? writeDscp(value) : value);
const portList = (ports: readonly Port[], hardware: Hardware): string[] | undefined =>
  ports.length > 0 ? writePorts(ports, hardware) : undefined;

function findMaps(direction: MapDirection, { qos, hardware }: RouterState): FoundMap[] {
  const bindings = groupBy(qos.all(mapBindingKind), mapKey);
  const boundBuiltIns = qos.all(mapBindingKind).filter(({ field, name }) => asBuiltIn(field, name));
  const maps = new Map([...qos.all(mapKind), ...boundBuiltIns].map((map) => [mapKey(map), map]));
  return [...maps]
    .filter(([, map]) => map.direction === direction)
    .map(([key, { field, name }]) => {
      const scopes = (bindings.get(key) ?? []).map(({ port }) => port);
      const ports = scopes.filter((port) => port !== undefined);
      const table = qos.get(mapKind, key)?.table;
      const builtIn = table ? undefined : asBuiltIn(field, name);
      return {
        name: builtIn ? `${field}-${builtIn}` : name,
        spec: {
          name: table && name,
          field,
          builtIn,
          global: scopes.includes(undefined) || undefined,
          ports: portList(ports, hardware),
        },
        cells: table && differingCells(table, defaultTable(direction, field)),
        ports,
      };
    });
}

export function importDecodeMaps(router: RouterState): Imported<DecodeMapSpec>[] {
  return findMaps("decode", router).map(({ name, spec, cells }) => {
    const results = cells?.map(({ index, value }) => {
      const priority = priorityOf(value);
      const dropPrecedence = decodedClass(spec.field, index, priority) === value ? undefined : dropPrecedenceOf(value);
      return [codePoint(spec.field, index), { priority, dropPrecedence }] as const;
    });
    const entries =
      results &&
      groupAlike(results)
        .map(([match, result]) => ({ match, ...result }))
        .sort((left, right) => right.priority - left.priority);
    return { name, spec: { ...spec, entries } };
  });
}

export function importEncodePolicies(router: RouterState): Imported<EncodePolicySpec>[] {
  const { qos, hardware } = router;
  const policies = findMaps("encode", router).map(({ name, spec, cells, ports }) => {
    const { field } = spec;
    const off = ports.filter(
      (port) => !(qos.get(encodeSwitchKind, encodeSwitchKey({ field, port }))?.on ?? isOnByDefault(field)),
    );
    const switches =
      off.length > 0 && off.length === ports.length ? { enabled: false } : { disabledPorts: portList(off, hardware) };
    const entries = cells && encodeRows(cells).map((row) => ({ ...row, value: codePoint(field, row.value) }));
    return { name, spec: { ...spec, ...switches, entries } };
  });

  const unbound = qos
    .all(encodeSwitchKind)
    .filter(
      ({ field, port }) => !qos.get(mapBindingKind, mapBindingKind.key({ direction: "encode", field, port, name: "" })),
    );
  const switchesAlone = [...groupBy(unbound, ({ field }) => field)].map(([field, switches]) => {
    const ports = portList(
      switches.map(({ port }) => port),
      hardware,
    );
    const enabled = isOnByDefault(field) ? false : undefined;
    return { name: `${field}-encoding-${enabled === false ? "off" : "on"}`, spec: { field, ports, enabled } };
  });
  return [...policies, ...switchesAlone];
}
