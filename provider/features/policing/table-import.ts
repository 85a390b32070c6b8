import { isRate } from "../../../schema/policy/rate-profiles.js";
import type { MeterSpec, RateLimitTableSpec } from "../../../schema/resources/policing.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { Imported } from "../../model/feature.js";
import { groupAlike, writePorts } from "../../model/import-ports.js";
import type { Hardware } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import { writeMeter } from "./meter.js";
import { type Policer, policerKind } from "./policer.js";
import { placeLabel } from "./rate-limit-resource.js";

/** Fewer policers read better with a line each. */
const FEWEST_ROWS = 5;

interface Row {
  readonly vlan: number | undefined;
  readonly meter: MeterSpec;
  readonly name: string;
}

function rowOf({ vlan, meter: held }: Policer, hardware: Hardware): Row {
  const meter = writeMeter(held, hardware);
  const name = meter.policyMap ?? `${String(meter.rate)}-${String(meter.burst)}`;
  return { vlan, meter, name: isRate(name) ? `map-${name}` : name };
}

/** The VLAN policers of each port and direction that has many. Numbers that the router has twice become a profile. */
export function importTables({ qos, hardware }: RouterState): Imported<RateLimitTableSpec>[] {
  const lanes = groupBy(qos.all(policerKind), ({ port, direction, vlan, priority }) =>
    vlan === undefined || priority ? undefined : `${port} ${direction}`,
  );
  const tables = [...lanes.values()].flatMap((policers) =>
    policers[0] && policers.length >= FEWEST_ROWS
      ? { ...policers[0], rows: policers.map((policer) => rowOf(policer, hardware)) }
      : [],
  );
  const uses = groupBy(
    tables.flatMap(({ rows }) => rows),
    ({ name }) => name,
  );
  const isProfile = ({ name, meter }: Row): boolean => {
    const [first, second] = uses.get(name) ?? [];
    // A policy map could be called what other numbers are.
    return second !== undefined && first?.meter.policyMap === meter.policyMap;
  };
  const written = tables.map(({ port, direction, rows }) => {
    const vlans = Object.fromEntries(rows.map((row) => [String(row.vlan), isProfile(row) ? row.name : row.meter]));
    const profiles = rows.filter(isProfile).map(({ name, meter }) => [name, meter] as const);
    const rateProfiles = profiles.length > 0 ? Object.fromEntries(profiles) : undefined;
    return [port, { direction, rateProfiles, vlans }] as const;
  });
  return groupAlike(written).flatMap(([ports, keys]) =>
    writePorts(ports, hardware).map((port) => ({ name: placeLabel(port, keys.direction), spec: { port, ...keys } })),
  );
}
