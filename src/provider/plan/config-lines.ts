import { withoutRouterSecrets } from "../../schema/format-diagnostic.js";
import { marginOf, type ScreenLine } from "./screen-lines.js";

export interface ConfigLine {
  readonly number: number;
  /** Without indentation. */
  readonly text: string;
  readonly isIndented: boolean;
  readonly excerpt: string;
}

/** Secrets go here, so that no reader can quote one. */
export function toConfigLines(lines: readonly ScreenLine[]): ConfigLine[] {
  // Text pasted from a document can be indented as a whole.
  const margin = marginOf(lines);
  return lines.map(({ number, shown }) => {
    const excerpt = withoutRouterSecrets(shown.slice(margin));
    return { number, text: excerpt.trim(), isIndented: /^\s/.test(excerpt), excerpt };
  });
}

/** Where the `end` stands that closes a running configuration, or -1. */
export function indexOfEnd(lines: readonly ConfigLine[]): number {
  return lines.findIndex(({ text, isIndented }) => text === "end" && !isIndented);
}
