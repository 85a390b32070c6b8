// Finds rows that were cut short, or whose cells are not where the header says.
import { quote } from "../../diagnostics/diagnostics.js";
import { Problem } from "./findings.js";
import { type ColumnKey, keyTraits, requiredKeys } from "./keys.js";
import { isPort } from "./port-cell.js";
import type { Row } from "./records.js";
import { tidy } from "./spelling.js";

const EXPORT_AGAIN = "Export or copy the file again. If it is whole, end its last line with a line break.";
const QUOTING = 'Put quotes around the whole cell, and double each quote inside it: "The ""Best"" Ltd".';

export const cutWithinRow = new Problem("CSV_CUT", "The file ends in the middle of a row.", EXPORT_AGAIN);

/** Two stray quotes make one valid cell of all the rows between them. */
function holdsRows(cell: string, separator: string, portColumn: number): boolean {
  const [, ...lines] = cell.split("\n");
  return lines.some((line) => {
    const cells = line.split(separator);
    return cells.length >= requiredKeys.length && isPort(cells[portColumn]);
  });
}

/** After such a row, nothing says where the next one starts. */
export function quoteProblem(row: Row, separator: string, portColumn: number): Problem | undefined {
  if (row.badQuote === "unclosed") {
    const hint = "Export or copy the file again. If it is whole, close the quote.";
    return new Problem("CSV_CUT", "The file ends inside a quote that opens in this row.", hint);
  }
  if (row.badQuote)
    return new Problem("CSV_ROW", "A quoted cell of this row goes on after its closing quote.", QUOTING);
  if (!row.isMultiline || !row.cells.some((cell) => holdsRows(cell, separator, portColumn))) return undefined;
  return new Problem("CSV_ROW", "A quote opens in this row, and takes in the service below it.", QUOTING);
}

/** A column whose cell changes a service in silence when it is not what `accepts` wants. */
export interface Landmark {
  readonly column: number;
  readonly accepts: (cell: string) => boolean;
}

/** Empty cells at a row's end may be missing or spare, unless a landmark has moved by just that many columns. */
export function widthProblem({ cells }: Row, width: number, landmarks: readonly Landmark[]): Problem | undefined {
  const shift = cells.length - width;
  if (shift === 0) return undefined;
  const isMoved = ({ column, accepts }: Landmark): boolean =>
    !accepts(cells[column] ?? "") && tidy(cells[column + shift] ?? "") !== "" && accepts(cells[column + shift] ?? "");
  if (!cells.slice(width).some((cell) => tidy(cell) !== "") && !landmarks.some(isMoved)) return undefined;
  const hint =
    shift > 0 ? "Put quotes around a cell that holds the separator." : "Give the row a cell for each heading.";
  return new Problem("CSV_ROW", `The row has ${cells.length} cells, and the header has ${width}.`, hint);
}

/**
 * For the last cell of a file that has no final line end. Many whole files have none, so this is only a warning, and
 * only where a cut could leave a valid value that changes a router. `above` has the column's other values.
 */
export function doubtLastCell(key: ColumnKey, cell: string, above: () => readonly unknown[]): Problem | undefined {
  const { kind } = keyTraits[key];
  const text = tidy(cell);
  const startsAnother = (): boolean =>
    above().some((other) => typeof other === "string" && other !== text && other.startsWith(text));
  const couldBeCut = {
    id: false,
    text: false,
    port: true,
    number: true,
    date: text !== "",
    name: kind === "name" && (text !== "" || key === "group") && startsAnother(),
  }[kind];
  if (!couldBeCut) return undefined;
  const message = `The file has no final line end, so its last ${key}, ${quote(text)}, may have been cut short.`;
  return new Problem("CSV_CUT", message, EXPORT_AGAIN, "warning");
}
