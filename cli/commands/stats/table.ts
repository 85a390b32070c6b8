import { type Measure, namesOf, rateOf, type Reading, type Sample } from "../../../provider/stats/index.js";
import { roundedRate } from "../../../schema/values/readable-rate.js";
import { oneLine, textTable } from "../../output/text-layout.js";

export const wordsOf = (name: string): string[] => name.split(/(?=[A-Z])|-/).map((word) => word.toLowerCase());

interface Column {
  /** It takes two lines, to keep a dozen columns of numbers narrow. */
  readonly heading: readonly string[];
  readonly cell: (row: Sample) => string;
}

export const isInBytes = (measure: string): boolean => /bytes$/i.test(measure);

export function rateText(rate: number, measure: string): string {
  return isInBytes(measure) ? roundedRate(rate) : `${Number(rate.toPrecision(3)).toLocaleString("en-US")} packets/s`;
}

/** Of a stream that is counted both ways, the rate in bits is enough. */
export function ratedMeasures(names: readonly string[]): string[] {
  return names.filter(
    (name) => isInBytes(name) || !names.includes(name.replace(/Packets$/, "Bytes")) || !name.endsWith("Packets"),
  );
}

function headingOf(name: string): string[] {
  const words = wordsOf(name);
  return [words.slice(0, -1).join(" "), ...words.slice(-1)];
}

const totalColumn = (name: string): Column => ({
  heading: headingOf(name),
  cell: ({ values }) => values[name]?.toLocaleString("en-US") ?? "-",
});

const rateColumn = (name: string): Column => ({
  heading: ["", headingOf(name)[0] || name.replace("bytes", "bits")],
  cell(row) {
    const rate = rateOf(row, name);
    return rate === undefined ? (name in row.values ? "?" : "-") : rateText(rate, name);
  },
});

function figureColumns(measures: readonly Measure[], rows: readonly Sample[], hasRates: boolean): Column[] {
  const counted = measures.filter(({ name }) => rows.some(({ values }) => name in values));
  const rated = ratedMeasures(counted.map(({ name }) => name));
  return counted.flatMap(({ name, isGauge }) => {
    if (isGauge || !hasRates) return totalColumn(name);
    return rated.includes(name) ? rateColumn(name) : [];
  });
}

function textsOf({ labels, details, service }: Sample): Record<string, string> {
  return { ...labels, ...details, ...namesOf(service) };
}

export function counterTable({ kind }: Reading, rows: readonly Sample[], hasRates: boolean): string[] {
  const texts = [...new Set(rows.flatMap((row) => Object.keys(textsOf(row))))].map((name): Column => ({
    heading: headingOf(name),
    cell: (row) => oneLine(textsOf(row)[name] ?? "-"),
  }));
  const columns = [...texts, ...figureColumns(kind.measures, rows, hasRates)];
  const head = [0, 1].map((line) => columns.map(({ heading }) => heading[line] ?? ""));
  const body = rows.map((row) => columns.map(({ cell }) => cell(row)));
  return textTable([...head, ...body], (column) => column >= texts.length).filter(Boolean);
}

/** Whether the row has nothing to tell. One that was cleared between two reads has. */
export function isIdle({ kind }: Reading, { values, movement }: Sample, hasRates: boolean): boolean {
  const figure = ({ name, isGauge }: Measure): bigint | undefined =>
    hasRates && !isGauge ? movement?.increase?.[name] : values[name];
  return kind.measures.every((measure) => !(measure.name in values) || figure(measure) === 0n);
}
