import { type Diagnostic, isError } from "../../schema/diagnostics/diagnostics.js";
import { formatDiagnostic, printable } from "../../schema/diagnostics/format-diagnostic.js";
import { describeRepeats, groupDiagnostics } from "./repeats.js";

// Users' text is always inside code, where it can be no markup, mention, link or quick action.

/** GitHub takes 65,536 characters in a comment. */
const LONGEST_COMMENT = 60_000;
const LONGEST_BLOCK = 12_000;
/** A reviewer cannot pass --verbose, so a few repeats are listed in full. */
const MOST_REPEATS = 4;

export function code(text: string): string {
  return `<code>${text.slice(0, 200).replace(/[^A-Za-z0-9 ./-]/gu, (character) => `&#${String(character.codePointAt(0))};`)}</code>`;
}

/** The lines that fit, and how many do not. */
function fit(lines: readonly string[], room: number): [kept: string[], left: number] {
  let used = 0;
  const firstLeft = lines.findIndex((line) => (used += line.length + 2) > room);
  const kept = firstLeft === -1 ? [...lines] : lines.slice(0, firstLeft);
  return [kept, lines.length - kept.length];
}

export function fenced(lines: readonly string[]): string {
  const [kept, left] = fit(lines, LONGEST_BLOCK);
  const body = printable(
    [...kept, ...(left > 0 ? [`! ${left} more are left out. The text format has them all.`] : [])].join("\n"),
  );
  const fence = "`".repeat(Math.max(2, ...(body.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}text\n${body}\n${fence}`;
}

export function folded(title: string, lines: readonly string[]): string {
  return `<details><summary>${title}</summary>\n\n${fenced(lines)}\n\n</details>`;
}

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  const [kept, left] = fit(lines, LONGEST_BLOCK);
  return [...kept, ...(left > 0 ? ["", `${left} more rows are left out.`] : [])].join("\n");
}

const inFull = (diagnostics: readonly Diagnostic[]): string[] => diagnostics.map((each) => formatDiagnostic(each));

/** What a tariff repeats for each of its customers must not crowd another warning out of the comment. */
function withRepeatsCounted(diagnostics: readonly Diagnostic[]): string[] {
  return groupDiagnostics(diagnostics).flatMap(({ first, repeats }) =>
    repeats.length > MOST_REPEATS ? [formatDiagnostic(first), describeRepeats(repeats)] : inFull([first, ...repeats]),
  );
}

function diagnosticBlocks(diagnostics: readonly Diagnostic[], isVerbose: boolean): string[] {
  const linesOf = (severity: string): string[] =>
    (isVerbose ? inFull : withRepeatsCounted)(diagnostics.filter((found) => found.severity === severity));
  const [errors, warnings, notes] = [linesOf("error"), linesOf("warning"), linesOf("info")];
  return [
    ...(errors.length > 0 ? [`**Errors**\n\n${fenced(errors)}`] : []),
    ...(warnings.length > 0 ? [`**Warnings**\n\n${fenced(warnings)}`] : []),
    ...(notes.length > 0 ? [folded("Notes", notes)] : []),
  ];
}

/** The overview comes first, and the details last, so that they are what a long comment loses. */
export function markdownDocument(
  command: string,
  diagnostics: readonly Diagnostic[],
  [overview = "", ...details]: readonly string[],
  isVerbose: boolean,
): string {
  const title = `## netiron ${command}${diagnostics.some(isError) ? ": failed" : ""}`;
  const [kept, left] = fit(
    [title, overview, ...diagnosticBlocks(diagnostics, isVerbose), ...details].filter(Boolean),
    LONGEST_COMMENT,
  );
  const note =
    left > 0 ? [`The details of ${left} more routers do not fit in a comment. Choose some with \`--device\`.`] : [];
  return `${[...kept, ...note].join("\n\n")}\n`;
}
