import { treeBindingKey } from "../../features/hqos/index.js";
import { familyIn } from "../../model/hardware.js";
import type { RouterState } from "../../model/router.js";
import {
  blankWred,
  type Curve,
  curveField,
  curveKeywords,
  DEFAULT_AVERAGING_WEIGHT,
  defaultCurveEvidence,
  effectiveCurve,
  queueCapacityKb,
  type Wred,
  wredKey,
  wredKind,
} from "../../features/wred/index.js";
import { isWithin, limits } from "../../../schema/resources/limits.js";
import type { Port } from "../../../schema/values/ports.js";
import { BITS_PER_BYTE, BITS_PER_KB } from "../../../schema/values/units.js";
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

/** The guide has no settings for a CES or CER, nor for the queue types of HQoS services, 8 to 11. */
function hasSettings({ hardware }: RouterState, queueType: number): boolean {
  return familyIn(hardware) !== "fixed" && isWithin(queueType, limits.queueType);
}

function settingsOf(router: RouterState, queueType: number): Wred {
  return (hasSettings(router, queueType) && router.qos.get(wredKind, wredKey(queueType))) || blankWred(queueType);
}

function onHqosPort({ qos }: RouterState, port: Port | undefined): Cause {
  if (port === undefined || !qos.objects.has(treeBindingKey(port))) return {};
  return { unverified: "The other traffic of an HQoS port is taken to follow the settings of queue types 0 to 7." };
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
  const wred = settingsOf(router, queueType);
  if (!wred.enabled) return undefined;
  const { minKb, maxKb, maxDropProbability, maxPacketBytes } = effectiveCurve(wred, dropPrecedence);
  return {
    minBytes: minKb * BYTES_PER_KB,
    maxBytes: maxKb * BYTES_PER_KB,
    maxProbability: maxDropProbability / 100,
    packetSizeMaxBytes: maxPacketBytes,
    averagingWeight: 2 ** -(wred.averagingWeight ?? DEFAULT_AVERAGING_WEIGHT),
    cause: { ...curveCause(router, wred, dropPrecedence), ...onHqosPort(router, port) },
  };
}

/** The formula on p.120. */
export function dropProbability(curve: WredCurve, averageBytes: number, packetBytes: number): number {
  const { minBytes, maxBytes, maxProbability, packetSizeMaxBytes } = curve;
  if (averageBytes > maxBytes) return 1;
  if (averageBytes <= minBytes) return 0;
  return Math.min(
    1,
    ((packetBytes / packetSizeMaxBytes) * maxProbability * (averageBytes - minBytes)) / (maxBytes - minBytes),
  );
}

export function queueLimit(router: RouterState, queueType: number, port?: Port): { bytes: number; cause: Cause } {
  const wred = settingsOf(router, queueType);
  // It is not known which modules hold more than the command's range, so "the largest" (p.164) is taken as its top.
  const bytes = Math.min(queueCapacityKb(wred), limits.queueSize.max) * BYTES_PER_KB;
  if (familyIn(router.hardware) === "fixed")
    return { bytes, cause: { unverified: "A CES or CER is taken to have no WRED, and queues as deep as an MLX's." } };
  if (wred.maxQueueKb === undefined) return { bytes, cause: {} };
  const picks = (line: string): boolean => line.includes("max-queue-size");
  const unverified = wred.maxQueueKb === 0 ? "Some modules have larger queues; which ones is not known." : undefined;
  const cause = causeOf(router.qos, wredKey(queueType), { field: "maxQueueSize", picks });
  return { bytes, cause: { ...cause, unverified, ...onHqosPort(router, port) } };
}

export function queueLimitBytes(router: RouterState, queueType: number, port?: Port): number {
  return queueLimit(router, queueType, port).bytes;
}

/** Why the settings of queue types do not apply to some or all of a port's queues. */
export function whyNoSettings({ hardware, qos }: RouterState, port: Port): string | undefined {
  if (familyIn(hardware) === "fixed") return "The guide gives a CES or CER no WRED and no queue size.";
  return qos.objects.has(treeBindingKey(port))
    ? "No WRED or queue size is known for the queues of HQoS services."
    : undefined;
}
