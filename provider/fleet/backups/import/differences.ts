import { isSingle, sections } from "../../../../schema/policy/policy-file.js";
import { isRecord } from "../../../../schema/resources/declaration.js";
import { firstFew, groupBy } from "../../../../schema/values/collections.js";
import type { Difference } from "../../api/import-fleet.js";
import type { Cluster } from "./clusters.js";
import { comparable, isListOfMaps, keepsOrder, overrideOf, valueAt, type Values } from "./overrides.js";
import type { Part, Shared } from "./parts.js";

const MOST_VALUES = 3;
const ACRONYMS = ["ACL", "ARP", "BUM", "CPU", "HQoS", "QoS", "TM", "ToS", "VLAN", "WRED"];
/** An entry's rate needs no name. */
const MAIN_KEYS = ["cir", "rate"];

function subjectOf({ section, label, isOfAcls }: Part): string {
  if (isOfAcls) return `ACL policers of ${label}`;
  const words = sections[section].split(/(?=[A-Z])/).map((word) => word.toLowerCase());
  const noun = words.map((word) => ACRONYMS.find((acronym) => acronym.toLowerCase() === word) ?? word).join(" ");
  return isSingle(section) ? noun : `${noun} ${label}`;
}

const written = (value: unknown): string =>
  typeof value === "string" ? value : JSON.stringify(value).replaceAll('"', "");

function changesIn(override: Values, base: Values, path = ""): string[] {
  return Object.entries(override).flatMap(([key, value]) => {
    const inherited = valueAt(base, key);
    if (value === null) return `no ${path}${key}`;
    if (isListOfMaps(value)) return `other ${path}${key}`;
    if (!isRecord(value)) return `${path}${key} ${written(value)}`;
    return isRecord(inherited) ? changesIn(value, inherited, `${path}${key}.`) : `${path}${key} too`;
  });
}

/** Empty if the device agrees, and undefined if it lacks the part. */
function describe({ part, base }: Shared, device: string): string | undefined {
  const held = part.held.get(device);
  if (!held) return undefined;
  const inner = (values: Values): Values => {
    const entry = valueAt(values, part.label);
    return !part.isOfAcls && isRecord(entry) ? entry : values;
  };
  const override = overrideOf(inner(base), inner(comparable(base, held)));
  const [key, ...others] = Object.keys(override);
  const only = key !== undefined && others.length === 0 && MAIN_KEYS.includes(key) ? override[key] : undefined;
  const changes = typeof only === "string" ? [only] : changesIn(override, inner(base));
  return firstFew(keepsOrder(base, held) ? changes : ["another order", ...changes], MOST_VALUES);
}

/** Who differs from each entry of a profile: its own routers, and the others that have such an entry of their own. */
export function differencesOf(profiles: ReadonlyMap<string, Cluster>, devices: readonly string[]): Difference[] {
  const told = new Set<Part>();
  return [...profiles].flatMap(([profile, { members, shared }]) =>
    shared.flatMap((each): Difference[] => {
      const { part } = each;
      const isConcerned = (device: string): boolean =>
        members.has(device) ||
        (part.held.has(device) &&
          !told.has(part) &&
          ![...profiles.values()].some(
            (other) => other.members.has(device) && other.shared.some((form) => form.part === part),
          ));
      const described = devices.filter(isConcerned).map((device) => ({ device, has: describe(each, device) }));
      told.add(part);
      const alike = groupBy(described, ({ has }) => (has === "" ? undefined : (has ?? "")));
      const differing = [...alike].map(([has, all]) => ({
        devices: all.map(({ device }) => device),
        ...(has !== "" && { has }),
      }));
      const agreeing = described.filter(({ has }) => has === "").map(({ device }) => device);
      return differing.length > 0 ? [{ subject: subjectOf(part), profile, agreeing, differing }] : [];
    }),
  );
}
