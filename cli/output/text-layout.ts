import { printable } from "../../schema/diagnostics/format-diagnostic.js";

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/g;

/** In a terminal, a Chinese, Japanese or Korean character takes two columns, and an accent none. */
const widthOf = (text = ""): number => text.replace(/\p{Mn}/gu, "").replace(WIDE, "  ").length;

/** Columns two spaces apart, and indented by two. Those for which `isFigure` holds are set to the right. */
export function textTable(
  rows: readonly (readonly string[])[],
  isFigure: (column: number) => boolean = () => false,
): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0),
  );
  const padded = (cell: string, column: number): string => {
    const padding = "".padEnd((widths[column] ?? 0) - widthOf(cell));
    return isFigure(column) ? padding + cell : cell + padding;
  };
  return rows.map((row) => `  ${row.map(padded).join("  ")}`.trimEnd());
}

/** An empty line, the title and the lines. Nothing, if there are no lines. */
export function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? ["", title, ...lines] : [];
}

export const indented = (lines: readonly string[]): string[] => lines.map((line) => line && `  ${line}`);

export const assumedSection = (assumptions: readonly string[]): string[] =>
  section(
    "Assumed:",
    assumptions.map((sentence) => `  - ${sentence}`),
  );

/** `(policy.yaml:12)` */
export function placeText({ file, line }: { file: string; line?: number }): string {
  return `(${file}${line === undefined ? "" : `:${line}`})`;
}

/** Free text, such as a customer's name or a run's message, must not pass for a line of our own. */
export const oneLine = (text: string): string => printable(text.replace(/\s+/g, " ").trim());
