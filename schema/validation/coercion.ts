import { type JsonSchema, resolve } from "./json-schema.js";
import { withPlainSpaces } from "../policy/text.js";

type Reference = JsonSchema | boolean | undefined;

const BOOLEANS = new Map([
  ...["true", "yes", "on"].map((word) => [word, true] as const),
  ...["false", "no", "off"].map((word) => [word, false] as const),
]);

function alternativesOf(reference: Reference): JsonSchema[] {
  if (typeof reference !== "object") return [];
  const schema = resolve(reference);
  return schema.anyOf?.flatMap(alternativesOf) ?? [schema];
}

const choicesOf = (schema: JsonSchema): unknown[] | undefined =>
  schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);

function typesOf(schemas: readonly JsonSchema[]): Set<string> {
  return new Set(schemas.flatMap(({ type = [] }) => type).map((type) => (type === "integer" ? "number" : type)));
}

/** No pattern or choice depends on the kind or number of spaces. */
const tidy = (text: string): string => withPlainSpaces(text).replace(/ {2,}/g, " ").trim();

/** What the schema takes in one place. It is worked out once, however many rows of a table stand there. */
export class Expectation {
  private static readonly bySchema = new WeakMap<JsonSchema, Expectation>();

  /** Whether any text at all is valid there. */
  readonly takesFreeText: boolean;
  private readonly choices: readonly unknown[];
  private readonly types: ReadonlySet<string>;
  /** Those that are not limited to choices. */
  private readonly openTypes: ReadonlySet<string>;
  private readonly ownKeys: ReadonlySet<string>;
  /** The keys that the schema does not name share `undefined`. */
  private readonly below = new Map<string | undefined, Expectation>();

  /** A value must fit one of `schemas`. */
  private constructor(private readonly schemas: readonly JsonSchema[]) {
    const open = schemas.filter((schema) => !choicesOf(schema));
    this.choices = schemas.flatMap((schema) => choicesOf(schema) ?? []);
    this.types = typesOf(schemas);
    this.openTypes = typesOf(open);
    this.takesFreeText = typesOf(open.filter(({ pattern }) => !pattern)).has("string");
    this.ownKeys = new Set(schemas.flatMap(({ properties = {} }) => Object.keys(properties)));
  }

  static of(...references: Reference[]): Expectation {
    const schemas = references.flatMap(alternativesOf);
    const [only, second] = schemas;
    if (!only || second) return new Expectation(schemas);
    const expected = Expectation.bySchema.get(only) ?? new Expectation(schemas);
    Expectation.bySchema.set(only, expected);
    return expected;
  }

  /** False where the schema has no such place. */
  get exists(): boolean {
    return this.schemas.length > 0;
  }

  get ofItems(): Expectation {
    return Expectation.of(...this.schemas.map(({ items }) => items));
  }

  at(key: string): Expectation {
    const slot = this.ownKeys.has(key) ? key : undefined;
    const known = this.below.get(slot);
    if (known) return known;
    const expected = Expectation.of(
      ...this.schemas.map(({ properties = {}, additionalProperties }) =>
        Object.hasOwn(properties, key) ? properties[key] : additionalProperties,
      ),
    );
    this.below.set(slot, expected);
    return expected;
  }

  /** What a YAML scalar means here. `value` is what YAML made of the text `written`. */
  coerce(value: unknown, written: string): unknown {
    const { choices, types, openTypes } = this;
    if (value === null || choices.includes(value)) return value;
    if (typeof value !== "string" && openTypes.has(typeof value)) return value;
    if (this.takesFreeText) return openTypes.has("number") ? value : written;

    const word = tidy(written).toLowerCase();
    const alike = choices.filter((choice) => String(choice).toLowerCase() === word);
    if (alike.length === 1) return alike[0];
    if (BOOLEANS.has(word) && types.has("boolean")) return BOOLEANS.get(word);
    if (openTypes.has("string")) return tidy(written);
    const isQuotedNumber = typeof value === "string" && /^[-+]?\d{1,15}(?:\.\d+)?$/.test(word);
    return isQuotedNumber && types.has("number") ? Number(word) : value;
  }
}
