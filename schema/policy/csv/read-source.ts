import { dirname, isAbsolute, join } from "node:path";
import {
  type Diagnostic,
  type FieldPath,
  isError,
  NetironError,
  type Position,
} from "../../diagnostics/diagnostics.js";
import { layOut } from "./columns.js";
import { readCsvText } from "./csv-text.js";
import { Problem } from "./findings.js";
import { findHeader } from "./header.js";
import { forEachRow } from "./records.js";
import { ServiceTable } from "./service-table.js";
import type { ServiceSourceSpec } from "./source-spec.js";
import { isBlank } from "./spelling.js";
import { doubtUnreadColumns } from "./unread-columns.js";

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
  /** The ids of the rows that the filter leaves out for a value that they have. */
  readonly filteredOut: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

type Locate = (path: FieldPath) => Position;

const ALLOW_EMPTY = "If it is meant to have no services, give the source `allowEmpty: true`.";

const withoutServices = (diagnostics: readonly Diagnostic[]): ServiceRows => ({
  services: [],
  filteredOut: [],
  diagnostics,
});

const empty = (message: string): Problem => new Problem("CSV_EMPTY", message, `Export it again. ${ALLOW_EMPTY}`);

function whyEmpty({ isFiltered, filters }: ServiceTable, file: string, locate: Locate): Diagnostic {
  if (!isFiltered) return empty("The file has a header, but no services.").at({ file });
  const message = [`No row of ${file} passes the filter.`, ...filters.map(({ summary }) => summary)].join(" ");
  return new Problem("CSV_EMPTY", message, `Correct the filter. ${ALLOW_EMPTY}`).at(locate(["where"]));
}

function readServices(file: string, source: ServiceSourceSpec, locate: Locate): ServiceRows {
  const csv = readCsvText(file, source.encoding, () => locate(["encoding"]));
  if (isBlank(csv.text)) return withoutServices(source.allowEmpty ? [] : [empty("The file is empty.").at({ file })]);

  const header = findHeader(csv, source);
  const { layout, diagnostics: ofHeader } = layOut(header.headings, source, { file, line: header.line }, locate);
  const doubts = ofHeader.length > 0 ? [] : doubtUnreadColumns(csv, header, layout, source.columns);
  const diagnostics = [...csv.warnings, ...ofHeader, ...doubts];
  if (diagnostics.some(isError)) return withoutServices(diagnostics);

  const table = new ServiceTable(csv, header.separator, layout, source);
  forEachRow(csv.text, header.separator, header, (row) => {
    if (row.start > header.start) table.add(row);
  });
  const { services, filteredOut, findings } = table;
  diagnostics.push(...findings.diagnostics);
  if (services.length === 0 && !source.allowEmpty && !diagnostics.some(isError))
    diagnostics.push(whyEmpty(table, file, locate));
  return { services, filteredOut, diagnostics };
}

/** `locate` points into `source`, in the policy file that has it. A row with an error is not among the services. */
export function readServiceSource(source: ServiceSourceSpec, locate: Locate): ServiceRows {
  const file = isAbsolute(source.csv) ? source.csv : join(dirname(locate([]).file), source.csv);
  try {
    return readServices(file, source, locate);
  } catch (error) {
    if (error instanceof NetironError) return withoutServices([error.diagnostic]);
    throw error;
  }
}
