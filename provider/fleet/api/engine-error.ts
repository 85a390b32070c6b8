import type { Finding } from "./results.js";

/** A call could not do its work, for a reason that the caller can mend. No router was changed. */
export class EngineError extends Error {
  override readonly name = "EngineError";
  /** The code of the first error. */
  readonly code: Finding["code"];

  /** `diagnostics` are all that the call found. */
  constructor(readonly diagnostics: readonly Finding[]) {
    const [first, ...others] = diagnostics.filter(({ severity }) => severity === "error");
    const place = [first?.file, first?.line].filter((part) => part !== undefined).join(":");
    const more = others.length > 0 ? `Its diagnostics have ${others.length} more.` : undefined;
    super([place && `${place}:`, first?.message, first?.hint, more].filter(Boolean).join(" "));
    this.code = first?.code ?? "INTERNAL";
  }
}
