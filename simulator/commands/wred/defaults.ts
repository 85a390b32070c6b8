/** The settings of one drop precedence, by their keywords, in the order in which they print. */
export interface Curve {
  "min-avg-queue-size": number;
  "max-avg-queue-size": number;
  "drop-probability-max": number;
  "packet-size-max": number;
}

export const DEFAULT_WEIGHT = 9;
export const DEFAULT_QUEUE_SIZE_KB = 1024;

type Cell = readonly [minKb: number, maxKb: number, percent: number];

// Table 31 (p.125), by drop precedence. Only type 0 and the first cell of type 1 could be read; the rest is recalled.
// prettier-ignore
const ROWS: readonly (readonly [lastQueueType: number, cells: readonly Cell[]])[] = [
  [0, [[320, 1024, 2], [256, 1024, 4], [256, 1024, 9], [192, 1024, 10]]],
  [1, [[320, 1024, 2], [256, 1024, 4], [256, 1024, 9], [192, 1024, 9]]],
  [5, [[384, 1024, 2], [320, 1024, 4], [256, 1024, 9], [256, 1024, 9]]],
  [7, [[1024, 1088, 0], [448, 832, 2], [384, 832, 5], [320, 832, 6]]],
];

export function defaultCurve(queueType: number, dropPrecedence: number): Curve {
  const cell = ROWS.find(([last]) => queueType <= last)?.[1][dropPrecedence];
  if (!cell) throw new RangeError(`No queue type ${queueType} with drop precedence ${dropPrecedence}.`);
  return {
    "min-avg-queue-size": cell[0],
    "max-avg-queue-size": cell[1],
    "drop-probability-max": cell[2],
    "packet-size-max": 16384,
  };
}
