// Finds the header below any title, and with it the separator.
import { NetironError } from "../../diagnostics/diagnostics.js";
import { checkLimit, inputLimits } from "../../validation/input-limits.js";
import { columnsOf } from "./columns.js";
import type { CsvText } from "./csv-text.js";
import { columnKeys, requiredKeys } from "./keys.js";
import { isPort } from "./port-cell.js";
import { parseRows, type RowStart } from "./records.js";
import type { ServiceSourceSpec } from "./source-spec.js";
import { isBlank, textOf } from "./spelling.js";

const SEPARATORS = [",", ";", "\t", "|"];
const SEARCHED_LINES = 100;
/** Excel's way to name the separator. It does not show that line as a row. */
const SEPARATOR_LINE = /^"?sep=([^\n"\w\\\]^])"?[,;\t ]*\n/i;

export interface Header extends RowStart {
  readonly separator: string;
  readonly headings: readonly string[];
}

type Candidate = Omit<Header, "number">;

/** Each line is tried by itself, so that a stray quote in a title cannot swallow the header. */
function* candidates({ file, text }: CsvText, separators: readonly string[]): Generator<Candidate> {
  for (let line = 1, start = 0; line <= SEARCHED_LINES && start < text.length; line++) {
    const sample = text.slice(start, start + inputLimits.csvLineLength.most);
    for (const separator of separators) {
      const [cells = []] = parseRows(sample, separator, 1);
      checkLimit(inputLimits.csvColumns, cells.filter(Boolean).length, () => ({ file, line }));
      yield { separator, start, line, headings: cells.map((cell) => textOf(cell)) };
    }
    start = text.indexOf("\n", start) + 1;
  }
}

const isValue = (cell: string): boolean => /^\d+(?:$|[-.,:])|\d\/\d/.test(cell) || isPort(cell);

/** The first row with every required heading. Failing that, the one that comes closest, for the errors to speak of. */
function likeliest(rows: Iterable<Candidate>, { columns }: ServiceSourceSpec): Candidate | undefined {
  let best: { row: Candidate; score: number } | undefined;
  let isInData = false;
  for (const row of rows) {
    const filled = row.headings.filter((heading) => !isBlank(heading));
    if (filled.length < 2) continue;
    const keys = columnKeys.filter((key) => columnsOf(key, filled, columns).length > 0);
    if (requiredKeys.every((key) => keys.includes(key))) return row;
    // The errors list the headings, so a row of data must never pass for them.
    isInData ||= filled.length >= requiredKeys.length && filled.some(isValue);
    if (keys.length < 2 && (isInData || filled.some(isValue))) continue;
    const score = keys.length * 1000 + filled.length;
    if (score > (best?.score ?? 0)) best = { row, score };
  }
  return best?.row;
}

export function findHeader(csv: CsvText, source: ServiceSourceSpec): Header {
  const { file, text } = csv;
  const declared = SEPARATOR_LINE.exec(text)?.[1];
  const chosen = source.separator === "tab" ? "\t" : source.separator;
  // A `sep=` line can outlive its separator when the file is saved again, so the others are still tried.
  const separators = chosen ? [chosen] : [...new Set([declared ?? ",", ...SEPARATORS])];
  const header = likeliest(candidates(csv, separators), source);
  if (!header) {
    const message = `There is no header in the first ${SEARCHED_LINES} lines.`;
    const between = chosen ? "the source's `separator`" : "commas, semicolons, tabs or bars";
    const hint = `Start the table with its headings, with ${between} between them. It needs ${requiredKeys.join(", ")}.`;
    throw new NetironError("CSV_HEADER", message, hint, { file });
  }

  const above = parseRows(text.slice(0, header.start), header.separator).slice(0, -1);
  const [portColumn = -1] = columnsOf("port", header.headings, source.columns);
  const isService = (cells: string[]): boolean =>
    isPort(cells[portColumn]) && cells.filter((cell) => !isBlank(cell)).length >= requiredKeys.length;
  if (above.some(isService)) {
    const hint = "Move the header above all services. It may have been sorted with them.";
    throw new NetironError("CSV_HEADER", "There are services above the header.", hint, { file, line: header.line });
  }
  return { ...header, number: above.length + (declared ? 0 : 1) };
}
