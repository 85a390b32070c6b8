import type { Position } from "../../diagnostics/diagnostics.js";
import type { CsvText } from "./csv-text.js";
import { QUOTED_CELL } from "./records.js";

/** An excerpt is cut at about this length when it is shown. */
const SHOWN_LENGTH = 160;

/** Finds a cell, or without `column` the row, from the offset and the line at which its row starts. */
export type CellFinder = (start: number, line: number, column?: number) => Position;

/** An export may hold addresses and passwords, so the excerpt has dots in place of the columns that are not `read`. */
export function cellFinder({ file, text }: CsvText, separator: string, read: ReadonlySet<number>): CellFinder {
  const cellSyntax = new RegExp(String.raw`(?:[ \xa0]*${QUOTED_CELL})?[^\n${separator}]*`, "y");
  const lastRead = Math.max(...read);

  return (start, firstLine, column) => {
    let row = "";
    let offset = 0;
    for (let index = 0; index <= lastRead; index++) {
      cellSyntax.lastIndex = start + row.length;
      const cell = cellSyntax.exec(text)?.[0] ?? "";
      if (index === column) offset = row.length;
      row += read.has(index) ? cell : cell.replace(/[^\n]+/g, (line) => "·".repeat(line.length));
      if (text[start + row.length] !== separator) break;
      row += index === lastRead ? `${separator}…` : separator;
    }

    const linesBefore = row.slice(0, offset).split("\n");
    const indent = linesBefore.at(-1)?.length ?? 0;
    const excerpt = row.split("\n")[linesBefore.length - 1] ?? "";
    return {
      file,
      line: firstLine + linesBefore.length - 1,
      column: indent + 1,
      // So far to the right, the dots would push the cell out of view.
      excerpt: indent < SHOWN_LENGTH ? excerpt : excerpt.replace(/·+/g, "…"),
    };
  };
}
