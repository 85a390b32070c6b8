import { layoutOf } from "../../../schema/hardware/catalogue.js";
import { formatRange, isWithin, limits } from "../../../schema/resources/limits.js";
import { formatRate } from "../../../schema/values/units.js";
import type { Rule } from "../../model/rule.js";
import { familyIn, lineCardOf } from "../../model/hardware.js";
import { portOf } from "../../model/scope.js";
import { shapedRate, speedOf } from "./shaper-rates.js";
import { type Shaper, shaperKey, shaperKind } from "./shaper.js";
import { hasFourQueues } from "./tm-queues.js";

const rateIsAboveLineRate: Rule<Shaper> = {
  code: "RATE_ABOVE_PORT_SPEED",
  *check({ scope, bps }, { hardware }) {
    const speedBps = speedOf(scope, hardware);
    if (!speedBps || bps <= speedBps) return;
    const message = `Port ${String(portOf(scope))} runs at ${formatRate(speedBps)}, but is shaped to ${formatRate(bps)} (QoS guide p.130).`;
    yield { message, hint: "Lower the rate or remove the shaper." };
  },
};

const rateIsZero: Rule<Shaper> = {
  code: "OUT_OF_RANGE",
  *check({ bps }) {
    if (bps > 0) return;
    const message = "A shaper of zero may stop all traffic; the lowest rate is not known.";
    yield { severity: "warning", message, hint: "To do without a shaper, leave it out." };
  },
};

const rateIsRounded: Rule<Shaper> = {
  code: "RATE_ROUNDED",
  *check({ scope, bps, isDeclared }, { hardware }) {
    const actual = shapedRate(bps, scope, hardware);
    if (actual === bps || !hardware.platform || bps > (speedOf(scope, hardware) ?? Infinity)) return;
    const isAttested = familyIn(hardware) === "fixed" || (bps > 1e9 && bps < 10e9);
    const message = `${formatRate(bps)} is between two increments, so the shaper ${isAttested ? "runs" : "is thought to run"} at ${actual} bit/s (QoS guide p.130).`;
    const rounded = { writtenBps: bps, actualBps: actual, isInferred: !isAttested };
    yield { severity: isDeclared ? "info" : "warning", message, rounded };
  },
};

const unitIsInDoubt: Rule<Shaper> = {
  code: "UNIT_IN_DOUBT",
  *check({ bps, isDeclared }, { hardware }) {
    if (familyIn(hardware) !== "fixed") return;
    const consequence = isDeclared
      ? "It is sent in bit/s: a router that reads kbit/s refuses it or shapes too loosely, and never chokes the port."
      : `It is read as ${formatRate(bps)}, and may mean a thousand times that.`;
    const message = `The unit of "qos shaper" on a CES or CER is not known. ${consequence}`;
    yield {
      severity: "warning",
      message,
      hint: "Measure the port once. If the rate is right, add silence: [UNIT_IN_DOUBT] to the entry.",
    };
  },
};

const rateIsErratic: Rule<Shaper> = {
  code: "SHAPER_ERRATIC",
  *check({ scope, bps }, { hardware }) {
    const card = lineCardOf(hardware, portOf(scope) ?? "");
    if (!card || !["8x10", "24x10", "2x100"].includes(layoutOf(card)) || !isWithin(bps, limits.erraticShaper)) return;
    const message = `On module ${card.product}, a shaper of ${formatRange(limits.erraticShaper)} behaves unpredictably, and affects priorities (QoS guide p.130).`;
    yield {
      severity: "warning",
      message,
      hint: "Measure what the port delivers, or use HQoS or an output policer instead.",
    };
  },
};

const queueIsMissing: Rule<Shaper> = {
  code: "FOUR_QUEUES",
  *check({ priority = 0 }, { qos }) {
    if (priority < 4 || !hasFourQueues(qos)) return;
    const message = `With four TM queues, a shaper for priority ${priority} is accepted with a warning, and is thought to do nothing (QoS guide p.157).`;
    yield { severity: "warning", message, hint: `Shape queue ${priority >> 1}, which holds that priority.` };
  },
};

const portShaperIsSlower: Rule<Shaper> = {
  code: "NO_EFFECT",
  *check({ scope, priority, bps }, { qos, hardware }) {
    const whole = priority === undefined ? undefined : qos.get(shaperKind, shaperKey({ scope }));
    if (!whole || bps <= shapedRate(whole.bps, scope, hardware)) return;
    const message = `Priority ${String(priority)} is shaped to ${formatRate(bps)}, which is more than its whole port gets.`;
    yield { severity: "warning", message, hint: "Lower it, or remove it." };
  },
};

export const shaperRules: readonly Rule<Shaper>[] = [
  rateIsAboveLineRate,
  rateIsZero,
  rateIsRounded,
  unitIsInDoubt,
  rateIsErratic,
  queueIsMissing,
  portShaperIsSlower,
];
