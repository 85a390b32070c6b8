import { withoutRouterSecrets } from "../../schema/diagnostics/format-diagnostic.js";
import type { IndentedLine } from "./dialect/read-lines.js";
import { marginOf, type ScreenLine } from "./screen-lines.js";

export interface ConfigLine extends IndentedLine {
  readonly number: number;
  /** The line as it is in the text, before a dialect respells it. */
  readonly excerpt: string;
}

/** Hides secrets before any reader sees the lines, so that no message can quote one. */
export function toConfigLines(lines: readonly ScreenLine[]): ConfigLine[] {
  // Text pasted from a document can be indented as a whole.
  const margin = marginOf(lines);
  return lines.map(({ number, shown }) => {
    const excerpt = withoutRouterSecrets(shown.slice(margin));
    const text = excerpt.trim();
    return { number, text, indent: excerpt.indexOf(text.charAt(0)), excerpt };
  });
}

/** The index of the `end` line that closes a running configuration, or -1. */
export function indexOfEnd(lines: readonly ConfigLine[]): number {
  return lines.findIndex(({ text, indent }) => text === "end" && indent === 0);
}
