import { isOlderThan } from "../../../schema/hardware/firmware.js";
import { figures } from "../../../schema/resources/limits.js";
import type { Port } from "../../../schema/values/ports.js";
import { BITS_PER_BYTE, formatRate } from "../../../schema/values/units.js";
import { groupBy } from "../../../schema/values/collections.js";
import type { Rule } from "../../model/rule.js";
import type { QosConfig } from "../../model/qos-config.js";
import { familyIn } from "../../model/hardware.js";
import { bumKind, type BumPolicer } from "./bum.js";
import { aboveLineRate, belowOneFrame, belowOneStep, bumStep, isTenGigabit, roundingOf } from "./rates.js";

const firmwareLacksIt: Rule<BumPolicer> = {
  code: "UNSUPPORTED_FIRMWARE",
  *check(_, { hardware, surroundings }) {
    const [since, guide] = [figures.chassisBumSince.value, figures.guideRelease.value];
    // A configuration without a "ver" line is taken to be for the guide's release.
    const firmware = hardware.firmware ?? (surroundings && guide);
    if (familyIn(hardware) !== "chassis" || (firmware && !isOlderThan(firmware, since))) return;
    const isDenied = hardware.platform === "mlx" && firmware !== undefined && isOlderThan(firmware, "5.7");
    const actual = hardware.firmware ? `This router runs ${hardware.firmware}` : "This router's release is not stated";
    const waysOut = `Upgrade the router to ${since} or later, or police the traffic by a Layer 2 ACL.`;
    yield {
      severity: isDenied ? "error" : "warning",
      message: `An MLX has no per-port BUM policing in release ${guide} (QoS guide p.15), and has it in ${since}. ${actual}.`,
      hint: hardware.firmware
        ? waysOut
        : `${waysOut} If it already runs such a release, state that as the device's firmware.`,
    };
  },
};

const formIsOfOtherFamily: Rule<BumPolicer> = {
  code: "UNSUPPORTED_PLATFORM",
  *check({ burstBits, shutdown }, { hardware }) {
    const family = familyIn(hardware);
    if (family === "fixed" && burstBits !== undefined)
      yield {
        message: "On a CES or CER, a BUM policer has no burst (QoS guide p.11).",
        hint: "Remove it.",
        field: "burst",
      };
    if (family === "chassis" && burstBits === undefined) {
      const message = "On an MLX, a BUM policer is known only with a burst.";
      yield { severity: "warning", message, hint: "Add a burst, or the router may refuse the line." };
    }
    if (family === "chassis" && shutdown) {
      const message = "A BUM policer's shutdown is documented for CES and CER only.";
      yield { severity: "warning", message, hint: "Remove it; the router may refuse the line.", field: "shutdown" };
    }
  },
};

const rateIsTooLow: Rule<BumPolicer> = {
  code: "OUT_OF_RANGE",
  *check({ port, rate }, { hardware }) {
    const step = bumStep(port, hardware);
    if ((rate.writtenBps ?? rate.bps) > 0) yield* belowOneStep(rate, hardware, "rate", step);
    else yield { message: "The rate is zero.", hint: `Use at least ${step}bps.`, field: "rate" };
  },
};

const rateIsRounded: Rule<BumPolicer> = {
  code: "RATE_ROUNDED",
  *check({ port, rate }, { qos, hardware }, key) {
    const step = bumStep(port, hardware);
    yield* roundingOf(rate, qos.get(bumKind, key)?.rate, "rate", step);
    if (rate.bps % step === 0 || rate.bps < step) return;
    const message = `Port ${port} polices BUM traffic in steps of ${step} bit/s, so ${formatRate(rate.bps)} will be rounded.`;
    yield { severity: "warning", message, hint: `Write ${rate.bps - (rate.bps % step)}bps.`, field: "rate" };
  },
};

const rateIsAboveLineRate: Rule<BumPolicer> = {
  code: "RATE_ABOVE_PORT_SPEED",
  check: ({ port, rate }, { hardware }) => aboveLineRate(rate, port, hardware, "rate"),
};

const burstIsBelowFrame: Rule<BumPolicer> = {
  code: "BURST_BELOW_FRAME",
  check: ({ burstBits }, router) => belowOneFrame(burstBits && burstBits / BITS_PER_BYTE, router, "burst"),
};

const shutsDownEarly: Rule<BumPolicer> = {
  code: "EARLY_SHUTDOWN",
  *check({ port, shutdown }, { hardware }) {
    if (!shutdown || familyIn(hardware) !== "fixed" || !isTenGigabit(port, hardware)) return;
    const message = `A 10G port such as ${port} shuts down below its BUM rate: at 10kbps for 512kbps, and at 1.5Gbps for 2Gbps (QoS guide p.11).`;
    yield {
      severity: "warning",
      message,
      hint: "Set the rate far above the traffic that you expect, or remove shutdown.",
      field: "shutdown",
    };
  },
};

const byPort = (qos: QosConfig): Map<Port, BumPolicer[]> => groupBy(qos.all(bumKind), ({ port }) => port);

const trafficHasTwoPolicers: Rule<BumPolicer> = {
  code: "POLICERS_OVERLAP",
  *check(policer, { qos }) {
    for (const other of qos.derive(byPort).get(policer.port) ?? []) {
      const shared = other.traffic.find((kind) => policer.traffic.includes(kind));
      if (!shared || bumKind.key(other) === bumKind.key(policer)) continue;
      const message = `The ${bumKind.key(other)} is for ${shared} traffic too.`;
      yield {
        message,
        hint: "Give each kind one policer. To change the kinds, prune the old one, or remove it in a run of its own.",
        field: "traffic",
      };
    }
  },
};

export const bumRules: readonly Rule<BumPolicer>[] = [
  firmwareLacksIt,
  formIsOfOtherFamily,
  rateIsTooLow,
  rateIsRounded,
  rateIsAboveLineRate,
  burstIsBelowFrame,
  shutsDownEarly,
  trafficHasTwoPolicers,
];
