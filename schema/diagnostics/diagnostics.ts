import type { Code } from "./codes/index.js";

export type Severity = "error" | "warning" | "info";

/** The keys that lead to a value inside a document or a resource's arguments. */
export type FieldPath = readonly (string | number)[];

export interface Position {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** The text of that line. */
  readonly excerpt?: string;
}

/** The `file` of a position in what a router printed. */
export const LIVE_CONFIG = "running-config";

export interface Diagnostic {
  readonly severity: Severity;
  readonly code: Code;
  readonly message: string;
  /** The way out. */
  readonly hint?: string;
  readonly position?: Position;
  /** The declaration that it is about, such as `RateLimit "acme"`. */
  readonly subject?: string;
  readonly device?: string;
  /** Where the policy has that device, for the formats that can only point into a repo. */
  readonly devicePosition?: Position;
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error";
}

/** A failure that the user can act on. Anything else that is thrown is a bug. */
export class NetironError extends Error {
  override readonly name = "NetironError";

  constructor(
    readonly code: Code,
    message: string,
    readonly hint?: string,
    readonly position?: Position,
    /** Further mistakes that were found with it. */
    readonly others: readonly Diagnostic[] = [],
  ) {
    super(message);
  }

  get diagnostic(): Diagnostic {
    return { severity: "error", code: this.code, message: this.message, hint: this.hint, position: this.position };
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Quotes a user's value so that it cannot move the cursor or flood the terminal. */
export function quote(value: unknown): string {
  const text = value === undefined ? "nothing" : JSON.stringify(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

/** Two diagnostics with one identity say the same about the same place. */
export function identityOf({ code, message, subject, position }: Diagnostic): string {
  return `${code}\0${message}\0${subject ?? ""}\0${position?.file ?? ""}\0${position?.line ?? ""}\0`;
}

/** Equal for equal positions. */
export function placeOf(position: Position | undefined): string {
  return JSON.stringify([position?.file, position?.line, position?.column]);
}

/** By file and line. Those without a place come first. */
export function inReadingOrder<Placed extends Pick<Diagnostic, "position">>(diagnostics: readonly Placed[]): Placed[] {
  // As a folder's files are read. `localeCompare` would first load the tables of a locale.
  const byName = (left = "", right = ""): number => Number(left > right) - Number(left < right);
  return diagnostics.toSorted(
    ({ position: left }, { position: right }) =>
      byName(left?.file, right?.file) || (left?.line ?? 0) - (right?.line ?? 0),
  );
}

/** A guard stops each router by itself, even where one line of a profile or one plan file trips it on many. */
const ofOneRouter: readonly Code[] = [
  "MASS_REMOVAL",
  "INTERRUPTS_TRAFFIC",
  "RATE_CUT",
  "HAND_CHANGE",
  "OUTSIDE_WINDOW",
  "OVERSOLD",
];

/** Drops repeats, such as a mistake in a profile that many devices use. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const seen = new Set<string>();
  return diagnostics.filter((diagnostic) => {
    const { code, position, device = "" } = diagnostic;
    const isOfDevice = !position || position.file === LIVE_CONFIG || ofOneRouter.includes(code);
    const identity = identityOf(diagnostic) + (isOfDevice ? device : "");
    return !seen.has(identity) && seen.add(identity);
  });
}
