import { dirname, isAbsolute, join } from "node:path";
import Papa from "papaparse";
import type { Diagnostic, FieldPath, Position } from "../../diagnostics/diagnostics.js";
import { readText } from "../text.js";
import type { ServiceSourceSpec } from "./source-spec.js";

/** A service as it was written, in YAML or in a row. */
export interface WrittenService {
  readonly id: string;
  /** A `ServiceEntrySpec` that has not been checked. */
  readonly entry: unknown;
  /** Of a key of the entry, or without one of the whole. */
  readonly locate: (path: FieldPath) => Position;
}

export interface ServiceRows {
  readonly services: readonly WrittenService[];
  /** The ids of the rows that the filter leaves out. */
  readonly filteredOut: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

const NUMBER_KEYS = ["vlan", "innerVlan", "isid"];
const TEXT_KEYS = ["device", "port", "tariff", "customer", "group", "description", "temporaryTariff", "temporaryUntil"];

const plain = (heading: string): string => heading.toLowerCase().replace(/[\s_-]/g, "");

/** `locate` points into `source`, in the policy file that has it. */
export function readServiceSource(source: ServiceSourceSpec, locate: (path: FieldPath) => Position): ServiceRows {
  const file = isAbsolute(source.csv) ? source.csv : join(dirname(locate([]).file), source.csv);
  const [header = [], ...rows] = Papa.parse<string[]>(readText(file)).data;
  const columnOf = (key: string): number => header.map(plain).indexOf(plain(source.columns?.[key] ?? key));
  const idColumn = columnOf("id");
  const columns = [...TEXT_KEYS, ...NUMBER_KEYS].map((key) => ({ key, column: columnOf(key) }));
  const services = rows.flatMap((cells, index) => {
    const entry: Record<string, unknown> = {};
    for (const { key, column } of columns) {
      const cell = cells[column]?.trim();
      if (cell) entry[key] = NUMBER_KEYS.includes(key) ? Number(cell) : cell;
    }
    const id = cells[idColumn];
    return id ? { id, entry, locate: () => ({ file, line: index + 2 }) } : [];
  });
  return { services, filteredOut: [], diagnostics: [] };
}
