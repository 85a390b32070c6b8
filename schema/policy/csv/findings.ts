import type { Code } from "../../diagnostics/codes/index.js";
import type { Diagnostic, Position, Severity } from "../../diagnostics/diagnostics.js";

const MOST_OF_A_KIND = 10;

/** What is wrong with a cell or a row, before it has a place. */
export class Problem {
  constructor(
    readonly code: Code,
    readonly message: string,
    readonly hint: string,
    readonly severity: Severity = "error",
  ) {}

  at(position: Position, subject?: string): Diagnostic {
    const { severity, code, message, hint } = this;
    return { severity, code, message, hint, position, ...(subject && { subject }) };
  }

  /** Names the row where a spreadsheet gives it another number than an editor gives its line. */
  inRow({ number, line }: { readonly number: number; readonly line: number }): Problem {
    if (number === line) return this;
    return new Problem(this.code, `${this.message} In a spreadsheet, this is row ${number}.`, this.hint, this.severity);
  }
}

/** The diagnostics of one file. A mistake that runs down a whole column is shown a few times, and then counted. */
export class Findings {
  private readonly shown: Diagnostic[] = [];
  private readonly kinds = new Map<string, { count: number; last: Diagnostic }>();

  /** `describe` is called only for a diagnostic that is shown. */
  add(kind: string, describe: () => Diagnostic): void {
    const known = this.kinds.get(kind);
    const count = (known?.count ?? 0) + 1;
    if (known && count > MOST_OF_A_KIND) {
      known.count = count;
      return;
    }
    const last = describe();
    this.kinds.set(kind, { count, last });
    this.shown.push(last);
  }

  get diagnostics(): Diagnostic[] {
    const counted = new Map([...this.kinds.values()].map(({ last, count }) => [last, count - MOST_OF_A_KIND]));
    return this.shown.map((diagnostic) => {
      const more = counted.get(diagnostic) ?? 0;
      if (more <= 0) return diagnostic;
      const rows = more === 1 ? "1 more row has" : `${more.toLocaleString("en")} more rows have`;
      return { ...diagnostic, message: `${diagnostic.message} ${rows} this kind of mistake.` };
    });
  }
}
