import { BITS_PER_BYTE, formatRate, formatSize } from "../../../schema/values/units.js";
import type { Rule } from "../../model/rule.js";
import { familyIn } from "../../model/hardware.js";
import { type Policer, policerKind } from "./policer.js";
import { policyMapKey, policyMapKind } from "./policy-map.js";
import { aboveLineRate, belowOneFrame, belowOneStep, fixedBurstCap, type PolicedRate, roundingOf } from "./rates.js";

/** The roundings that have been reported. The rows of one profile share its rate, and need only one note. */
const toldRoundings = (): Map<PolicedRate, number> => new Map();

const rateIsRounded: Rule<Policer> = {
  code: "RATE_ROUNDED",
  check({ meter }, { qos }, key) {
    const held = qos.get(policerKind, key)?.meter;
    if (meter.kind !== "direct" || held?.kind !== "direct") return [];
    const told = qos.derive(toldRoundings);
    if (told.get(meter.rate) === held.rate.bps) return [];
    told.set(meter.rate, held.rate.bps);
    return roundingOf(meter.rate, held.rate, "rate");
  },
};

const rateIsTooLow: Rule<Policer> = {
  code: "OUT_OF_RANGE",
  check: ({ meter }, { hardware }) => (meter.kind === "direct" ? belowOneStep(meter.rate, hardware, "rate") : []),
};

const meterIsZero: Rule<Policer> = {
  code: "ZERO_POLICER",
  concerns: ({ meter }) => meter.kind === "direct" && (meter.rate.bps === 0 || meter.burstBits === 0),
  *check({ meter }) {
    if (meter.kind !== "direct") return;
    const field =
      (meter.rate.writtenBps ?? meter.rate.bps) === 0 ? "rate" : meter.burstBits === 0 ? "burst" : undefined;
    if (!field) return;
    const message = `With a ${field} of zero, the policer passes nothing, and the router may refuse it.`;
    yield { severity: "warning", message, hint: "To block traffic, use an ACL.", field };
  },
};

const rateIsAboveLineRate: Rule<Policer> = {
  code: "RATE_ABOVE_PORT_SPEED",
  check({ port, meter }, { hardware, qos }) {
    const rate =
      meter.kind === "direct" ? meter.rate : qos.get(policyMapKind, policyMapKey(meter.policyMap))?.committed?.rate;
    return aboveLineRate(rate, port, hardware, meter.kind === "direct" ? "rate" : "policyMap");
  },
};

const burstIsLowered: Rule<Policer> = {
  code: "BURST_LOWERED",
  concerns: (_, { hardware }) => familyIn(hardware) === "fixed",
  *check({ meter }) {
    if (meter.kind !== "direct") return;
    const cap = fixedBurstCap(meter.rate.bps);
    if (meter.burstBits <= cap) return;
    const message = `At ${formatRate(meter.rate.bps)}, a CES or CER is thought to lower a burst of ${formatSize(meter.burstBits)} to ${cap} bits.`;
    yield { severity: "warning", message, hint: `Write ${cap}bit or less.`, field: "burst" };
  },
};

const burstIsBelowFrame: Rule<Policer> = {
  code: "BURST_BELOW_FRAME",
  check: ({ meter }, router) =>
    meter.kind === "direct" && meter.burstBits > 0
      ? belowOneFrame(meter.burstBits / BITS_PER_BYTE, router, "burst")
      : [],
};

const policyMapIsEmpty: Rule<Policer> = {
  code: "NO_EFFECT",
  concerns: ({ meter }) => meter.kind === "shared",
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

export const meterRules: readonly Rule<Policer>[] = [
  rateIsRounded,
  rateIsTooLow,
  meterIsZero,
  rateIsAboveLineRate,
  burstIsLowered,
  burstIsBelowFrame,
  policyMapIsEmpty,
];
