export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Columns two spaces apart, and indented by two. Those for which `isFigure` holds are set to the right. */
export function textTable(
  rows: readonly (readonly string[])[],
  isFigure: (column: number) => boolean = () => false,
): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  const padded = (cell: string, column: number): string =>
    isFigure(column) ? cell.padStart(widths[column] ?? 0) : cell.padEnd(widths[column] ?? 0);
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

/** Free text, such as a customer's name, must not begin a line of its own or turn the rest of its line around. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, " ");
