import type { FieldPath, Position } from "../diagnostics/diagnostics.js";
import type { ResourceTypeName } from "../policy/policy-file.js";

/** Stands for a value that Pulumi does not know yet. */
export const UNKNOWN = Symbol("unknown");

/** One resource as the user wrote it, in TypeScript or YAML, and not yet checked. */
export interface Declaration {
  readonly type: ResourceTypeName;
  readonly name: string;
  readonly spec: unknown;
  /** Its place among the declarations of its router, for objects whose order matters. */
  readonly rank?: number;
  readonly locate?: (path: FieldPath) => Position | undefined;
}

export function describeDeclaration({ type, name }: Declaration): string {
  return `${type} ${JSON.stringify(name)}`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
