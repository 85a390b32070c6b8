import { withoutRouterSecrets } from "../../schema/diagnostics/format-diagnostic.js";
import type { IndentedLine } from "./dialect/read-lines.js";
import { marginOf, type ScreenLine } from "./screen-lines.js";

export interface ConfigLine extends IndentedLine {
  readonly number: number;
  /** As it stands in the text, whatever a dialect makes of it. */
  readonly excerpt: string;
}

/** Secrets go here, so that no reader can quote one. */
export function toConfigLines(lines: readonly ScreenLine[]): ConfigLine[] {
  // Text pasted from a document can be indented as a whole.
  const margin = marginOf(lines);
  return lines.map(({ number, shown }) => {
    const excerpt = withoutRouterSecrets(shown.slice(margin));
    return { number, text: excerpt.trim(), indent: Math.max(0, excerpt.search(/\S/)), excerpt };
  });
}

/** Where the `end` stands that closes a running configuration, or -1. */
export function indexOfEnd(lines: readonly ConfigLine[]): number {
  return lines.findIndex(({ text, indent }) => text === "end" && indent === 0);
}
