import { circuitKeys } from "../../features/services/index.js";
import type { QosConfig } from "../../model/qos-config.js";
import type { RouterState } from "../../model/router.js";
import { type Measure, measures, type Passage, type Rates, type Service, type Source } from "./limit.js";
import { type Journey, journeysOf, mayMove } from "./moves.js";
import { portPassages } from "./port-passages.js";
import { specialPassages } from "./special-passages.js";

/** The deepest fall among the rates of some traffic. */
export interface RateCut {
  /** `input traffic of VLAN 100 on 1/1` */
  readonly traffic: string;
  /** The traffic that it seems to become. */
  readonly movedTo?: string;
  /** Set if this priority loses more than the traffic as a whole. */
  readonly priority?: number;
  readonly measure: Measure;
  readonly fromBps: number;
  readonly toBps: number;
  /** The part of the fall that the router's rounding cannot account for. It is what a limit is compared with. */
  readonly certainPercent: number;
  readonly sources: readonly Source[];
  /** Those of the rate before. */
  readonly formerSources: readonly Source[];
  /** The keys that a service for the traffic would have, after the change and before it. */
  readonly keys: readonly string[];
  readonly formerKeys: readonly string[];
}

export interface RateChanges {
  /** The deepest first. */
  readonly cuts: readonly RateCut[];
  /** Whether some traffic loses its policer or shaper, gets its first, or gets a faster one. */
  readonly liftsLimit: boolean;
  readonly addsLimit: boolean;
  readonly raisesLimit: boolean;
}

/** Drops the error of dividing a port by weights. */
const tidy = (percent: number): number => Math.round(percent * 1e6) / 1e6;

const describe = ({ traffic, port }: Passage): string => (port === undefined ? traffic : `${traffic} on ${port}`);

/** The rates before and after, of the traffic as a whole and then of each priority. */
function lanesOf([{ before = [] }, { after = [] }]: Journey): (readonly [old: Rates, next: Rates])[] {
  const at = (service: Service, lane: number): Rates => service[lane] ?? service[0] ?? {};
  return (before.length > after.length ? before : after).map((_, lane) => [at(before, lane), at(after, lane)]);
}

const keysFor = ({ circuit }: Passage): string[] => (circuit ? circuitKeys(circuit) : []);

export function deepestCut(journey: Journey): RateCut | undefined {
  const [from, to] = journey;
  let deepest: RateCut | undefined;
  for (const [lane, [was, is]] of lanesOf(journey).entries()) {
    for (const measure of measures) {
      const [old, next] = [was[measure], is[measure]];
      if (!old || !next || next.mostBps >= old.leastBps) continue;
      const certainPercent = tidy(100 * (1 - next.mostBps / old.leastBps));
      if (certainPercent <= (deepest?.certainPercent ?? 0)) continue;
      deepest = {
        traffic: describe(from),
        movedTo: from === to ? undefined : describe(to),
        priority: lane > 0 ? lane - 1 : undefined,
        measure,
        fromBps: old.bps,
        toBps: next.bps,
        certainPercent,
        sources: next.sources,
        formerSources: old.sources,
        keys: keysFor(to),
        formerKeys: keysFor(from),
      };
    }
  }
  return deepest;
}

function compare(before: RouterState, desired: QosConfig): RateChanges {
  const after = { ...before, qos: desired };
  const limits = { liftsLimit: false, addsLimit: false, raisesLimit: false };
  const noteLimits = (journey: Journey): void => {
    for (const [{ peak: old }, { peak: next }] of lanesOf(journey)) {
      if (old && next) limits.raisesLimit ||= next.leastBps > old.mostBps;
      else if (old ?? next) limits[old ? "liftsLimit" : "addsLimit"] = true;
    }
  };
  // Of a large change, only the traffic that may move or that loses is kept in memory.
  const kept: Passage[] = [];
  for (const passages of desired === before.qos ? [] : [portPassages(before, after), specialPassages(before, after)]) {
    for (const passage of passages) {
      if (mayMove(passage) || deepestCut([passage, passage])) kept.push(passage);
      else noteLimits([passage, passage]);
    }
  }
  const journeys = journeysOf(kept);
  journeys.forEach(noteLimits);
  const cuts = journeys.flatMap((each) => deepestCut(each) ?? []);
  return { cuts: cuts.sort((a, b) => b.certainPercent - a.certainPercent), ...limits };
}

const compared = new WeakMap<QosConfig, { readonly running: QosConfig; readonly changes: RateChanges }>();

/** Goes by what traffic gets, whichever objects give it that. Remembered, since the guard and the views both ask. */
export function rateChangesOf(before: RouterState, desired: QosConfig): RateChanges {
  const known = compared.get(desired);
  if (known?.running === before.qos) return known.changes;
  const changes = compare(before, desired);
  compared.set(desired, { running: before.qos, changes });
  return changes;
}

/** For reading. Only a fall to nothing is 100. */
export function percentOf({ fromBps, toBps }: RateCut): number {
  return Math.min(Math.max(0.1, Math.round(1000 * (1 - toBps / fromBps)) / 10), toBps > 0 ? 99.9 : 100);
}
