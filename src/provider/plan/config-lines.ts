import { cleanTerminalLine } from "../../schema/text.js";

export interface ConfigLine {
  readonly number: number;
  /** Without indentation. */
  readonly text: string;
  readonly isIndented: boolean;
  readonly excerpt: string;
}

/** The index of a banner's last line. Its text may look like anything, `end` and QoS included. */
function endOfBanner(lines: readonly string[], start: number): number {
  const [, delimiter, rest = ""] =
    /^\s*banner (?:(?:motd|exec|exec_mode|incoming) +)?(\^C|[^\w\s])(.*)/.exec(lines[start] ?? "") ?? [];
  if (delimiter === undefined || rest.includes(delimiter)) return start;
  return Math.max(
    start,
    lines.findIndex((line, index) => index > start && line.includes(delimiter)),
  );
}

const indentOf = (line: string): number => line.search(/\S/);

/** The lines of a configuration that carry meaning: no blank ones, no banners, no remains of the pager. */
export function configLines(text: string): ConfigLine[] {
  const lines = text.split(text.includes("\n") ? "\n" : "\r").map(cleanTerminalLine);
  // Text pasted from a document can be indented as a whole.
  const margin = lines.reduce((least, line) => (line === "" ? least : Math.min(least, indentOf(line))), Infinity);
  const result: ConfigLine[] = [];
  for (let index = 0; index < lines.length; index = endOfBanner(lines, index) + 1) {
    const excerpt = lines[index] ?? "";
    if (excerpt !== "")
      result.push({ number: index + 1, text: excerpt.trim(), isIndented: indentOf(excerpt) > margin, excerpt });
  }
  return result;
}

/** Where the `end` stands that closes a running configuration, or -1. */
export function indexOfEnd(lines: readonly ConfigLine[]): number {
  return lines.findIndex(({ text, isIndented }) => text === "end" && !isIndented);
}
