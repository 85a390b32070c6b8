import { createGenerator } from "ts-json-schema-generator";
import { firmwarePattern } from "../schema/hardware/firmware.js";
import type { JsonSchema } from "../schema/validation/json-schema.js";
import { type Limit, limits } from "../schema/resources/limits.js";
import { hostPattern, namePattern } from "../schema/values/names.js";
import { portsPattern } from "../schema/values/ports.js";
import { burstPattern, ratePattern, sizePattern } from "../schema/values/units.js";
import { vlanRangePattern } from "../schema/values/vlans.js";

const patterns: Record<string, string> = {
  rate: ratePattern,
  size: sizePattern,
  burst: burstPattern,
  ports: portsPattern,
  vlans: vlanRangePattern,
  name: namePattern,
  host: hostPattern,
  firmware: firmwarePattern,
};

type TaggedSchema = JsonSchema & { limit?: string; syntax?: string };

function lookUp<Value>(table: Record<string, Value>, key: string): Value {
  const value = table[key];
  if (value === undefined) throw new Error(`A tag in schema/resources names "${key}", which does not exist.`);
  return value;
}

function mapValues(schemas: Record<string, JsonSchema>): Record<string, JsonSchema> {
  return Object.fromEntries(Object.entries(schemas).map(([key, schema]) => [key, flattenList(expandTags(schema))]));
}

/** Makes `string | string[]` one schema of two types, for the same reason as `flattenUnion`. */
function flattenList(union: JsonSchema): JsonSchema {
  const { anyOf: [text, list, third] = [], ...schema } = union;
  const isTextOrList = text?.type === "string" && list?.type === "array" && !third;
  return isTextOrList ? { ...schema, ...list, type: ["string", "array"] } : union;
}

/** Replaces our own tags with standard keywords, so that any editor or validator can use the result. */
function expandTags({ limit, syntax, ...schema }: TaggedSchema): JsonSchema {
  const range = limit === undefined ? undefined : lookUp<Limit>(limits, limit);
  return {
    ...schema,
    ...(schema.description && { description: schema.description.replace(/\s+/g, " ") }),
    ...(range && { type: "integer", minimum: range.min, maximum: range.max }),
    ...(syntax && { pattern: lookUp(patterns, syntax) }),
    ...(schema.properties && { properties: mapValues(schema.properties) }),
  };
}

/**
 * Makes `string | SomeInterface` one schema of two types, since the keywords for objects pass over text. A mistake then
 * gives one error, and not one for each alternative.
 */
function flattenUnion({ anyOf, ...schema }: JsonSchema, definitions: Record<string, JsonSchema>): JsonSchema {
  if (!anyOf) return schema;
  const [text, { $ref = "" } = {}, third] = anyOf;
  if (text?.type !== "string" || third) throw new Error("The only union of shapes is `string | SomeInterface`.");
  return { ...lookUp(definitions, $ref.replace("#/definitions/", "")), ...schema, type: ["string", "object"] };
}

export function generatePolicySchema(): JsonSchema {
  const generator = createGenerator({
    path: "schema/{resources,policy}/*.ts",
    tsconfig: "tsconfig.json",
    extraTags: ["limit", "syntax"],
    skipTypeCheck: true,
  });
  const schema = generator.createSchema("PolicyFile") as JsonSchema;
  const others = ["DeviceSpec", "ServiceSpec", "TrafficFile", "DialectFile", "PacketSpec", "AssumptionsSpec"].map(
    (root) => generator.createSchema(root) as JsonSchema,
  );
  const definitions = Object.fromEntries(
    [schema, ...others].flatMap((each) => Object.entries(mapValues(each.definitions ?? {}))),
  );
  // The catalogue has the codes by topic. An editor offers them in this order.
  lookUp(definitions, "WarningCode").enum?.sort((left, right) => String(left).localeCompare(String(right), "en"));
  return {
    ...schema,
    definitions: Object.fromEntries(
      Object.entries(definitions).map(([title, body]) => [title, { title, ...flattenUnion(body, definitions) }]),
    ),
  };
}
