import { roundedRate } from "../../../schema/values/readable-rate.js";
import { BPS_PER_KBPS, formatBytes, formatKilobytes } from "../../../schema/values/units.js";
import { OWN_SHAPER, type SpareService, spareServiceKind } from "../../features/hqos/index.js";
import { type Policer, policerKind } from "../../features/policing/index.js";
import type { QosObject } from "../../model/object-kind.js";
import type { RouterState } from "../../model/router.js";
import { describeExcess } from "../trace/index.js";
import { bucketsOf } from "../trace/policers.js";

/** One of a customer's limits, in words. */
interface Limit {
  readonly rate: string;
  /** What may change while the rate stays. */
  readonly details: string;
}

function limitOfQueues({ shapers }: SpareService): Limit {
  const rateOf = (kbps: number | undefined): string =>
    kbps === undefined ? "as its spare" : roundedRate(kbps * BPS_PER_KBPS);
  const details = [...shapers].flatMap(([queue, { rateKbps, burstKb }]) => [
    queue !== OWN_SHAPER && rateKbps !== undefined && `${queue} ${rateOf(rateKbps)}`,
    burstKb !== undefined && `${queue} burst ${formatKilobytes(burstKb)}`.trim(),
  ]);
  return {
    rate: rateOf(shapers.get(OWN_SHAPER)?.rateKbps),
    details: details.filter(Boolean).sort().join(", ") || "defaults",
  };
}

function limitOf(router: RouterState, policer: Policer): Limit | undefined {
  const buckets = bucketsOf(router, policer);
  if (!buckets) return undefined;
  const { cirBps, eirBps, cbsBytes, ebsBytes } = buckets;
  const hasExcess = eirBps > 0;
  const details = [
    policer.meter.kind === "shared" && `policy map ${policer.meter.policyMap}`,
    `burst ${formatBytes(cbsBytes)}${hasExcess ? ` + ${formatBytes(ebsBytes)}` : ""}`,
    hasExcess && describeExcess(buckets),
  ];
  const rate = roundedRate(cirBps) + (hasExcess ? ` + ${roundedRate(eirBps)}` : "");
  return { rate, details: details.filter(Boolean).join(", ") };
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
      if (!isChange && (old.length === 0 || next.length === 0)) return `${name} ${(was ?? is)?.rate ?? ""}`;
      if (was?.rate !== is?.rate) return `${name} ${was?.rate ?? "unlimited"} to ${is?.rate ?? "unlimited"}`;
      return was?.details === is?.details ? [] : `${name} ${was?.details ?? ""} to ${is?.details ?? ""}`;
    });
  return changes.join("; ");
}
