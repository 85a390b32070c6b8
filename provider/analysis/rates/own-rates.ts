import type { Direction } from "../../../schema/resources/policing.js";
import { BPS_PER_KBPS } from "../../../schema/values/units.js";
import { OWN_SHAPER, type SpareService, spareServiceKind } from "../../features/hqos/index.js";
import { type Policer, policerKind } from "../../features/policing/index.js";
import type { QosObject } from "../../model/object-kind.js";
import type { RouterState } from "../../model/router.js";
import { deepestCut, type RateCut } from "./index.js";
import { cappedAt, exactly, type Rates, tightestOf } from "./limit.js";
import { ratesOfPolicer } from "./meters.js";

/** One service's objects, and the router whose policy maps they use. */
export interface Sold {
  readonly router: RouterState;
  readonly objects: readonly QosObject[];
  /** `VLAN 100 on 1/1 of pe1` */
  readonly place: string;
}

function ratesOfObject(router: RouterState, { kind, key, value }: QosObject, direction: Direction): Rates {
  if (kind === policerKind)
    return (value as Policer).direction === direction ? ratesOfPolicer(router, value as Policer) : {};
  const isShaper = kind === spareServiceKind && direction === "output";
  const kbps = isShaper ? (value as SpareService).shapers.get(OWN_SHAPER)?.rateKbps : undefined;
  return kbps === undefined ? {} : cappedAt(exactly(kbps * BPS_PER_KBPS), { key, field: "rate" });
}

const ownRates = ({ router, objects }: Sold, direction: Direction): Rates =>
  tightestOf(objects.map((object) => ratesOfObject(router, object, direction)));

/** The deepest fall in what a service's own policers and shaper allow. They mean the same on any port of any router. */
export function cutBetween(from: Sold, to: Sold): RateCut | undefined {
  const cuts = (["input", "output"] as const).flatMap(
    (direction) =>
      deepestCut([
        { traffic: `${direction} traffic of ${from.place}`, before: [ownRates(from, direction)] },
        { traffic: to.place, after: [ownRates(to, direction)] },
      ]) ?? [],
  );
  return cuts.sort((left, right) => right.certainPercent - left.certainPercent)[0];
}
