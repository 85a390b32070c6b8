// Splits text into rows and cells. Only this file knows the parser.
import Papa from "papaparse";

export interface Row {
  readonly cells: readonly string[];
  /** Where it starts in the text, and where the next one does. */
  readonly start: number;
  readonly end: number;
  readonly line: number;
  /** As a spreadsheet counts. */
  readonly number: number;
  /** Whether a quoted cell has a line break. */
  readonly isMultiline: boolean;
  readonly badQuote: "unclosed" | "stray" | undefined;
}

export type RowStart = Pick<Row, "start" | "line" | "number">;

/** The source of a pattern for a quoted cell. */
export const QUOTED_CELL = '"[^"]*(?:""[^"]*)*"';

// The fast mode would split the whole text before the first row.
const dialect = (delimiter: string) => ({ delimiter, newline: "\n", fastMode: false }) as const;

/** The parser sees a quote only at a cell's very start. Padding before one is moved inside, which keeps every offset. */
function withQuotesFirst(text: string, separator: string): string {
  if (!text.includes('"') || !/[ \xa0]"/.test(text)) return text;
  const padded = new RegExp(String.raw`(?<=^|[\n${separator}])([ \xa0]*)(${QUOTED_CELL})`, "g");
  return text.replace(padded, (cell, padding: string, quoted: string) =>
    padding ? `"${padding}${quoted.slice(1)}` : cell,
  );
}

export function parseRows(text: string, separator: string, most = 0): string[][] {
  return Papa.parse<string[]>(withQuotesFirst(text, separator), { ...dialect(separator), preview: most }).data;
}

/** Visits the rows one at a time, so that the cells which nobody reads are not kept. `text` ends in a line feed. */
export function forEachRow(text: string, separator: string, first: RowStart, visit: (row: Row) => void): void {
  let { start, line, number } = first;
  // The parser drops a byte-order mark, which would shift its offsets.
  const base = text[start] === "\ufeff" ? start + 1 : start;
  Papa.parse<string[]>(withQuotesFirst(text.slice(base), separator), {
    ...dialect(separator),
    step({ data: cells, errors, meta }) {
      const end = base + meta.cursor;
      if (end === start) return;
      let lines = 1;
      for (let at = text.indexOf("\n", start); at < end - 1; at = text.indexOf("\n", at + 1)) lines++;
      const error = errors[0];
      const badQuote = error && (error.code === "MissingQuotes" ? "unclosed" : "stray");
      visit({ cells, start, end, line, number, isMultiline: lines > 1, badQuote });
      start = end;
      line += lines;
      number++;
    },
  });
}
