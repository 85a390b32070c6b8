import { DROP_PRECEDENCES } from "../../features/maps/index.js";
import type { RouterState } from "../../model/router.js";
import { groupBy } from "../../../schema/values/collections.js";
import { QUEUES } from "../packet.js";
import { dropProbability, queueLimitBytes, wredCurve } from "../trace/wred.js";

/** The probability of a drop grows with a packet's size, so curves are drawn for this size. */
const CURVE_PACKET_BYTES = 1500;

export interface CurveSummary {
  readonly dropPrecedence: number;
  readonly minBytes: number;
  readonly maxBytes: number;
  /** The configured probability, which applies to the largest packet. */
  readonly maxProbability: number;
  readonly packetSizeMaxBytes: number;
  /** At `maxBytes`, for a packet of `typicalPacketBytes`. */
  readonly typicalProbability: number;
  readonly unverified?: string;
}

export interface WredSummary {
  readonly typicalPacketBytes: number;
  /** The queue types that share these curves. */
  readonly queueTypes: readonly number[];
  readonly limitBytes: number;
  /** The share that the current depth has in the average. */
  readonly averagingWeight?: number;
  readonly curves: readonly CurveSummary[];
}

function curvesOf(router: RouterState, queueType: number): CurveSummary[] {
  return DROP_PRECEDENCES.flatMap((dropPrecedence) => {
    const curve = wredCurve(router, queueType, dropPrecedence);
    if (!curve) return [];
    const { minBytes, maxBytes, maxProbability, packetSizeMaxBytes, cause } = curve;
    const typicalProbability = dropProbability(curve, maxBytes, CURVE_PACKET_BYTES);
    const { unverified } = cause;
    return { dropPrecedence, minBytes, maxBytes, maxProbability, packetSizeMaxBytes, typicalProbability, unverified };
  });
}

/** The queue types that have WRED on. */
export function summariseWred(router: RouterState): WredSummary[] {
  const all = Array.from({ length: QUEUES }, (_, queueType) => ({
    queueType,
    limitBytes: queueLimitBytes(router, queueType),
    averagingWeight: wredCurve(router, queueType, 0)?.averagingWeight,
    typicalPacketBytes: CURVE_PACKET_BYTES,
    curves: curvesOf(router, queueType),
  }));
  // The text about an unverified value names its queue type, so compare only whether there is such a text.
  const identityOf = ({ queueType, curves, ...rest }: (typeof all)[number]): string | undefined =>
    curves.length > 0
      ? JSON.stringify([rest, curves.map((curve) => ({ ...curve, unverified: Boolean(curve.unverified) }))])
      : undefined;
  return [...groupBy(all, identityOf).values()].flatMap((group) =>
    group.slice(0, 1).map(({ queueType, ...rest }) => ({ ...rest, queueTypes: group.map((each) => each.queueType) })),
  );
}
