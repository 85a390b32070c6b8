import type { Row } from "../../../provider/stats/model.js";
import type { Reading } from "../../../provider/stats/read.js";
import { count } from "../../output/output.js";

export interface DeviceStats {
  readonly name: string;
  /** `incomplete`: some kind failed. `refused`: it lacks a port that was asked for. */
  readonly status: "read" | "incomplete" | "refused" | "unreachable";
  readonly readings: readonly Reading[];
}

export interface View {
  readonly showsZeros: boolean;
  /** Kinds that have nothing to count are worth a line only to someone who asked for them. */
  readonly showsAbsent: boolean;
}

export const wordsOf = (name: string): string[] => name.split(/(?=[A-Z])|-/).map((word) => word.toLowerCase());

const withCommas = (value: bigint): string => value.toLocaleString("en-US");

/** A heading takes two lines, to keep a dozen columns of numbers narrow. */
function headingOf(name: string): string[] {
  const words = wordsOf(name);
  return [words.slice(0, -1).join(" "), ...words.slice(-1)];
}

function table({ kind }: Reading, rows: readonly Row[]): string[] {
  const texts = rows.map(({ labels, details }) => ({ ...labels, ...details }));
  const textColumns = [...new Set(texts.flatMap((each) => Object.keys(each)))].map((name) => ({
    cells: [...headingOf(name), ...texts.map((each) => each[name] ?? "-")],
    isNumber: false,
  }));
  const numberColumns = kind.measures
    .filter(({ name }) => rows.some(({ values }) => name in values))
    .map(({ name }) => ({
      cells: [
        ...headingOf(name),
        ...rows.map(({ values }) => (values[name] === undefined ? "-" : withCommas(values[name]))),
      ],
      isNumber: true,
    }));
  const columns = [...textColumns, ...numberColumns].map(({ cells, isNumber }) => {
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    return cells.map((cell) => (isNumber ? cell.padStart(width) : cell.padEnd(width)));
  });
  const lines = (columns[0] ?? []).map((_, line) => `  ${columns.map((cells) => cells[line]).join("  ")}`.trimEnd());
  return lines.filter(Boolean);
}

function section(reading: Reading, { showsZeros }: View): string[] {
  const { kind, status, reason = "", rows, isCleared } = reading;
  const title = `${kind.title} (${kind.name})`;
  if (status === "failed") return [`${title}: not read.`];
  if (status !== "read") return [`${title}: ${status === "off" ? "switched off" : "none"}. ${reason}`];

  const shown = showsZeros ? rows : rows.filter(({ values }) => Object.values(values).some((value) => value > 0n));
  const notes = [
    ...(shown.length < rows.length ? [`${count(rows.length - shown.length, "row")} of zeros left out`] : []),
    ...(kind.layout.evidence === "documented" ? [] : [`layout ${kind.layout.evidence}`]),
    ...(isCleared === undefined ? [] : [isCleared ? "now cleared" : "not cleared"]),
  ];
  return [
    notes.length > 0 ? `${title}: ${notes.join("; ")}` : title,
    ...(shown.length > 0 ? table(reading, shown) : []),
  ];
}

export function asText({ name, status, readings }: DeviceStats, view: View): string[] {
  const shown = readings.filter((reading) => view.showsAbsent || reading.status !== "absent");
  return [`${name}: ${status}`, ...shown.flatMap((reading) => ["", ...section(reading, view)])];
}

/** Values are decimal strings, since most readers of JSON round a number above 2^53. */
export function asJson({ name, status, readings }: DeviceStats): object {
  const counters = readings.map((reading) => ({
    kind: reading.kind.name,
    status: reading.status,
    reason: reading.reason,
    layout: reading.kind.layout,
    cleared: reading.isCleared ?? false,
    rows: reading.rows.map(({ labels, details, values }) => ({
      ...labels,
      ...details,
      ...Object.fromEntries(Object.entries(values).map(([measure, value]) => [measure, String(value)])),
    })),
  }));
  return { name, status, counters };
}
