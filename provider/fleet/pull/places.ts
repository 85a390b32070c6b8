// An entry's ports, VLANs and VEs, one by one, and back in the words that they were written in.
import { expandPorts, lagNameIn } from "../../../schema/values/ports.js";
import { collapseVlans, expandRange, parseVlanRange } from "../../../schema/values/vlans.js";
import type { Hardware } from "../../model/hardware.js";
import { writePorts } from "../../model/import-ports.js";
import type { Spec } from "./trial.js";

type Word = string | number;

/** A port, or the number of a VLAN or a VE, with the key that lists it. */
export interface Place {
  readonly key: string;
  readonly id: string;
}

const PLACE_KEYS = ["port", "ports", "vlans", "ves"];

export const listsPlaces = (key: string): boolean => PLACE_KEYS.includes(key) || key.endsWith("Ports");

export function expand(word: unknown, { lags }: Hardware): readonly string[] {
  const text = String(word);
  const [lagName, numbers] = [lagNameIn(text), parseVlanRange(text)];
  if (lagName !== undefined) return lags.flatMap(({ name, primary }) => (name === lagName ? primary : []));
  return numbers ? expandRange(numbers).map(String) : (expandPorts(text) ?? []);
}

function collapse(key: string, ids: readonly string[], hardware: Hardware): Word[] {
  if (key === "ves") return ids.map(Number);
  return key === "vlans" ? collapseVlans(ids.map(Number)) : writePorts(ids, hardware);
}

/** A list for exactly `ids`. A word that is still true stays as it is, and where it is. */
export function relist(
  key: string,
  written: readonly unknown[],
  ids: ReadonlySet<string>,
  hardware: Hardware,
): unknown[] {
  const listed = new Set(written.flatMap((word) => expand(word, hardware)));
  const kept = written.flatMap((word) => {
    const all = expand(word, hardware);
    const left = all.filter((id) => ids.has(id));
    return left.length === all.length ? [word] : collapse(key, left, hardware);
  });
  const added = [...ids].filter((id) => !listed.has(id));
  return [...kept, ...collapse(key, added, hardware)];
}

/** The `vlans` of a table are rows, and not places. */
function wordsAt(spec: Spec, key: string): unknown[] | undefined {
  const value = spec[key];
  if (!PLACE_KEYS.includes(key)) return undefined;
  return Array.isArray(value) ? value : typeof value === "string" ? [value] : undefined;
}

export function placesOf(spec: Spec, hardware: Hardware): Place[] {
  return PLACE_KEYS.flatMap((key) =>
    (wordsAt(spec, key) ?? []).flatMap((word) => expand(word, hardware)).map((id) => ({ key, id })),
  );
}

export const withoutPlaces = (spec: Spec): Spec =>
  Object.fromEntries(Object.entries(spec).filter(([key]) => !wordsAt(spec, key)));

export const onlyPlaces = (spec: Spec): Spec =>
  Object.fromEntries(Object.entries(spec).filter(([key]) => wordsAt(spec, key)));

/** `body` on these places, in the words of `written`. `port` takes one range, so it may need several specs. */
export function onPlaces(body: Spec, written: Spec, places: readonly Place[], hardware: Hardware): Spec[] {
  const listAt = (key: string): unknown[] => {
    const ids = places.flatMap((place) => (place.key === key ? place.id : []));
    return relist(key, wordsAt(written, key) ?? [], new Set(ids), hardware);
  };
  const keys = new Set([...Object.keys(written), ...places.map(({ key }) => key), ...Object.keys(body)]);
  const values = [...keys].map((key) => {
    const list = PLACE_KEYS.includes(key) ? listAt(key) : [];
    return [key, list.length > 0 ? list : body[key]] as const;
  });
  const spec = Object.fromEntries(values.filter(([, value]) => value !== undefined));
  return Array.isArray(spec.port) ? spec.port.map((port: unknown) => ({ ...spec, port })) : [spec];
}

/** For the name of an entry that is split off: `e1/2`, `lag-core`, `vlan100`. */
export function placeLabelOf(spec: Spec): string | undefined {
  const prefixes: Partial<Record<string, string>> = { vlans: "vlan", ves: "ve" };
  const [label] = PLACE_KEYS.flatMap((key) =>
    (wordsAt(spec, key) ?? []).map(String).map((word) => (/^\d/.test(word) ? (prefixes[key] ?? "e") + word : word)),
  );
  return label?.replace(/\s+/g, "-").replaceAll('"', "");
}
