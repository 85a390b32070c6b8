import { policySchema } from "#built";
import type { FieldPath } from "../diagnostics/diagnostics.js";
import type { JsonSchema } from "./json-schema-type.js";

export type { JsonSchema };

export function definition(name: string): JsonSchema {
  const found = policySchema.definitions?.[name];
  if (!found) throw new Error(`The policy schema has no definition ${name}.`);
  return found;
}

export function resolve(schema: JsonSchema): JsonSchema {
  return schema.$ref ? resolve(definition(schema.$ref.replace("#/definitions/", ""))) : schema;
}

export function schemaAt(root: JsonSchema, path: FieldPath): JsonSchema | undefined {
  const schema = resolve(root);
  const [key, ...rest] = path;
  if (key === undefined) return schema;
  const { properties = {}, items, additionalProperties } = schema;
  const next = Object.hasOwn(properties, key) ? properties[key] : (items ?? additionalProperties);
  return typeof next === "object" ? schemaAt(next, rest) : undefined;
}
