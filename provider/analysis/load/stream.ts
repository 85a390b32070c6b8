import type { Offer } from "../packet.js";
import type { Limit, Marks, PolicerResult, QueueResult } from "./model.js";

export type Stage = "input policers" | "ingress shapers" | "egress queues" | "output policers";

interface Loss {
  readonly stage: Stage;
  readonly bps: number;
  /** At a policer: the most that it passes. */
  readonly policedBps?: number;
  readonly limitOf: () => Limit;
}

/** What has happened to a flow so far. */
export interface Account {
  readonly offer: Offer;
  /** The one that explains the delivered rate. */
  loss?: Loss;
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

/**
 * A later stage decides what is delivered, however much more was lost before it, and so does a slower policer behind a
 * faster one. Otherwise the greatest loss counts.
 */
function outweighs(loss: Loss, earlier: Loss): boolean {
  const isSlower = (loss.policedBps ?? Infinity) < (earlier.policedBps ?? Infinity);
  return loss.stage !== earlier.stage || isSlower || loss.bps > earlier.bps;
}

export function recordLoss(account: Account, loss: Loss): void {
  if (loss.bps <= account.offer.rateBps * ROUNDING) return;
  if (!account.loss || outweighs(loss, account.loss)) account.loss = loss;
}
