// An override has only some of an entry's keys, and may have null for any. An editor sees one file, so it cannot know
// what is inherited. It asks for whole entries only where nothing in the file points to an inheritance.
import { sections } from "../schema/policy/policy-file.js";
import type { JsonSchema } from "../schema/validation/json-schema.js";

type Definitions = Record<string, JsonSchema>;
type Conditional = JsonSchema & { if: JsonSchema; then: JsonSchema; else: JsonSchema };

const REFERENCE = "#/definitions/";
export const refTo = (name: string): JsonSchema => ({ $ref: REFERENCE + name });
const having = (...keys: string[]): JsonSchema => ({ type: "object", anyOf: keys.map((key) => ({ required: [key] })) });
const choice = (test: JsonSchema, then: JsonSchema, otherwise: JsonSchema): Conditional => ({
  if: test,
  then,
  else: otherwise,
});

const mapValues = (schemas: Definitions, change: (schema: JsonSchema, key: string) => JsonSchema): Definitions =>
  Object.fromEntries(Object.entries(schemas).map(([key, schema]) => [key, change(schema, key)]));

/** The definitions, and those for the files and blocks in which entries may be overrides. */
export function withOverrides(strict: Definitions): Definitions {
  const all = { ...strict };
  const named = (name: string): JsonSchema => strict[name] ?? {};

  /** A list is replaced as a whole, so its items keep their checks. */
  function partial({ required, const: only, ...schema }: JsonSchema): JsonSchema {
    const { $ref, type, anyOf, properties, additionalProperties } = schema;
    if ($ref) return { ...schema, ...partialRef($ref.replace(REFERENCE, "")) };
    const choices = only === undefined ? schema.enum : [only];
    return {
      ...schema,
      ...(type && { type: [type, "null"].flat() }),
      ...(choices && { enum: [...choices, null] }),
      ...(anyOf && { anyOf: anyOf.map(partial) }),
      ...(properties && { properties: mapValues(properties, partial) }),
      ...(typeof additionalProperties === "object" && { additionalProperties: partial(additionalProperties) }),
    };
  }

  function partialRef(name: string): JsonSchema {
    const key = `Partial${name}`;
    if (!(key in all)) {
      // A tree's node refers to itself.
      all[key] = {};
      all[key] = partial(named(name));
    }
    return refTo(key);
  }

  const withProperties = (name: string, change: (schema: JsonSchema, key: string) => JsonSchema): JsonSchema => ({
    ...named(name),
    properties: mapValues(named(name).properties ?? {}, change),
  });
  const fileWith = (blocks: Definitions): JsonSchema =>
    withProperties("PolicyFile", (schema, key) => ({
      ...schema,
      ...(blocks[key] && { additionalProperties: blocks[key] }),
    }));

  all.InheritingDevice = withProperties("PolicyDevice", partial);
  all.InheritingProfile = withProperties("Profile", partial);
  // Its settings may override the defaults of another file.
  all.PolicyDevice = withProperties("PolicyDevice", (schema, key) => (key in sections ? schema : partial(schema)));
  const [device, profile] = [refTo("InheritingDevice"), refTo("InheritingProfile")];
  // A device without an address or a platform is likely the part of one that another file has.
  const unlessPart = choice(having("host", "simulator", "platform"), refTo("PolicyDevice"), device);
  all.PolicyFile = fileWith({
    devices: choice(having("profiles"), device, unlessPart),
    profiles: choice(having("profiles"), profile, refTo("Profile")),
  });
  all.PolicyFileWithDefaults = fileWith({ devices: device, profiles: profile });
  return all;
}
