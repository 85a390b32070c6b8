import type { DeviceStats } from "../../../provider/engine.js";
import { publishCounters, type Reading, verdictOn } from "../../../provider/stats/index.js";
import { count } from "../../output/text-layout.js";
import { counterTable, isIdle } from "./table.js";
import { verdictLines } from "./verdict.js";

export interface View {
  readonly showsZeros: boolean;
  /** Kinds that have nothing to count are worth a line only to someone who asked for them. */
  readonly showsAbsent: boolean;
  /** The counters were read twice. */
  readonly hasRates: boolean;
}

export function counterSection(reading: Reading, { showsZeros, hasRates }: Omit<View, "showsAbsent">): string[] {
  const { kind, status, reason = "", rows, isCleared } = reading;
  const title = `${kind.title} (${kind.name})`;
  if (status === "failed") return [`${title}: not read.`];
  if (status !== "read") return [`${title}: ${status === "off" ? "switched off" : "none"}. ${reason}`];

  const shown = showsZeros ? rows : rows.filter((row) => !isIdle(reading, row, hasRates));
  const notes = [
    ...(shown.length < rows.length ? [`${count(rows.length - shown.length, "row")} of zeros left out`] : []),
    ...(kind.layout.evidence === "documented" ? [] : [`layout ${kind.layout.evidence}`]),
    ...(isCleared === undefined ? [] : [isCleared ? "now cleared" : "not cleared"]),
  ];
  return [
    notes.length > 0 ? `${title}: ${notes.join("; ")}` : title,
    ...(shown.length > 0 ? counterTable(reading, shown, hasRates) : []),
  ];
}

export function asText({ name, status, readings }: DeviceStats, view: View): string[] {
  const isEmpty = readings.every((reading) => reading.status === "absent");
  const shown = readings.filter((reading) => view.showsAbsent || isEmpty || reading.status !== "absent");
  return [
    `${name}: ${status}`,
    ...(view.hasRates && readings.length > 0 ? verdictLines(readings) : []),
    ...shown.flatMap((reading) => ["", ...counterSection(reading, view)]),
  ];
}

/** The last line of a fleet's rates, so that nobody has to scroll back for the answer. */
export function fleetVerdict(devices: readonly DeviceStats[]): string {
  const groups = [
    ["Dropping", true],
    ["Not dropping", false],
    ["Cannot tell", undefined],
  ] as const;
  const sentences = groups.flatMap(([title, verdict]) => {
    const names = devices.filter(({ readings }) => verdictOn(readings) === verdict).map(({ name }) => name);
    return names.length > 0 ? `${title}: ${verdict === false ? count(names.length, "router") : names.join(", ")}.` : [];
  });
  return sentences.join(" ");
}

export function asJson({ name, status, readings }: DeviceStats, hasRates = false): object {
  const verdict = hasRates && { dropping: verdictOn(readings) ?? null };
  return { name, status, ...verdict, counters: readings.map(publishCounters) };
}
