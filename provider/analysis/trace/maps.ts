import {
  asBuiltIn,
  mapBindingKind,
  cellField,
  classOf,
  defaultCell,
  dropPrecedenceOf,
  type MapDirection,
  mapKey,
  mapKind,
  priorityOf,
  type QosMap,
} from "../../features/maps/index.js";
import { familyIn } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import type { Port } from "../../../schema/values/ports.js";
import type { HeaderField } from "../../../schema/resources/maps.js";
import { type Cause, causeOf } from "../cause.js";

/** The guide does not say which drop precedences are "drop eligible". This one and those above are taken to be. */
export const DROP_ELIGIBLE = 2;
export const DROP_ELIGIBLE_RULE = `"Drop eligible" is taken to mean drop precedence ${DROP_ELIGIBLE} in, and ${DROP_ELIGIBLE} or 3 out.`;

/** Table 18, p.80: each of these priorities shares two code points with the one above it. */
const pairedPriorities: Readonly<Record<string, readonly number[] | undefined>> = {
  "7P1D": [4],
  "6P2D": [4, 2],
  "5P3D": [4, 2, 0],
};

export interface Lookup {
  /** A class for a decode map, a code point for an encode map. */
  readonly value: number;
  /** `the default map`, `map voice`. */
  readonly map: string;
  readonly cause: Cause;
}

function pairedCell(paired: readonly number[], direction: MapDirection, index: number): number | undefined {
  const lower = (direction === "decode" ? index : priorityOf(index)) & ~1;
  if (!paired.includes(lower)) return undefined;
  if (direction === "decode") return classOf(lower, index === lower ? DROP_ELIGIBLE : 0);
  return dropPrecedenceOf(index) >= DROP_ELIGIBLE ? lower : lower + 1;
}

/** The line that sets one cell, as if it stood alone. */
function entryLine(map: QosMap, index: number, value: number): string {
  const [trafficClass, codePoint] = map.direction === "decode" ? [value, index] : [index, value];
  const level = `priority ${priorityOf(trafficClass)} drop-precedence ${dropPrecedenceOf(trafficClass)}`;
  const mark = `${map.field}-value ${codePoint}`;
  return map.direction === "decode" ? `${mark} to ${level}` : `${level} to ${mark}`;
}

function defaultDoubt({ hardware }: RouterState, direction: MapDirection, field: HeaderField): string | undefined {
  if (familyIn(hardware) === "fixed") return "The default maps of a CES or CER are taken to be those of an MLX.";
  if (direction === "encode" && field === "dscp")
    return "The default DSCP encode map is taken to write the even value of each pair.";
  return direction === "decode" && field === "pcp"
    ? "The default PCP decode map is taken to be that of IEEE 802.1ad."
    : undefined;
}

/** A port's binding overrides the global one (p.94). A CES or CER heeds only its global decode maps (p.45). */
function bindingKeys({ hardware }: RouterState, direction: MapDirection, field: HeaderField, port?: Port): string[] {
  const keyAt = (at?: Port): string => mapBindingKind.key({ direction, field, name: "", port: at });
  if (familyIn(hardware) !== "fixed") return [keyAt(port), keyAt()];
  return direction === "decode" ? [keyAt()] : [];
}

/** One cell of the map that is in force on a port, or globally. */
export function lookUp(
  router: RouterState,
  direction: MapDirection,
  field: HeaderField,
  index: number,
  port?: Port,
): Lookup {
  const { qos } = router;
  const key = bindingKeys(router, direction, field, port).find((candidate) => qos.objects.has(candidate)) ?? "";
  const name = qos.get(mapBindingKind, key)?.name ?? "default-map";
  const [bound, fallback] = [causeOf(qos, key), defaultCell(direction, field, index)];
  const byDefault = { value: fallback, cause: { ...bound, unverified: defaultDoubt(router, direction, field) } };
  if (name === "default-map") return { ...byDefault, map: "the default map" };

  const map = `map ${name}`;
  if (asBuiltIn(field, name)) {
    if (name === "all-zero-map") return { value: 0, map, cause: bound };
    const value = pairedCell(pairedPriorities[name] ?? [], direction, index);
    return value === undefined
      ? { value: fallback, map, cause: bound }
      : { value, map, cause: { ...bound, unverified: DROP_ELIGIBLE_RULE } };
  }
  const own = qos.get(mapKind, mapKey({ direction, field, name }));
  if (!own)
    return {
      value: fallback,
      map: "the default map",
      cause: { ...bound, unverified: `Map ${name} is not defined, so the default map is taken to apply.` },
    };
  const value = own.table[index] ?? fallback;
  if (value === fallback) return { ...byDefault, map: `${map}, which keeps the default` };
  return {
    value,
    map,
    cause: {
      line: entryLine(own, index, value),
      position: qos.objects.get(mapKey(own))?.origin?.locate(cellField(index)),
    },
  };
}
