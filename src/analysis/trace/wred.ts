import { bindingKey } from "../../provider/features/hqos/model.js";
import { familyIn, type RouterState } from "../../provider/features/router.js";
import { curveKeywords, wredKind } from "../../provider/features/wred/kind.js";
import {
  blankWred,
  type Curve,
  curveField,
  DEFAULT_AVERAGING_WEIGHT,
  defaultCurveEvidence,
  effectiveCurve,
  queueCapacityKb,
  type Wred,
  wredKey,
} from "../../provider/features/wred/settings.js";
import { limits } from "../../schema/limits.js";
import type { Port } from "../../schema/ports.js";
import { BITS_PER_BYTE, BITS_PER_KB } from "../../schema/units.js";
import { type Cause, causeOf } from "../cause.js";

const BYTES_PER_KB = BITS_PER_KB / BITS_PER_BYTE;

export interface WredCurve {
  readonly minBytes: number;
  readonly maxBytes: number;
  /** From 0 to 1. Only a packet of `packetSizeMaxBytes` reaches it. */
  readonly maxProbability: number;
  readonly packetSizeMaxBytes: number;
  /** The share that the current depth has in the average. */
  readonly averagingWeight: number;
  readonly cause: Cause;
}

/** Why the settings of queue types are taken not to reach a port. */
export function whyNoSettings({ hardware, qos }: RouterState, port?: Port): string | undefined {
  if (familyIn(hardware) === "fixed") return "The guide gives a CES or CER no WRED and no queue size.";
  const hasTree = port !== undefined && qos.objects.has(bindingKey(port));
  return hasTree ? "The settings of queue types are taken not to reach HQoS queues." : undefined;
}

function settingsOf(router: RouterState, queueType: number, port?: Port): Wred {
  return (
    (whyNoSettings(router, port) ? undefined : router.qos.get(wredKind, wredKey(queueType))) ?? blankWred(queueType)
  );
}

function curveCause({ qos }: RouterState, { queueType, curves }: Wred, dropPrecedence: number): Cause {
  const own = curves[dropPrecedence] ?? {};
  const part = (Object.keys(curveKeywords) as (keyof Curve)[]).find((name) => own[name] !== undefined);
  const words = part ? `drop-precedence ${dropPrecedence} ${curveKeywords[part].keyword}` : "wred enable";
  const cause = causeOf(qos, wredKey(queueType), {
    field: part && curveField(dropPrecedence, part),
    picks: (line) => line.includes(words),
  });
  const usesDefault = [own.minKb, own.maxKb, own.maxDropProbability].includes(undefined);
  if (!usesDefault || defaultCurveEvidence(queueType, dropPrecedence) !== "unverified") return cause;
  return {
    ...cause,
    unverified: `No source confirms the default curve of queue type ${queueType}, drop precedence ${dropPrecedence}.`,
  };
}

/** Undefined where WRED is off. */
export function wredCurve(
  router: RouterState,
  queueType: number,
  dropPrecedence: number,
  port?: Port,
): WredCurve | undefined {
  const wred = settingsOf(router, queueType, port);
  if (!wred.enabled) return undefined;
  const { minKb, maxKb, maxDropProbability, maxPacketBytes } = effectiveCurve(wred, dropPrecedence);
  return {
    minBytes: minKb * BYTES_PER_KB,
    maxBytes: maxKb * BYTES_PER_KB,
    maxProbability: maxDropProbability / 100,
    packetSizeMaxBytes: maxPacketBytes,
    averagingWeight: 2 ** -(wred.averagingWeight ?? DEFAULT_AVERAGING_WEIGHT),
    cause: curveCause(router, wred, dropPrecedence),
  };
}

/** p.120. */
export function dropProbability(curve: WredCurve, averageBytes: number, packetBytes: number): number {
  const { minBytes, maxBytes, maxProbability, packetSizeMaxBytes } = curve;
  if (averageBytes > maxBytes) return 1;
  if (averageBytes <= minBytes) return 0;
  return Math.min(
    1,
    ((packetBytes / packetSizeMaxBytes) * maxProbability * (averageBytes - minBytes)) / (maxBytes - minBytes),
  );
}

/** Which modules go beyond the command's range is not known, so "the largest" (p.164) is the top of that range. */
export function queueLimitBytes(router: RouterState, queueType: number, port?: Port): number {
  return Math.min(queueCapacityKb(settingsOf(router, queueType, port)), limits.queueSize.max) * BYTES_PER_KB;
}

export function queueLimitCause(router: RouterState, queueType: number, port?: Port): Cause {
  const { maxQueueKb } = settingsOf(router, queueType, port);
  if (maxQueueKb === undefined) return { unverified: whyNoSettings(router, port) };
  const cause = causeOf(router.qos, wredKey(queueType), {
    field: "maxQueueSize",
    picks: (line) => line.includes("max-queue-size"),
  });
  return maxQueueKb === 0
    ? { ...cause, unverified: "Some modules have larger queues; which ones is not known." }
    : cause;
}
