import { groupBy } from "../../../schema/values/collections.js";
import { BPS_PER_KBPS } from "../../../schema/values/units.js";
import { streamBindingKind, streamMapKey, streamMapKind, tmSettingKind } from "../../features/multicast/index.js";
import { arpPolicerKind, bumKind, bumStep, cpuCopyKind } from "../../features/policing/index.js";
import { cpuPortKind } from "../../features/queueing/index.js";
import { describeAcl } from "../../model/acl.js";
import type { RouterState } from "../../model/router.js";
import { placeOf } from "../../model/scope.js";
import { cappedAt, exactly, type Passage, type Rates, roundedDown, type Source, tightestOf } from "./limit.js";
import { ratesOfMap } from "./meters.js";

type Limit = Pick<Passage, "traffic" | "port"> & { readonly rates: Rates };

const inKbps = (kbps: number | undefined, ...sources: Source[]): Rates =>
  kbps === undefined ? {} : cappedAt(exactly(kbps * BPS_PER_KBPS), ...sources);

function* limitsOf(router: RouterState): Iterable<Limit> {
  const { qos, hardware } = router;
  const field = "rate";
  for (const { key, value } of qos.objectsOf(bumKind)) {
    const rates = cappedAt(roundedDown(value.rate, bumStep(value.port, hardware)), { key, field });
    for (const kind of value.traffic) yield { traffic: `${kind} traffic`, port: value.port, rates };
  }
  for (const { key, value } of qos.objectsOf(arpPolicerKind))
    yield { traffic: "ARP traffic", rates: ratesOfMap(router, value.policyMap, [{ key, field: "reference" }]) };
  for (const { key, value } of qos.objectsOf(cpuCopyKind)) {
    const rates = cappedAt(exactly(value.bps), { key, field });
    yield { traffic: `traffic of priority ${value.priority} that is copied to the CPU`, rates };
  }
  for (const { key, value } of qos.objectsOf(cpuPortKind))
    yield { traffic: "traffic to the CPU", rates: inKbps(value.rateKbps, { key, field }) };
  for (const { key, value } of qos.objectsOf(tmSettingKind)) {
    if (value.aspect === "flowControl") continue;
    const traffic = `${value.aspect === "guaranteed" ? "guaranteed" : "best-effort"} multicast`;
    yield { traffic, port: value.members[0], rates: inKbps(value.kbps, { key }) };
  }
  for (const { key, value } of qos.objectsOf(streamBindingKind)) {
    const map = streamMapKey(value.map);
    const rates = inKbps(qos.get(streamMapKind, map)?.cirKbps, { key: map, field: "cir" }, { key });
    yield { traffic: `multicast streams of ${describeAcl(value.acl)}${placeOf(value.scope)}`, rates };
  }
}

/** Floods, multicast, and what goes to the CPU. */
export function specialPassages(before: RouterState, after: RouterState): Passage[] {
  const limits = [before, after].flatMap((router) =>
    [...limitsOf(router)].filter(({ rates }) => rates.peak).map((limit) => ({ ...limit, router })),
  );
  return [...groupBy(limits, ({ traffic, port = "" }) => traffic + port).values()].flatMap((alike) => {
    const [old, next] = [before, after].map((router) => {
      const own = alike.filter((limit) => limit.router === router);
      return own.length > 0 ? [tightestOf(own.map(({ rates }) => rates))] : undefined;
    });
    return alike.slice(0, 1).map(({ traffic, port }) => ({ traffic, port, before: old, after: next }));
  });
}
