// The importer writes a table only for many policers, and with rate profiles of its own. So a table is edited by rows.
import type { MeterSpec, RateLimitSpec, RateLimitTableSpec } from "../../../schema/resources/policing.js";
import { Goal } from "./goal.js";
import { SpecMerger } from "./merge-specs.js";
import { polish } from "./polish.js";
import { importAs } from "./reimport.js";
import { type Rewritten, type Spec, Trial } from "./trial.js";

/** `table` has every rate profile that its rows may name. */
function rowFor(table: RateLimitTableSpec, vlan: string, found: MeterSpec, trial: Trial): unknown {
  const { rateProfiles = {}, vlans } = table;
  const row = vlans[vlan] ?? {};
  const profile = typeof row === "string" && Object.hasOwn(rateProfiles, row) ? rateProfiles[row] : undefined;
  const withRow = (value: unknown): Spec => ({ ...table, vlans: { [vlan]: value } });
  const fits = (value: unknown): boolean => trial.fits({ spec: withRow(value) });
  const otherProfile = profile && Object.keys(rateProfiles).find(fits);
  if (otherProfile !== undefined) return otherProfile;

  const written: Spec = { ...(profile ?? (typeof row === "string" ? { rate: row } : row)) };
  const model = { ...written, burst: written.burst ?? table.burst };
  const merged = new SpecMerger(trial.goal.router.hardware).records(model, model, { ...found });
  if (!fits(merged)) return undefined;
  const meter = (polish(withRow(written), withRow(merged), trial).vlans as Spec)[vlan] as MeterSpec;
  return typeof row === "string" && fits(meter.rate) ? meter.rate : meter;
}

/** For a table on one port. A rate profile is never edited, since other rows may name it. */
export function editRows(spec: Spec, { declaration, goal }: Trial): Rewritten[] | undefined {
  const table = spec as unknown as RateLimitTableSpec;
  const kept = new Set(goal.kept.map(({ key }) => key));
  const rows = new Map<string, unknown>(Object.entries(table.vlans));
  for (const object of goal.before.filter(({ key }) => !kept.has(key))) {
    const found = goal.pulled.filter(({ key }) => key === object.key);
    const [was, is] = [[object], found].map(
      (objects) => importAs("RateLimit", objects, goal.router)[0]?.spec as RateLimitSpec | undefined,
    );
    const vlan = [...rows.keys()].find((key) => Number(key) === was?.vlan) ?? "";
    if (!is) {
      rows.delete(vlan);
      continue;
    }
    const { port, direction, vlan: number, ...meter } = is;
    const row = rowFor(table, vlan, meter, new Trial(declaration, new Goal(goal.router, [], new Set(), found)));
    if (row === undefined) return undefined;
    rows.set(vlan, row);
  }
  return rows.size > 0 ? [{ spec: { ...spec, vlans: Object.fromEntries(rows) } }] : [];
}
