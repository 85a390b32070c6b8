import { roundedRate } from "../../../schema/values/readable-rate.js";
import { BPS_PER_KBPS, formatBytes, formatKilobytes } from "../../../schema/values/units.js";
import { OWN_SHAPER, type SpareService, spareServiceKind } from "../../features/hqos/index.js";
import { type Policer, policerKind } from "../../features/policing/index.js";
import type { QosObject } from "../../model/object-kind.js";
import type { RouterState } from "../../model/router.js";
import { policedRates } from "../sold/policed-rates.js";
import { describeExcess } from "../trace/index.js";
import { bucketsOf } from "../trace/policers.js";

/** One of a customer's limits, in words. */
interface Limit {
  /** As it was sold: the committed rate, and an excess rate if there is one. Empty if it is that of the spare. */
  readonly bps: readonly number[];
  /** What may change while the rate stays. */
  readonly details: string;
}

const exactRate = (bps: number): string => `${bps / 1e6} Mbit/s`;

function rateText(limit: Limit | undefined, write: (bps: number) => string = roundedRate): string {
  return limit ? limit.bps.map((bps) => write(bps)).join(" + ") || "as its spare" : "unlimited";
}

function limitOfQueues({ shapers }: SpareService): Limit {
  const ownKbps = shapers.get(OWN_SHAPER)?.rateKbps;
  const details = [...shapers].flatMap(([queue, { rateKbps, burstKb }]) => [
    queue !== OWN_SHAPER && rateKbps !== undefined && `${queue} ${roundedRate(rateKbps * BPS_PER_KBPS)}`,
    burstKb !== undefined && `${queue} burst ${formatKilobytes(burstKb)}`.trim(),
  ]);
  return {
    bps: ownKbps === undefined ? [] : [ownKbps * BPS_PER_KBPS],
    details: details.filter(Boolean).sort().join(", ") || "defaults",
  };
}

function limitOf(router: RouterState, policer: Policer): Limit | undefined {
  const [buckets, sold] = [bucketsOf(router, policer), policedRates(router, policer)];
  if (!buckets || !sold) return undefined;
  const { eirBps, cbsBytes, ebsBytes } = buckets;
  const hasExcess = eirBps > 0;
  const details = [
    policer.meter.kind === "shared" && `policy map ${policer.meter.policyMap}`,
    `burst ${formatBytes(cbsBytes)}${hasExcess ? ` + ${formatBytes(ebsBytes)}` : ""}`,
    hasExcess && describeExcess(buckets),
  ];
  const bps = hasExcess ? [sold.committed, sold.peak - sold.committed] : [sold.committed];
  return { bps, details: details.filter(Boolean).join(", ") };
}

/** The customers on one tariff share its meter. */
const limitsByMeter = (): Map<Policer["meter"], Limit> => new Map();

function limitsOf(router: RouterState, objects: readonly QosObject[]): Map<string, Limit> {
  const [known, limits] = [router.qos.derive(limitsByMeter), new Map<string, Limit>()];
  for (const { key } of objects) {
    const queues = router.qos.get(spareServiceKind, key);
    if (queues) limits.set("HQoS", limitOfQueues(queues));
    const policer = router.qos.get(policerKind, key);
    const limit = policer && (known.get(policer.meter) ?? limitOf(router, policer));
    if (!limit) continue;
    known.set(policer.meter, limit);
    limits.set(policer.direction, limit);
  }
  return limits;
}

/** `input 100 Mbit/s to 200 Mbit/s`. Equal for all customers with one change, and empty if nothing changes. */
export function describeLimits(
  before: RouterState,
  old: readonly QosObject[],
  after: RouterState,
  next: readonly QosObject[],
  isChange = false,
): string {
  const [from, to] = [limitsOf(before, old), limitsOf(after, next)];
  const changes = ["input", "output", "HQoS"]
    .filter((name) => from.has(name) || to.has(name))
    .flatMap((name) => {
      const [was, is] = [from.get(name), to.get(name)];
      if (!isChange && (old.length === 0 || next.length === 0)) return `${name} ${rateText(was ?? is)}`;
      // Three figures do not tell 100 from 100.4 Mbit/s.
      const write = [roundedRate, exactRate].find((each) => rateText(was, each) !== rateText(is, each));
      if (write) return `${name} ${rateText(was, write)} to ${rateText(is, write)}`;
      return was?.details === is?.details ? [] : `${name} ${was?.details ?? ""} to ${is?.details ?? ""}`;
    });
  return changes.join("; ");
}
