import { join } from "node:path";
import { readServiceSource } from "../../schema/policy/csv/read-source.js";
import type { ServiceSourceSpec } from "../../schema/policy/csv/source-spec.js";
import { scratch } from "./scratch.js";

export type SourceKeys = Omit<ServiceSourceSpec, "csv">;

/** A position in the policy has the path that was asked for as its excerpt. */
export function readCsv(content: string | Buffer, keys: SourceKeys = {}) {
  const file = join(scratch({ "billing.csv": content }), "policy.yaml");
  const rows = readServiceSource({ csv: "billing.csv", ...keys }, (path) => ({ file, excerpt: path.join(".") }));
  return {
    ...rows,
    entries: rows.services.map(({ id, entry }) => ({ id, ...(entry as object) })),
    /** Such as `error CSV_CELL 3`, with the line. */
    found: rows.diagnostics.map(({ severity, code, position }) => `${severity} ${code} ${position?.line ?? ""}`.trim()),
  };
}

export const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
