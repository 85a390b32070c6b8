// Turns a cell into the value of its key.
import { remembering } from "../../values/collections.js";
import { quote } from "../../diagnostics/diagnostics.js";
import { readDate } from "./date-cell.js";
import { Problem } from "./findings.js";
import { type ColumnKey, keyTraits } from "./keys.js";
import { readNumber } from "./number-cell.js";
import { readPort } from "./port-cell.js";
import type { ServiceSourceSpec } from "./source-spec.js";
import { textOf } from "./spelling.js";

/** Undefined for an optional cell that is empty. */
type CellValue = string | number | undefined | Problem;

export type CellReader = (cell: string) => CellValue;

/** How databases, NetBox and people write an empty cell. */
const NO_VALUE = /^(?:NULL|null|\\N|[Nn]\/[Aa]|[-–—]+|0000-00-00(?: 00:00:00)?)$/;
const FORMULA_ERROR = /^(?:#(?:N\/A|NV|[\p{Lu}/0]+[!?]|#+)|Err:\d+)$/u;
const ROUNDED_NUMBER = /^\d(?:[.,]\d+)?E\+\d+$/i;
/** Text that needs no cleaning, and is none of the above. */
const PLAIN_TEXT = /^(?!NULL|null|[Nn]\/|0000-|\d[.,Ee])\w[ -~]*[!-~]$/;

export const isNoValue = (text: string): boolean => text === "" || NO_VALUE.test(text);

export function formulaError(text: string): Problem | undefined {
  if (!FORMULA_ERROR.test(text)) return undefined;
  const message = `The cell holds the spreadsheet's error ${quote(text)}.`;
  return new Problem("CSV_MANGLED_CELL", message, "Mend the cell in the spreadsheet, and save the file again.");
}

function readId(text: string): string | Problem {
  if (!ROUNDED_NUMBER.test(text)) return text;
  const message = `The id ${quote(text)} is a long number that a spreadsheet has rounded.`;
  const hint = "Export the file again. To edit it in a spreadsheet, import that column as text.";
  return new Problem("CSV_MANGLED_CELL", message, hint);
}

export function cellReader(key: ColumnKey, separator: string, { dateOrder }: ServiceSourceSpec): CellReader {
  const { kind, isRequired } = keyTraits[key];
  const whenEmpty = isRequired
    ? new Problem("CSV_CELL", `The row has no ${key}.`, "Fill in the cell, or leave such rows out with `where`.")
    : undefined;

  const readFilled = (text: string, cell: string): CellValue => {
    if (kind === "port") return readPort(cell);
    if (kind === "number") return readNumber(text, key, separator);
    if (kind === "date") return readDate(text, dateOrder);
    return kind === "id" ? readId(text) : text;
  };
  const read: CellReader = (cell) => {
    const text = textOf(cell);
    if (isNoValue(text)) return whenEmpty;
    return kind === "text" ? text : (formulaError(text) ?? readFilled(text, cell));
  };
  if (kind !== "id" && kind !== "text") return remembering(read);
  // These differ from row to row, so remembering them would not help.
  return (cell) => (PLAIN_TEXT.test(cell) ? cell : read(cell));
}
