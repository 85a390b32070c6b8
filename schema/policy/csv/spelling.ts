// How the text of a cell is cleaned and compared.
import { distance } from "fastest-levenshtein";
import { quote } from "../../diagnostics/diagnostics.js";

const MOST_LISTED = 30;

/** One line without padding and invisible marks. The two joiners stay, since some scripts and emoji need them. */
export function tidy(cell: string): string {
  if (!/[^ -~]/.test(cell)) return cell.trim();
  return cell
    .replace(/\0|[^\P{Cf}\u200c\u200d]/gu, "")
    .replace(/[\t\n]+|\p{Zs}/gu, " ")
    .normalize()
    .trim();
}

/** Exports write `="1/1"` and `'1/1` so that a spreadsheet keeps the text. The apostrophe of `'t Hoekje` is no guard. */
export function withoutTextGuard(text: string): string {
  if (text.startsWith("=")) return /^="(.*)"$/.exec(text)?.[1]?.replaceAll('""', '"').trim() ?? text;
  return text.startsWith("'") ? text.replace(/^'(?=[\d=+@-])/, "") : text;
}

export const textOf = (cell = ""): string => withoutTextGuard(tidy(cell));

/** Equal for texts that differ only in case, spaces and the width of their letters. */
export const fold = (cell: string): string => textOf(cell).normalize("NFKC").toLowerCase().replaceAll(" ", "");

export const lettersAndDigits = (cell: string): string => fold(cell).replace(/[^\p{L}\p{N}]/gu, "");

/** Whether a cell has nothing but spaces and punctuation, as a ruled line has. */
export const isBlank = (cell = ""): boolean => !/[\p{L}\p{N}]/u.test(cell);

/** Stricter than a suggestion, since it raises a doubt about input that may be right. */
export function isTypoOf(typed: string, meant: string): boolean {
  const sorted = (word: string): string => word.split("").sort().join("");
  const edits = distance(typed, meant);
  return edits <= meant.length / 5 || (edits === 2 && sorted(typed) === sorted(meant));
}

export function listed(texts: readonly string[]): string {
  const shown = texts.slice(0, MOST_LISTED).map(quote).join(", ");
  return texts.length > MOST_LISTED ? `${shown} and ${texts.length - MOST_LISTED} more` : shown;
}
