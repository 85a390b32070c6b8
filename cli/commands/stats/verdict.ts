import { isDrop, rateOf, type Reading, type Sample, verdictOn } from "../../../provider/stats/index.js";
import { count, oneLine } from "../../output/text-layout.js";
import { isInBytes, ratedMeasures, rateText } from "./table.js";

const MOST_LISTED = 10;

interface Loss {
  readonly text: string;
  /** For the order. A loss that is counted only in packets comes after the others. */
  readonly bps: number;
}

function placeOf({ kind }: Reading, { labels, control, service }: Sample): string {
  const named = Object.entries(labels).map((pair) => pair.join(" "));
  const member = labels.port === control?.port ? [] : [`member ${labels.port ?? ""}`];
  const queue = labels.queue === undefined ? [] : [`queue ${labels.queue}`];
  const place = control ? [control.key, ...member, ...queue] : [kind.name, ...named];
  const owner = service && [service.id, service.customer].filter(Boolean).join(" of ");
  return oneLine(`${owner ? `${owner}: ` : ""}${place.join(", ")}`);
}

function shareOf(row: Sample, bps: number): string {
  const sum = (...measures: string[]): number => measures.reduce((total, name) => total + (rateOf(row, name) ?? 0), 0);
  // What a queue evicts, it has enqueued before.
  const offered = sum("offeredBytes") || (sum("enqueuedBytes") && sum("enqueuedBytes", "discardedBytes"));
  return offered >= bps && !("egressBytes" in row.values)
    ? ` (${Number(((bps / offered) * 100).toPrecision(2))}%)`
    : "";
}

function lossIn(reading: Reading, row: Sample): Loss {
  const place = placeOf(reading, row);
  const measures = ratedMeasures(Object.keys(row.values).filter(isDrop));
  // A queue's total of discards is thought to hold the other kinds, so they are not added up.
  const [worst] = measures
    .map((name) => ({ name, rate: rateOf(row, name) ?? 0 }))
    .sort((one, other) => other.rate - one.rate);
  if (!worst?.rate) return { text: `${place} drops at an unknown rate`, bps: 0 };
  const bps = isInBytes(worst.name) ? worst.rate : 0;
  return { text: `${place} drops ${rateText(worst.rate, worst.name)}${bps > 0 ? shareOf(row, bps) : ""}`, bps };
}

function doubtOf(readings: readonly Reading[]): string {
  if (readings.some(({ status }) => status === "failed")) return "some counters could not be read";
  const cleared = readings.flatMap(({ rows }) => rows).filter(({ movement }) => !movement?.increase).length;
  if (cleared === 0) return "there is no counter of drops to read";
  return `${count(cleared, "row")} of counters started again between the two reads, as after a clear. Measure again`;
}

/** Says in plain words whether anything is dropping, and lists the worst places. */
export function verdictLines(readings: readonly Reading[]): string[] {
  const rows = readings.flatMap((reading) => reading.rows.map((row) => [reading, row] as const));
  const longest = rows.reduce((most, [, { movement }]) => Math.max(most, movement?.seconds ?? 0), 0);
  const span = `${Number(longest.toPrecision(3))} s`;
  const isDropping = verdictOn(readings);
  if (isDropping === undefined) return [`Cannot tell whether anything is dropping: ${doubtOf(readings)}.`];
  if (!isDropping) {
    const hadTraffic = rows.some(([, { movement }]) => Object.values(movement?.increase ?? {}).some(Boolean));
    return [`Not dropping: these counters saw no ${hadTraffic ? "drop" : "traffic at all"} in ${span}.`];
  }
  const losses = rows
    .filter(([, { movement }]) => movement?.isDropping)
    .map((pair) => lossIn(...pair))
    .sort((one, other) => other.bps - one.bps);
  const rest = losses.length > MOST_LISTED ? [`and ${losses.length - MOST_LISTED} more`] : [];
  return [
    `Dropping, measured over ${span}:`,
    ...[...losses.slice(0, MOST_LISTED).map(({ text }) => text), ...rest].map((line) => `  ${line}`),
  ];
}
