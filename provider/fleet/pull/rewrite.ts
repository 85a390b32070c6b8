import type { Declaration } from "../../../schema/resources/declaration.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { Hardware } from "../../model/hardware.js";
import { objectsOf } from "../../review/compile.js";
import { onPlaces, type Place, placesOf, withoutPlaces } from "./places.js";
import { reimport } from "./reimport.js";
import { editRows } from "./table-rows.js";
import { type Rewritten, type Spec, Trial } from "./trial.js";
import type { Wishes } from "./wishes.js";

/**
 * The entry's places, in groups that have no object in common. Undefined if there are not several, as for the ports of
 * one map. Ports that share a traffic manager are one group.
 */
function independentPlaces(declaration: Declaration, spec: Spec, hardware: Hardware): Place[][] | undefined {
  const groups = new Map<string, Place[]>();
  const seen = new Set<string>();
  for (const place of placesOf(spec, hardware)) {
    const [alone] = onPlaces(withoutPlaces(spec), spec, [place], hardware);
    const keys = objectsOf([{ ...declaration, spec: alone }], hardware).map(({ key }) => key);
    const group = groups.get(keys.join());
    if (!group && keys.some((key) => seen.has(key))) return undefined;
    groups.set(keys.join(), [...(group ?? []), place]);
    for (const key of keys) seen.add(key);
  }
  return groups.size > 1 ? [...groups.values()] : undefined;
}

function rewriteWhole(declaration: Declaration, spec: Spec, wishes: Wishes): Rewritten[] | undefined {
  const goal = wishes.goalFor(objectsOf([{ ...declaration, spec }], wishes.hardware));
  if (!goal) return [{ spec }];
  const trial = new Trial(declaration, goal);
  return declaration.type === "RateLimitTable" ? editRows(spec, trial) : reimport(spec, trial, wishes.config);
}

/**
 * The entries that say what this one should. The first keeps its name, and there is none if its objects are all gone.
 * Ports that now differ from the others get an entry of their own. Undefined if the policy cannot say it.
 */
export function rewrite(declaration: Declaration, wishes: Wishes): Rewritten[] | undefined {
  const [spec, { hardware }] = [declaration.spec as Spec, wishes];
  const groups = independentPlaces(declaration, spec, hardware);
  if (!groups) return rewriteWhole(declaration, spec, wishes);

  const body = withoutPlaces(spec);
  const results = groups
    .flatMap((places) => onPlaces(body, spec, places, hardware))
    .map((each) => rewriteWhole(declaration, each, wishes));
  if (!results.every((result) => result !== undefined)) return undefined;
  const entries = results.flat();
  const alike = groupBy(entries, (entry) => (entry.name ? undefined : JSON.stringify(withoutPlaces(entry.spec))));
  const unchanged = alike.get(JSON.stringify(body));
  const joined = [...new Set([...(unchanged ? [unchanged] : []), ...alike.values()])].flatMap((group) => {
    const places = group.flatMap((entry) => placesOf(entry.spec, hardware));
    return onPlaces(withoutPlaces(group[0]?.spec ?? {}), spec, places, hardware);
  });
  return [...joined.map((each) => ({ spec: each })), ...entries.filter(({ name }) => name)];
}
