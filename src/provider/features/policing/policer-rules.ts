import { severityOf } from "../../../schema/evidence.js";
import { figures, limits } from "../../../schema/limits.js";
import { formatRate, formatSize } from "../../../schema/units.js";
import { missingVlan, outsideLimit } from "../common-rules.js";
import type { Rule } from "../object-kind.js";
import type { QosConfig } from "../qos-config.js";
import { familyIn, portGroupOf } from "../router.js";
import { type Policer, policerKind } from "./policer.js";
import { policyMapKey, policyMapKind } from "./policy-map.js";
import { belowOneStep, fixedBurstCap, roundingOf } from "./rates.js";

const rateIsRounded: Rule<Policer> = {
  code: "RATE_ROUNDED",
  *check(policer, { qos }) {
    const { meter } = policer;
    const held = qos.get(policerKind, policerKind.key(policer))?.meter;
    if (meter.kind === "direct" && held?.kind === "direct") yield* roundingOf(meter.rate, held.rate, "rate");
  },
};

const rateIsTooLow: Rule<Policer> = {
  code: "OUT_OF_RANGE",
  check: ({ meter }, { hardware }) => (meter.kind === "direct" ? belowOneStep(meter.rate, hardware, "rate") : []),
};

const meterIsZero: Rule<Policer> = {
  code: "ZERO_POLICER",
  *check({ meter }) {
    // A meter that the user left out has no written rate, and an error of its own.
    if (meter.kind !== "direct" || meter.rate.writtenBps === undefined) return;
    const field = meter.rate.writtenBps === 0 ? "rate" : meter.burstBits === 0 ? "burst" : undefined;
    if (!field) return;
    const message = `With a ${field} of zero, the policer passes nothing, and the router may refuse it.`;
    yield { severity: "warning", message, hint: "To block traffic, use an ACL.", field };
  },
};

const rateIsAboveLineRate: Rule<Policer> = {
  code: "RATE_ABOVE_PORT_SPEED",
  *check({ port, meter }, { hardware, qos }) {
    const rate =
      meter.kind === "direct" ? meter.rate : qos.get(policyMapKind, policyMapKey(meter.policyMap))?.committed?.rate;
    const speedBps = portGroupOf(hardware, port)?.speedBps;
    if (!rate || !speedBps || rate.bps <= speedBps) return;
    yield {
      severity: severityOf(figures.lineRateCap),
      message: `Port ${port} runs at ${formatRate(speedBps)}, but is policed to ${formatRate(rate.writtenBps ?? rate.bps)}.`,
      hint: "Lower the rate or remove the policer; the router may refuse it.",
      field: meter.kind === "direct" ? "rate" : "policyMap",
    };
  },
};

const burstIsLowered: Rule<Policer> = {
  code: "BURST_LOWERED",
  *check({ meter }, { hardware }) {
    if (meter.kind !== "direct" || familyIn(hardware) !== "fixed") return;
    const cap = fixedBurstCap(meter.rate.bps);
    if (meter.burstBits <= cap) return;
    const message = `At ${formatRate(meter.rate.bps)}, a CES or CER is thought to lower a burst of ${formatSize(meter.burstBits)} to ${cap} bits.`;
    yield { severity: "warning", message, hint: `Write ${cap}bit or less.`, field: "burst" };
  },
};

const formIsNotOnPlatform: Rule<Policer> = {
  code: "UNSUPPORTED_PLATFORM",
  *check({ priority, vlan, acl, direction }, { hardware }) {
    if (familyIn(hardware) !== "fixed") return;
    const outboundAcl = acl !== undefined && direction === "output" ? "outbound ACL" : undefined;
    const form = priority ? "priority" : vlan ? "VLAN" : outboundAcl;
    if (!form) return;
    const message = `A CES or CER is not known to have ${form} policers.`;
    yield { severity: severityOf(figures.fixedPolicerForms), message, hint: "Police the port, or an inbound ACL." };
  },
};

