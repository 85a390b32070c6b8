import type { Diagnostic, FieldPath, Position } from "../../diagnostics/diagnostics.js";
import type { ServiceSourceSpec } from "./source-spec.js";

/** A service as it was written, in YAML or in a row. */
export interface WrittenService {
  readonly id: string;
  /** A `ServiceEntrySpec` that has not been checked. */
  readonly entry: unknown;
  /** Of a key of the entry, or without one of the whole. */
  readonly locate: (path: FieldPath) => Position;
}

export interface ServiceRows {
  readonly services: readonly WrittenService[];
  /** The ids of the rows that the filter leaves out. */
  readonly filteredOut: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** `locate` points into `source`, in the policy file that has it. */
export function readServiceSource(source: ServiceSourceSpec, locate: (path: FieldPath) => Position): ServiceRows {
  throw new Error(`${locate([]).file}: ${source.csv} is not read yet.`);
}
