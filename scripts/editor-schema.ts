// policy.schema.json is for editors, which see YAML as it is written. The strict schema that it derives from checks
// values after the loader has converted them, and the arguments of Pulumi resources.
import type { JsonSchema } from "../schema/validation/json-schema.js";
import { refTo, withOverrides } from "./override-schema.js";

type EditorSchema = JsonSchema & { patternProperties?: Record<string, JsonSchema> };

const isNumber = (key: string): boolean => /^\d+$/.test(key);

/** yaml-language-server matches the key `7` with a pattern, but not with the property "7". */
function withKeyPatterns(schema: JsonSchema): EditorSchema {
  const entries = Object.entries(schema.properties ?? {});
  const numbered = entries.filter(([key]) => isNumber(key));
  if (numbered.length === 0) return schema;
  return {
    ...schema,
    properties: Object.fromEntries(entries.filter(([key]) => !isNumber(key))),
    patternProperties: Object.fromEntries(numbered.map(([key, value]) => [`^${key}$`, value])),
  };
}

/** The loader reads `name: 100` and `firmware: 5.6` as text, so they need no quotes. A rate still needs its unit. */
function withNumbersAsText(schema: JsonSchema): JsonSchema {
  const { type = [], pattern = "" } = schema;
  const types = [type].flat();
  const isOpenText = types.includes("string") && !types.includes("number") && !schema.enum && !("const" in schema);
  const takesDigits = ["100", "5.6"].some((text) => new RegExp(pattern).test(text));
  return isOpenText && takesDigits ? { ...schema, type: [...types, "number"] } : schema;
}

function adaptAll(schemas: Record<string, JsonSchema>): Record<string, JsonSchema> {
  return Object.fromEntries(Object.entries(schemas).map(([key, schema]) => [key, adapt(schema)]));
}

function adapt(schema: JsonSchema): JsonSchema {
  const { properties, items, additionalProperties } = schema;
  return withKeyPatterns({
    ...withNumbersAsText(schema),
    ...(properties && { properties: adaptAll(properties) }),
    ...(items && { items: adapt(items) }),
    ...(typeof additionalProperties === "object" && { additionalProperties: adapt(additionalProperties) }),
  });
}

/** A dialect may stand in a policy's folder, where an editor applies one schema to every file. */
export function editorSchema({ definitions = {} }: JsonSchema): object {
  const policy = { if: { required: ["defaults"] }, then: refTo("PolicyFileWithDefaults"), else: refTo("PolicyFile") };
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "pulumi-netiron",
    type: "object",
    if: { required: ["spellings"] },
    then: refTo("DialectFile"),
    else: { if: { required: ["flows"] }, then: refTo("TrafficFile"), else: policy },
    definitions: adaptAll(withOverrides(definitions)),
  };
}
