// An optional key whose column goes unrecognised would change every service, and nothing else would say so.
import { type Diagnostic, quote, type Severity } from "../../diagnostics/diagnostics.js";
import { limits } from "../../resources/limits.js";
import type { Layout } from "./columns.js";
import type { CsvText } from "./csv-text.js";
import { Problem } from "./findings.js";
import type { Header } from "./header.js";
import { type ColumnKey, columnKeys, keyTraits } from "./keys.js";
import { parseRows } from "./records.js";
import type { ServiceColumnsSpec } from "./source-spec.js";
import { isTypoOf, lettersAndDigits, textOf } from "./spelling.js";

const SAMPLE_ROWS = 100;

const couldBeVlan = (text: string): boolean => /^[1-9]\d*$/.test(text) && Number(text) <= limits.vlan.max;

function keyResembling(heading: string): ColumnKey | undefined {
  const words = heading
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu})|[^\p{L}\p{N}]+/gu, " ")
    .trim()
    .toLowerCase();
  return columnKeys.find((key) => {
    const { lookalike } = keyTraits[key];
    return lookalike && (lookalike.test(words) || isTypoOf(lettersAndDigits(heading), key.toLowerCase()));
  });
}

/** A heading in another language resembles no key, but its cells still look like VLANs. */
function headingOverVlans({ text }: CsvText, header: Header, { headings, read }: Layout): string | undefined {
  const rows = parseRows(text.slice(header.start), header.separator, SAMPLE_ROWS).slice(1);
  return headings.find((heading, column) => {
    if (!heading || read.has(column)) return false;
    const cells = rows.map((row) => textOf(row[column])).filter(Boolean);
    return cells.length > 0 && cells.every(couldBeVlan);
  });
}

function notRead(key: ColumnKey, heading: string, severity: Severity): Problem {
  const effect = key === "vlan" ? " Without a VLAN, a service takes its whole port." : "";
  const message = `No column is read as ${key}, but ${quote(heading)} looks like one.${effect}`;
  const hint = `To read it, add \`${key}: ${quote(heading)}\` to the source's columns. If not, add \`${key}: false\`.`;
  return new Problem("CSV_COLUMN_NOT_READ", message, hint, severity);
}

export function doubtUnreadColumns(
  csv: CsvText,
  header: Header,
  layout: Layout,
  columns: ServiceColumnsSpec = {},
): Diagnostic[] {
  const { headings, keys, read } = layout;
  const resembled = headings.map((heading, column) => (read.has(column) ? undefined : keyResembling(heading)));
  const doubt = (key: ColumnKey): Problem | undefined => {
    const byName = headings[resembled.indexOf(key)];
    if (byName) return notRead(key, byName, keyTraits[key].kind === "text" ? "warning" : "error");
    const byCells = key === "vlan" ? headingOverVlans(csv, header, layout) : undefined;
    return byCells === undefined ? undefined : notRead(key, byCells, "warning");
  };
  return columnKeys
    .filter((key) => !keys.has(key) && columns[key] === undefined)
    .flatMap((key) => doubt(key)?.at({ file: csv.file, line: header.line }) ?? []);
}
