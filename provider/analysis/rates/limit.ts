import type { Port } from "../../../schema/values/ports.js";
import type { Circuit } from "../../features/services/index.js";

/** A rate on the router, and the range in which the rate lies that was written for it. */
export interface Amount {
  readonly bps: number;
  readonly leastBps: number;
  readonly mostBps: number;
}

/** An object that has a part in a rate. `field` is for `Origin.locate`. */
export interface Source {
  readonly key: string;
  readonly field?: string;
}

export interface Rate extends Amount {
  /** The one that most likely sets the rate comes first. */
  readonly sources: readonly Source[];
}

export const measures = ["peak", "committed", "guaranteed"] as const;
export type Measure = (typeof measures)[number];

/** What one policer or shaper allows, or all of them together. A missing measure is not limited, or not promised. */
export type Rates = Readonly<Partial<Record<Measure, Rate>>>;

/** The rates of some traffic as a whole, and then of each of its priorities from 0, if they may differ. */
export type Service = readonly Rates[];

/** Some traffic, and what it gets before and after a change. It has no service where nothing is set up for it. */
export interface Passage {
  /** Without its port: `input traffic of VLAN 100`. */
  readonly traffic: string;
  readonly port?: Port;
  /** Set where a service could be for just this traffic. */
  readonly circuit?: Circuit;
  /** Set for a customer's traffic. On its port, it may move to other traffic with the same value. */
  readonly movesAmong?: string;
  readonly before?: Service;
  readonly after?: Service;
}

export const exactly = (bps: number): Amount => ({ bps, leastBps: bps, mostBps: bps });

/** A policer rounds down, and a rate that was read from a router no longer says by how much. */
export function roundedDown({ bps, writtenBps }: { bps: number; writtenBps?: number }, stepBps: number): Amount {
  return { bps, leastBps: bps, mostBps: writtenBps ?? (bps > 0 ? bps + stepBps - 1 : 0) };
}

export function sumOf(amounts: readonly Amount[]): Amount {
  const total = (key: keyof Amount): number => amounts.reduce((sum, amount) => sum + amount[key], 0);
  return { bps: total("bps"), leastBps: total("leastBps"), mostBps: total("mostBps") };
}

/** A limit with one rate. */
export function cappedAt({ bps, leastBps, mostBps }: Amount, ...sources: Source[]): Rates {
  const rate = { bps, leastBps, mostBps, sources };
  return { peak: rate, committed: rate };
}

/** What traffic gets that has to pass all of these. */
export function tightestOf(limits: readonly Rates[]): Rates {
  const tightest: Partial<Record<Measure, Rate>> = {};
  for (const limit of limits) {
    for (const measure of measures) {
      const rate = limit[measure];
      if (rate && rate.bps < (tightest[measure]?.bps ?? Infinity)) tightest[measure] = rate;
    }
  }
  return tightest;
}

export const isLimited = (service: Service): boolean => service.some(({ peak, guaranteed }) => peak ?? guaranteed);
