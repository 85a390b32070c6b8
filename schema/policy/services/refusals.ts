import type { Code } from "../../diagnostics/codes/index.js";
import type { Diagnostic, FieldPath } from "../../diagnostics/diagnostics.js";
import { describeDeclaration } from "../../resources/declaration.js";
import type { WrittenService } from "../csv/read-source.js";

const MOST_OF_A_CODE = 20;

interface Refusal {
  readonly diagnostic: Diagnostic;
  repeats: number;
}

export interface Mistake {
  readonly code: Code;
  readonly path: FieldPath;
  readonly message: string;
  /** A function, where it takes work that a repeat should not do again. */
  readonly hint?: string | (() => string);
}

/** The mistakes in services. One wrong column makes a mistake in every row, so repeats are only counted. */
export class Refusals {
  private readonly byCode = new Map<Code, { told: Map<string, Refusal>; untold: number }>();

  add({ id, entry, locate }: WrittenService, { code, path, message, hint }: Mistake): void {
    const ofCode = this.byCode.get(code) ?? { told: new Map<string, Refusal>(), untold: 0 };
    this.byCode.set(code, ofCode);
    const first = ofCode.told.get(message);
    if (first) first.repeats += 1;
    else if (ofCode.told.size >= MOST_OF_A_CODE) ofCode.untold += 1;
    else {
      const subject = describeDeclaration({ type: "Service", name: id, spec: entry });
      const about = { subject, position: locate(path), hint: typeof hint === "function" ? hint() : hint };
      ofCode.told.set(message, { diagnostic: { severity: "error", code, message, ...about }, repeats: 0 });
    }
  }

  get diagnostics(): Diagnostic[] {
    return [...this.byCode.values()].flatMap(({ told, untold }) =>
      [...told.values()].map(({ diagnostic, repeats }, index) => {
        const same = repeats > 0 ? ` The same holds for ${more(repeats)}.` : "";
        const others =
          untold > 0 && index === told.size - 1 ? ` A mistake of this kind is also in ${more(untold)}.` : "";
        return { ...diagnostic, message: diagnostic.message + same + others };
      }),
    );
  }
}

const more = (count: number): string => `${count} more service${count > 1 ? "s" : ""}`;
