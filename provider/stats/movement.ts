import { BITS_PER_BYTE } from "../../schema/values/units.js";
import { identityOf, type Measure, type Movement, type Sample } from "./model.js";
import type { Reading } from "./read.js";

const RANGE = 2n ** 64n;

/** Whether the measure counts traffic that was lost. */
export const isDrop = (measure: string): boolean => /dropped|discarded|evicted/i.test(measure);

/**
 * Undefined for a counter that fell. Only one at the top of its 64 bits has surely wrapped. Any other was cleared, or is
 * narrower than the vendor's MIB says, and the two look alike.
 */
function riseOf(before: bigint | undefined, after: bigint): bigint | undefined {
  if (before === undefined) return undefined;
  if (after >= before) return after - before;
  return before >= RANGE / 2n && before < RANGE ? after + RANGE - before : undefined;
}

function movementOf(measures: readonly Measure[], before: Sample, after: Sample): Movement {
  const seconds = after.at - before.at;
  const counters = measures.flatMap(({ name, isGauge }) => {
    const value = after.values[name];
    return isGauge || value === undefined ? [] : [[name, riseOf(before.values[name], value)] as const];
  });
  const risen = counters.flatMap(([name, rise]) => (rise === undefined ? [] : [[name, rise] as const]));
  const isDropping = risen.some(([name, rise]) => isDrop(name) && rise > 0n);
  // After a clear, even the counters that are higher than before have lost part of their count.
  if (risen.length < counters.length) return { seconds, isDropping: isDropping || undefined };
  return { seconds, increase: Object.fromEntries(risen), isDropping };
}

/** The later reading, with what each row has counted since the earlier one. */
export function since(earlier: Reading, later: Reading): Reading {
  const before = new Map(earlier.rows.map((row) => [identityOf(row), row]));
  const rows = later.rows.map((row) => {
    const first = before.get(identityOf(row));
    return first ? { ...row, movement: movementOf(later.kind.measures, first, row) } : row;
  });
  return { ...later, rows };
}

/** In bits or packets a second. */
export function rateOf({ movement }: Sample, measure: string): number | undefined {
  const rise = movement?.increase?.[measure];
  if (!movement || rise === undefined) return undefined;
  return (Number(rise) * (/bytes$/i.test(measure) ? BITS_PER_BYTE : 1)) / movement.seconds;
}

/** Whether anything is dropping. Undefined if no drop was seen, but a counter of drops is missing, or there is none. */
export function verdictOn(readings: readonly Reading[]): boolean | undefined {
  const telling = readings.filter(({ kind }) => kind.measures.some(({ name }) => isDrop(name)));
  const verdicts = telling.flatMap(({ status, rows }) =>
    status === "failed" ? [undefined] : rows.map(({ movement }) => movement?.isDropping),
  );
  if (verdicts.includes(true)) return true;
  return verdicts.length === 0 || verdicts.includes(undefined) ? undefined : false;
}
