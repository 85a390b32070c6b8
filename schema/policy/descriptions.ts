import { isRecord } from "../resources/declaration.js";

/** A spec as a plan file and Pulumi's state keep it. So a new description is no change to either. */
export function withoutDescription(spec: unknown): unknown {
  if (!isRecord(spec) || !("description" in spec)) return spec;
  const { description, ...rest } = spec;
  return rest;
}
