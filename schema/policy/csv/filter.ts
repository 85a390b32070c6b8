import { quote } from "../../diagnostics/diagnostics.js";
import { remembering } from "../../values/collections.js";
import { formulaError, isNoValue } from "./cells.js";
import { Problem } from "./findings.js";
import { fold, isTypoOf, lettersAndDigits, listed, textOf } from "./spelling.js";

const comparable = (cell: string): string => (isNoValue(textOf(cell)) ? "" : fold(cell));

/** One heading of a source's `where`. */
export class ColumnFilter {
  private readonly wanted: readonly string[];
  private readonly seen = new Set<string>();

  constructor(
    readonly column: number,
    private readonly heading: string,
    private readonly values: readonly string[],
  ) {
    this.wanted = values.map(comparable);
  }

  readonly accepts = remembering((cell: string) => {
    this.seen.add(textOf(cell));
    return this.wanted.includes(comparable(cell));
  });

  /** A row that is left out is ceased, so a value that is refused by accident must not pass in silence. */
  readonly doubt = remembering((cell: string): Problem | undefined => {
    const typed = lettersAndDigits(cell);
    // Values that differ in a number or in their last letter, such as `zone A`, are a series.
    const isSeries = (meant: string): boolean => /\d/.test(typed) || typed.slice(0, -1) === meant.slice(0, -1);
    const meant = this.values.find((value) => {
      const word = lettersAndDigits(value);
      return word.length > 3 && (word === typed || (!isSeries(word) && isTypoOf(typed, word)));
    });
    if (meant === undefined) return formulaError(textOf(cell));
    const message = `The row is left out, since its ${this.heading} is ${quote(textOf(cell))} and not ${quote(meant)}.`;
    return new Problem("CSV_ROW_SKIPPED", message, "If that is a typing mistake, correct it.", "warning");
  });

  /** Whether the cell is only the start of a wanted value, and no row above has the same. */
  isCutShort(cell: string): boolean {
    if (this.seen.has(textOf(cell)) || this.accepts(cell)) return false;
    return this.wanted.some((value) => value.startsWith(fold(cell)));
  }

  get summary(): string {
    return `${quote(this.heading)} has ${listed([...this.seen])}.`;
  }
}
