import type { FieldPath, Position } from "../diagnostics/diagnostics.js";
import { parseJson } from "../policy/text.js";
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
  /** While `spec` is this very object, it is known to pass the schema, and is not checked again. */
  readonly checkedSpec?: object;
  readonly locate?: (path: FieldPath) => Position | undefined;
}

/** Whose a service is. */
export interface ServiceName {
  readonly id: string;
  readonly customer?: string;
  /** The one that holds now. */
  readonly tariff?: string;
}

const textOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

export function serviceNameOf({ type, name, spec }: Declaration): ServiceName | undefined {
  if (type !== "Service" || !isRecord(spec)) return undefined;
  return { id: name, customer: textOf(spec.customer), tariff: textOf(spec.tariff) };
}

/** `RateLimit "acme"`, or `Service "C1101" of "Acme"`. */
export function describeDeclaration(declaration: Declaration): string {
  const customer = serviceNameOf(declaration)?.customer;
  return `${declaration.type} ${JSON.stringify(declaration.name)}${customer ? ` of ${JSON.stringify(customer)}` : ""}`;
}

const SUBJECT = /^(\w+) ("(?:[^"\\]|\\.)*")(?: of (".*"))?$/s;

/** The reverse of `describeDeclaration`, for the state, which keeps only that text. */
export function parseSubject(
  subject: string | undefined,
): { type: string; name: string; customer?: string } | undefined {
  const [, type, name = "", customer] = SUBJECT.exec(subject ?? "") ?? [];
  return type === undefined
    ? undefined
    : { type, name: String(parseJson(name)), customer: customer && textOf(parseJson(customer)) };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
