// A rate profile is only a name for a row's numbers, so one that a router does not use does it no harm.
import { isDeepStrictEqual } from "node:util";
import type { Profile } from "../../../../schema/policy/policy-file.js";
import type { MeterSpec } from "../../../../schema/resources/policing.js";
import { groupBy } from "../../../../schema/values/collections.js";
import { inNaturalOrder } from "./routers.js";

type RateProfiles = Record<string, MeterSpec>;

const mapValues = <From, To>(record: Readonly<Record<string, From>>, change: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

/** The rate profiles of the whole fleet, but for a name that two routers use for different numbers. */
export function rateProfilesOf(fleet: readonly Profile[]): RateProfiles {
  const all = groupBy(
    fleet.flatMap(({ rateProfiles = {} }) => Object.entries(rateProfiles)),
    ([name]) => name,
  );
  const agreed = [...all.values()].flatMap(([first, ...others]) =>
    first && others.every((other) => isDeepStrictEqual(first, other)) ? [first] : [],
  );
  return Object.fromEntries(agreed.sort(([left], [right]) => inNaturalOrder(left, right)));
}

/** A router names only the numbers that it has twice. Rows of two routers must not differ in that alone. */
export function withNamedRows(qos: Profile, known: RateProfiles): Profile {
  if (!qos.rateLimitTables) return qos;
  const names = new Map(Object.entries(known).map(([name, meter]) => [JSON.stringify(meter), name]));
  const used = new Map(Object.entries(qos.rateProfiles ?? {}));
  const rateLimitTables = mapValues(qos.rateLimitTables, (table) => ({
    ...table,
    vlans: mapValues(table.vlans, (row) => {
      const name = names.get(JSON.stringify(row));
      if (name === undefined || typeof row === "string") return row;
      used.set(name, row);
      return name;
    }),
  }));
  return { ...qos, rateLimitTables, ...(used.size > 0 && { rateProfiles: Object.fromEntries(used) }) };
}

/** By its name, the profile that gets each rate profile: the one with most of its users, if that has two. */
export function homesOf<Home extends { readonly members: ReadonlySet<string> }>(
  known: RateProfiles,
  fleet: ReadonlyMap<string, Profile>,
  homes: readonly Home[],
): Map<string, Home> {
  const uses = [...fleet].flatMap(([device, qos]) =>
    Object.keys(qos.rateProfiles ?? {}).map((name) => ({ device, name })),
  );
  const users = groupBy(uses, ({ name }) => name);
  const placed = Object.keys(known).flatMap((name) => {
    const counts = homes.map(({ members }) => users.get(name)?.filter(({ device }) => members.has(device)).length ?? 0);
    const home = homes[counts.lastIndexOf(Math.max(2, ...counts))];
    return home ? [[name, home] as const] : [];
  });
  return new Map(placed);
}