const policyMapIsEmpty: Rule<Policer> = {
  code: "NO_EFFECT",
  *check({ meter }, { qos }) {
    const map = meter.kind === "shared" ? qos.get(policyMapKind, policyMapKey(meter.policyMap)) : undefined;
    if (map && !map.committed) {
      yield {
        severity: "warning",
        message: `Policy map ${map.name} has no rate.`,
        hint: "Give it cir and cbs.",
        field: "policyMap",
      };
    }
  },
};

const vlanIsMissing: Rule<Policer> = {
  code: "UNKNOWN_VLAN",
  check: ({ vlan }, router) => missingVlan(vlan, router, "vlan"),
};

const aclIsMissing: Rule<Policer> = {
  code: "UNKNOWN_ACL",
  *check({ acl }, { surroundings }) {
    if (acl === undefined || !surroundings || surroundings.acls.has(acl)) return;
    const hint = "Check the number. An ACL that is created later may need a rebind.";
    yield { severity: "warning", message: `The router has no ACL ${acl}.`, hint, field: "acl" };
  },
};

const portHasFilter: Rule<Policer> = {
  code: "ACL_FILTER_CONFLICT",
  *check({ acl, port }, { surroundings }) {
    const filter = surroundings?.filters.get(port);
    if (acl === undefined || filter === undefined) return;
    const message = `Port ${port} filters with ACL ${filter}, and cannot have an ACL policer as well (p.8).`;
    yield { message, hint: "Remove the filter from the port, or police by VLAN or priority.", field: "acl" };
  },
};

const orderIsBeyondUs: Rule<Policer> = {
  code: "UNMANAGED_ORDER",
  *check({ acl, port }, { surroundings }) {
    if (acl === undefined) return;
    const other = surroundings?.unread.find((line) => line.port === port && /^rate-limit .*access-g/.test(line.text));
    if (!other) return;
    const message = `Port ${port} also has "${other.text}", which is left alone. A policer that is added or changed comes after it.`;
    yield { severity: "warning", message, hint: "Check the order on the router afterwards.", field: "acl" };
  },
};

function poolOf({ port, vlan, acl }: Policer): string | undefined {
  return acl !== undefined ? `ACL policers on ${port}` : vlan !== undefined ? `VLAN policers on ${port}` : undefined;
}

function countPolicers(qos: QosConfig): Map<string, number> {
  const counts = new Map<string, number>();
  for (const policer of qos.all(policerKind)) {
    const pool = poolOf(policer);
    for (const counter of [policer.direction, ...(pool ? [pool, `${policer.direction} ${pool}`] : [])]) {
      counts.set(counter, (counts.get(counter) ?? 0) + 1);
    }
  }
  return counts;
}

const capacityIsExceeded: Rule<Policer> = {
  code: "CAPACITY_EXCEEDED",
  *check(policer, { qos, hardware, surroundings }) {
    const count = (counter: string): number => qos.derive(countPolicers).get(counter) ?? 0;
    if (familyIn(hardware) === "fixed") yield* outsideLimit(count(policer.direction), limits.fixedMeters, "port");

    const pool = poolOf(policer);
    if (!pool || count(pool) <= limits.policersOfAKind.max) return;
    const isRaised = surroundings?.unread.some(({ text }) => text.startsWith("no rate-limit internal-priority-based"));
    const { max } = isRaised ? limits.policersWithoutPriority : limits.policersOfAKind;
    const [directed, hint] = [`${policer.direction} ${pool}`, "Move customers to another port."];
    if (count(directed) > max) {
      yield { message: `There are ${count(directed)} ${directed}, and a port holds ${max} (p.15).`, hint };
    } else if (count(pool) > max) {
      const message = `There are ${count(pool)} ${pool}. Whether the limit of ${max} is for each direction is not known.`;
      yield { severity: "warning", message, hint };
    }
  },
};

export const policerRules: readonly Rule<Policer>[] = [
  rateIsRounded,
  rateIsTooLow,
  meterIsZero,
  rateIsAboveLineRate,
  burstIsLowered,
  formIsNotOnPlatform,
  policyMapIsEmpty,
  vlanIsMissing,
  aclIsMissing,
  portHasFilter,
  orderIsBeyondUs,
  capacityIsExceeded,
];
