import { isRecord } from "./declaration.js";
import type { FieldPath } from "./diagnostics.js";
import { type JsonSchema, resolve, schemaAt } from "./json-schema.js";

/**
 * A value that is invalid, or not known yet, leaves a gap. The rules run twice, with different valid stand-ins in the
 * gaps, and a finding counts only if both runs make it. So only the rules that depend on a gap are skipped. A check
 * for something that is absent would fire in both runs, and asks `Compilation.isKnown` first.
 */
export type Probe = 0 | 1;

function standIn(reference: JsonSchema, probe: Probe): unknown {
  const schema = resolve(reference);
  if (schema.examples) return schema.examples[probe];
  if (schema.enum) return schema.enum.at(-probe);
  if (schema.minimum !== undefined) return probe === 0 ? schema.minimum : schema.maximum;
  if (schema.items) return [standIn(schema.items, probe)];
  if (schema.type === "boolean") return probe === 1;
  if (schema.type !== "object") return schema.const ?? `unknown${probe}`;
  const { properties = {}, required = [] } = schema;
  return Object.fromEntries(required.map((key) => [key, standIn(properties[key] ?? {}, probe)]));
}

function replaceAt(value: unknown, [key, ...rest]: FieldPath, replacement: unknown): unknown {
  if (key === undefined) return replacement;
  if (Array.isArray(value)) return value.with(Number(key), replaceAt(value[Number(key)], rest, replacement));
  if (!isRecord(value)) return value;
  const replaced = { ...value, [key]: replaceAt(value[key], rest, replacement) };
  return Object.fromEntries(Object.entries(replaced).filter(([, child]) => child !== undefined));
}

/** A gap at a key that the schema lacks is dropped. */
export function fillGaps(value: unknown, schema: JsonSchema, gaps: readonly FieldPath[], probe: Probe): unknown {
  return gaps.reduce((filled, path) => {
    const expected = schemaAt(schema, path);
    return replaceAt(filled, path, expected && standIn(expected, probe));
  }, value);
}
