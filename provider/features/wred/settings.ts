import type { Evidence } from "../../../schema/hardware/evidence.js";
import { figures } from "../../../schema/resources/limits.js";

/** What is left out is at the router's default. */
export interface Curve {
  readonly minKb?: number;
  readonly maxKb?: number;
  readonly maxDropProbability?: number;
  readonly maxPacketBytes?: number;
}

export interface Wred {
  readonly queueType: number;
  readonly enabled: boolean;
  readonly averagingWeight?: number;
  readonly maxQueueKb?: number;
  /** By drop precedence. */
  readonly curves: readonly Curve[];
}

export const wredKey = (queueType: number): string => `WRED settings of queue type ${queueType}`;

export function blankWred(queueType: number): Wred {
  return { queueType, enabled: false, curves: [{}, {}, {}, {}] };
}

type DefaultRow = readonly (readonly [minKb: number, maxKb: number, maxDropProbability: number])[];

// prettier-ignore
const [typeZero, typeOne, middleTypes, topTypes]: [DefaultRow, DefaultRow, DefaultRow, DefaultRow] = [
  [[320, 1024, 2], [256, 1024, 4], [256, 1024, 9], [192, 1024, 10]],
  [[320, 1024, 2], [256, 1024, 4], [256, 1024, 9], [192, 1024, 9]],
  [[384, 1024, 2], [320, 1024, 4], [256, 1024, 9], [256, 1024, 9]],
  [[1024, 1088, 0], [448, 832, 2], [384, 832, 5], [320, 832, 6]],
];

/** Table 31, p.125. */
export function defaultCurve(queueType: number, dropPrecedence: number): Required<Curve> {
  const row = [typeZero, typeOne][queueType] ?? (queueType < 6 ? middleTypes : topTypes);
  const [minKb, maxKb, maxDropProbability] = row[dropPrecedence] ?? [0, 0, 0];
  return { minKb, maxKb, maxDropProbability, maxPacketBytes: 16384 };
}

export function defaultCurveEvidence(queueType: number, dropPrecedence: number): Evidence {
  if (queueType === 0 || (queueType === 1 && dropPrecedence === 0)) return "documented";
  return queueType === 3 ? "inferred" : "unverified";
}

export const DEFAULT_AVERAGING_WEIGHT = figures.defaultAveragingWeight.value;
const DEFAULT_QUEUE_KB = 1024;

export function effectiveCurve({ queueType, curves }: Wred, dropPrecedence: number): Required<Curve> {
  const [curve, defaults] = [curves[dropPrecedence], defaultCurve(queueType, dropPrecedence)];
  return {
    minKb: curve?.minKb ?? defaults.minKb,
    maxKb: curve?.maxKb ?? defaults.maxKb,
    maxDropProbability: curve?.maxDropProbability ?? defaults.maxDropProbability,
    maxPacketBytes: curve?.maxPacketBytes ?? defaults.maxPacketBytes,
  };
}

/** Whether the two behave alike, even if only one of them states a default. */
export function actAlike(
  left: Wred,
  right: Wred,
  isSameThreshold = (a: number, b: number): boolean => a === b,
): boolean {
  return (
    left.enabled === right.enabled &&
    (left.averagingWeight ?? DEFAULT_AVERAGING_WEIGHT) === (right.averagingWeight ?? DEFAULT_AVERAGING_WEIGHT) &&
    (left.maxQueueKb ?? DEFAULT_QUEUE_KB) === (right.maxQueueKb ?? DEFAULT_QUEUE_KB) &&
    left.curves.every((_, dropPrecedence) => {
      const [a, b] = [effectiveCurve(left, dropPrecedence), effectiveCurve(right, dropPrecedence)];
      const isSameDrop = a.maxDropProbability === b.maxDropProbability && a.maxPacketBytes === b.maxPacketBytes;
      return isSameDrop && isSameThreshold(a.minKb, b.minKb) && isSameThreshold(a.maxKb, b.maxKb);
    })
  );
}

/** A queue size of 0 means the largest (p.164). */
export function queueCapacityKb({ maxQueueKb = DEFAULT_QUEUE_KB }: Wred): number {
  return maxQueueKb === 0 ? Infinity : maxQueueKb;
}

/** The name by which rules and readers point at one value of one curve. */
export const curveField = (dropPrecedence: number, part: keyof Curve): string => `curve ${dropPrecedence} ${part}`;
