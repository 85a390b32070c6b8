import { type JsonSchema, resolve } from "./json-schema.js";
import { withPlainSpaces } from "./text.js";

/** The plain schemas of which a value must fit one. None where the schema has no such place. */
export type Expectation = readonly JsonSchema[];

const BOOLEANS = new Map([
  ...["true", "yes", "on"].map((word) => [word, true] as const),
  ...["false", "no", "off"].map((word) => [word, false] as const),
]);

export function expectationOf(reference: JsonSchema | boolean | undefined): Expectation {
  if (typeof reference !== "object") return [];
  const schema = resolve(reference);
  return schema.anyOf?.flatMap(expectationOf) ?? [schema];
}

export function expectationAt(parent: Expectation, key: string): Expectation {
  return parent.flatMap(({ properties = {}, additionalProperties }) =>
    expectationOf(Object.hasOwn(properties, key) ? properties[key] : additionalProperties),
  );
}

export function expectationOfItems(parent: Expectation): Expectation {
  return parent.flatMap(({ items }) => expectationOf(items));
}

const choicesOf = (schema: JsonSchema): unknown[] | undefined =>
  schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);

const allows = ({ type }: JsonSchema, wanted: string): boolean =>
  Array.isArray(type) ? type.includes(wanted) : type === wanted;

/** Whether any text at all is valid there. */
export function takesFreeText(expected: Expectation): boolean {
  return expected.some((schema) => allows(schema, "string") && !schema.pattern && !choicesOf(schema));
}

/** No pattern or choice depends on the kind or number of spaces. */
const tidy = (text: string): string => withPlainSpaces(text).replace(/ +/g, " ").trim();

/** What a YAML scalar means in its place. `value` is what YAML made of the text `written`. */
export function coerce(value: unknown, written: string, expected: Expectation): unknown {
  if (value === null) return null;
  const choices = expected.flatMap((schema) => choicesOf(schema) ?? []);
  if (choices.includes(value)) return value;
  const open = expected.filter((schema) => !choicesOf(schema));
  const takes = (type: string): boolean => open.some((schema) => allows(schema, type));
  const takesNumber = (schema: JsonSchema): boolean => allows(schema, "number") || allows(schema, "integer");
  if (typeof value === "boolean" && takes("boolean")) return value;
  if (typeof value === "number" && open.some(takesNumber)) return value;
  if (takesFreeText(expected)) return open.some(takesNumber) ? value : written;

  const word = tidy(written).toLowerCase();
  const alike = choices.filter((choice) => String(choice).toLowerCase() === word);
  if (alike.length === 1) return alike[0];
  if (BOOLEANS.has(word) && expected.some((schema) => allows(schema, "boolean"))) return BOOLEANS.get(word);
  if (takes("string")) return tidy(written);
  const isQuotedNumber = typeof value === "string" && /^[-+]?\d{1,15}(?:\.\d+)?$/.test(word);
  return isQuotedNumber && expected.some(takesNumber) ? Number(word) : value;
}
