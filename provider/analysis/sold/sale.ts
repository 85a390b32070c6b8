import type { HqosMatch } from "../../../schema/resources/hqos.js";

export const soldMeasures = ["committed", "peak"] as const;
export type SoldMeasure = (typeof soldMeasures)[number];

/** In bit/s. The peak includes the committed rate. */
export type SoldRates = Readonly<Record<SoldMeasure, number>>;

/** Some traffic that has a rate of its own, in one direction of a port. */
export interface Sale {
  /** `VLAN 100`. Unique in that direction, and stable across changes. */
  readonly traffic: string;
  /** By which a service can be found. A VLAN group and an ACL have none. */
  readonly match?: HqosMatch;
  /** Missing where nothing limits it. */
  readonly rates?: SoldRates;
  /** The objects that set its rates. */
  readonly keys: readonly string[];
  /** The sales whose traffic is a part of this one's. */
  readonly inside: readonly Sale[];
}

export const flatRate = (bps: number): SoldRates => ({ committed: bps, peak: bps });

function combined(rates: readonly SoldRates[], combine: (one: number, other: number) => number): SoldRates | undefined {
  const over = (measure: SoldMeasure): number => rates.map((each) => each[measure]).reduce((a, b) => combine(a, b));
  return rates.length > 0 ? { committed: over("committed"), peak: over("peak") } : undefined;
}

/** Of limits that lie side by side. */
export const sumOf = (rates: readonly SoldRates[]): SoldRates | undefined => combined(rates, (a, b) => a + b);

/** Of limits that the same traffic has to pass. */
export function lowestOf(...rates: readonly (SoldRates | undefined)[]): SoldRates | undefined {
  const known = rates.filter((each) => each !== undefined);
  return combined(known, Math.min);
}

export const rateOf = ({ rates }: Sale, measure: SoldMeasure): number => rates?.[measure] ?? 0;

export const totalOf = (sales: readonly Sale[], measure: SoldMeasure): number =>
  sales.reduce((sum, sale) => sum + rateOf(sale, measure), 0);

/** No traffic counts twice: either a sale counts or those inside it do, whichever is more. */
export function countedIn(sale: Sale, measure: SoldMeasure): Sale[] {
  if (sale.inside.length === 0) return [sale];
  const inside = sale.inside.flatMap((each) => countedIn(each, measure));
  return sale.rates && sale.rates[measure] > totalOf(inside, measure) ? [sale] : inside;
}
