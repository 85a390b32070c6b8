import type { DeviceStats, Reading, Row } from "../../../provider/stats/index.js";
import { count, textTable } from "../../output/text-layout.js";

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
  const textNames = [...new Set(texts.flatMap((each) => Object.keys(each)))];
  const numberNames = kind.measures.map(({ name }) => name).filter((name) => rows.some(({ values }) => name in values));
  const headings = [...textNames, ...numberNames].map(headingOf);
  const body = rows.map(({ values }, index) => [
    ...textNames.map((name) => texts[index]?.[name] ?? "-"),
    ...numberNames.map((name) => (values[name] === undefined ? "-" : withCommas(values[name]))),
  ]);
  const head = [0, 1].map((line) => headings.map((heading) => heading[line] ?? ""));
  return textTable([...head, ...body], (column) => column >= textNames.length).filter(Boolean);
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
