import { figures, limits } from "../../../schema/resources/limits.js";
import { formatKilobytes } from "../../../schema/values/units.js";
import { hasValues } from "../../../schema/values/collections.js";
import { outsideLimit } from "../../model/common-rules.js";
import type { Rule } from "../../model/rule.js";
import { hasFourQueues } from "../queueing/index.js";
import { familyIn } from "../../model/hardware.js";
import { curveField, defaultCurveEvidence, effectiveCurve, queueCapacityKb, type Wred } from "./settings.js";

const platformLacksWred: Rule<Wred> = {
  code: "UNSUPPORTED_PLATFORM",
  *check(_, { hardware }) {
    if (familyIn(hardware) !== "fixed") return;
    yield {
      message: "WRED and queue sizes are for MLX and XMR, not for a CES or CER.",
      hint: "Remove it from this device.",
    };
  },
};

const valueIsOutOfRange: Rule<Wred> = {
  code: "OUT_OF_RANGE",
  *check({ maxQueueKb, curves }) {
    yield* outsideLimit(maxQueueKb, limits.queueSize, "maxQueueSize");
    for (const [dropPrecedence, { minKb, maxKb, maxPacketBytes }] of curves.entries()) {
      yield* outsideLimit(minKb, limits.threshold, curveField(dropPrecedence, "minKb"));
      yield* outsideLimit(maxKb, limits.threshold, curveField(dropPrecedence, "maxKb"));
      yield* outsideLimit(maxPacketBytes, limits.packetSize, curveField(dropPrecedence, "maxPacketBytes"));
    }
  },
};

const thresholdsCross: Rule<Wred> = {
  code: "THRESHOLDS_CROSS",
  *check(wred) {
    for (const [dropPrecedence, curve] of wred.curves.entries()) {
      const { minKb, maxKb } = effectiveCurve(wred, dropPrecedence);
      if (minKb < maxKb) continue;
      const usesDefault = curve.minKb === undefined || curve.maxKb === undefined;
      const isGuess = usesDefault && defaultCurveEvidence(wred.queueType, dropPrecedence) === "unverified";
      const describe = (kilobytes: number, own?: number): string =>
        formatKilobytes(kilobytes) + (own === undefined ? " by default" : "");
      yield {
        severity: isGuess ? "warning" : "error",
        message: `For drop precedence ${dropPrecedence}, min is ${describe(minKb, curve.minKb)}, which is not below max, ${describe(maxKb, curve.maxKb)}.`,
        hint: `Set both, at least ${figures.thresholdStep.value}KB apart.`,
        field: curveField(dropPrecedence, curve.minKb === undefined ? "maxKb" : "minKb"),
      };
    }
  },
};

const thresholdIsOffStep: Rule<Wred> = {
  code: "THRESHOLD_OFF_STEP",
  *check({ curves }) {
    const step = figures.thresholdStep.value;
    for (const [dropPrecedence, curve] of curves.entries()) {
      for (const part of ["minKb", "maxKb"] as const) {
        const kilobytes = curve[part] ?? 0;
        if (kilobytes % step === 0) continue;
        const message = `The threshold ${kilobytes}KB is not a multiple of ${step}KB, and the router may round it.`;
        const hint = `Write ${Math.ceil(kilobytes / step) * step}KB, or another multiple.`;
        yield { severity: "warning", message, hint, field: curveField(dropPrecedence, part) };
      }
    }
  },
};

const thresholdIsAboveQueue: Rule<Wred> = {
  code: "THRESHOLD_ABOVE_QUEUE",
  *check(wred) {
    const capacityKb = queueCapacityKb(wred);
    for (const [dropPrecedence, { maxKb = 0 }] of wred.curves.entries()) {
      if (maxKb <= capacityKb) continue;
      const message = `For drop precedence ${dropPrecedence}, max is ${formatKilobytes(maxKb)}, but the queue is full at ${formatKilobytes(capacityKb)}.`;
      yield {
        severity: "warning",
        message,
        hint: "Raise maxQueueSize, or lower max.",
        field: curveField(dropPrecedence, "maxKb"),
      };
    }
  },
};

const settingsAreIdle: Rule<Wred> = {
  code: "NO_EFFECT",
  *check({ queueType, enabled, averagingWeight, curves }) {
    if (enabled || (averagingWeight === undefined && !curves.some(hasValues))) return;
    const message = `WRED is not enabled on queue type ${queueType}, so its settings do nothing.`;
    yield { severity: "warning", message, hint: "Enable it, or remove them.", field: "enabled" };
  },
};

const queueIsMissing: Rule<Wred> = {
  code: "FOUR_QUEUES",
  *check({ queueType }, { qos }) {
    if (queueType < 4 || !hasFourQueues(qos)) return;
    const message = `With four TM queues, queue type ${queueType} is thought to carry no traffic (QoS guide p.157).`;
    yield {
      severity: "warning",
      message,
      hint: `Use queue type ${queueType >> 1}, which holds that priority.`,
      field: "queueType",
    };
  },
};

export const wredRules: readonly Rule<Wred>[] = [
  platformLacksWred,
  valueIsOutOfRange,
  thresholdsCross,
  thresholdIsOffStep,
  thresholdIsAboveQueue,
  settingsAreIdle,
  queueIsMissing,
];
