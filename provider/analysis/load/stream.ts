import type { Offer } from "../packet.js";
import type { Limit, Marks, PolicerResult, QueueResult } from "./model.js";

/** What has happened to a flow so far. */
export interface Account {
  readonly offer: Offer;
  /** The rate that was lost at each policer, shaper or queue. */
  readonly losses: Map<string, { readonly limit: Limit; readonly bps: number }>;
  readonly policers: Map<string, PolicerResult>;
  readonly queues: QueueResult[];
}

/** The part of a flow that has one set of marks. */
export interface Stream {
  readonly account: Account;
  readonly marks: Marks;
  readonly bps: number;
}

/** A difference below this fraction of a rate is only floating-point error. */
export const ROUNDING = 1e-9;

export const totalOf = (streams: readonly Pick<Stream, "bps">[]): number =>
  streams.reduce((sum, { bps }) => sum + bps, 0);

export function recordLoss({ losses, offer }: Account, bps: number, limitOf: () => Limit): void {
  if (bps <= offer.rateBps * ROUNDING) return;
  const limit = limitOf();
  losses.set(limit.element, { limit, bps: bps + (losses.get(limit.element)?.bps ?? 0) });
}
