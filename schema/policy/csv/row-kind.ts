// Tells services from the other rows of a table.
import type { Layout } from "./columns.js";
import { requiredKeys } from "./keys.js";
import { isBlank, lettersAndDigits, tidy } from "./spelling.js";

/** A `note` is surely no service. An `unclear` row has some text, but nothing that a service needs. */
export type RowKind = "service" | "note" | "unclear";

const NOTE_FORMS = [
  /^(?:grand |sub-? ?)?(?:totals?|totale|totaal|sum|summe|gesamt|count)(?: (?:rows|records|services))?\P{L}*$/iu,
  /^\(?[\d,.]+ (?:rows?|records?|services?)\b/i,
  /^(?:(?:generated|exported|printed|created)(?: on| at| by|:| \d)|end of |page \d)/i,
  /^(?:# |sep=|```)/,
];

const isNumber = (cell: string): boolean => /^[\d.,' ]+$/.test(tidy(cell));

const looksLikeId = (text: string): boolean => /\d/.test(text) && !text.includes(" ");

/** For a row without a valid port. */
export function kindOfRow(cells: readonly string[], { headings, keys }: Layout): RowKind {
  const first = cells.findIndex((cell) => !isBlank(cell));
  const label = cells[first];
  if (label === undefined) return "note";

  const required = requiredKeys.map((key) => keys.get(key) ?? -1);
  const isHeading = (column: number): boolean =>
    lettersAndDigits(cells[column] ?? "") === lettersAndDigits(headings[column] ?? "");
  if (required.every(isHeading)) return "note";

  // A totals row may have a sum or a count in any column.
  const filled = required.filter((column) => column !== first && !isBlank(cells[column]));
  const hasOnlySums = filled.every((column) => isNumber(cells[column] ?? ""));
  const isKnown = NOTE_FORMS.some((form) => form.test(tidy(label)));
  if (isKnown && (hasOnlySums || cells.length < required.length)) return "note";
  if (filled.length > 0) return "service";
  if (first === keys.get("id")) return looksLikeId(tidy(label)) ? "service" : "unclear";
  return cells.every((cell) => isBlank(cell) || isNumber(cell)) ? "note" : "unclear";
}
