// The wording that `capacity` and the report share.
import type { PortCapacity, SoldRate } from "../../../provider/engine.js";
import { readableRatio } from "../../../schema/values/ratio.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";

export const isOverLimit = ({ committed, peak }: PortCapacity): boolean => committed.isOverLimit || peak.isOverLimit;

/** Those over their limit come first, and those of unknown speed last. */
export function mostOversoldFirst(a: PortCapacity, b: PortCapacity): number {
  return Number(isOverLimit(b)) - Number(isOverLimit(a)) || (b.peak.ratio ?? -1) - (a.peak.ratio ?? -1);
}

export const speedText = ({ speedBps }: PortCapacity): string =>
  speedBps === null ? "unknown" : roundedRate(speedBps);

export const ratioText = ({ ratio, limit }: SoldRate): string =>
  ratio === null ? "unknown" : readableRatio(ratio, limit);

export const customersText = ({ customers, unlimited }: PortCapacity): string =>
  unlimited > 0 ? `${customers} (${unlimited} unlimited)` : String(customers);

/** As the policy has it: a bare number is the limit on the peak rates. */
export function limitText(port: PortCapacity): string {
  const { committed, peak } = port;
  const limits = [peak.limit ?? [], committed.limit === null ? [] : `${committed.limit} committed`].flat();
  return limits.join(", ") + (isOverLimit(port) ? ": over" : "");
}
