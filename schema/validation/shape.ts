import type { DefinedError } from "ajv";
import { validators } from "#built";
import { UNKNOWN } from "../resources/declaration.js";
import type { Code } from "../diagnostics/codes/index.js";
import { type FieldPath, quote } from "../diagnostics/diagnostics.js";
import { CREDENTIAL_KEY, withoutSecrets } from "../diagnostics/format-diagnostic.js";
import { definition, type JsonSchema, schemaAt } from "./json-schema.js";
import { hintForAbsent, hintForForeignKey } from "./foreign-keys.js";
import { closest } from "../diagnostics/suggest.js";
import { withPlainSpaces } from "../policy/text.js";
import { respelling } from "../values/unit-hints.js";

export interface ShapeProblem {
  readonly code: Code;
  readonly message: string;
  readonly hint?: string;
  readonly path: FieldPath;
  /** For a misspelt key, the one that was probably meant, unless that is there too. */
  readonly meant?: FieldPath;
}

interface Violation {
  readonly error: DefinedError;
  readonly path: readonly string[];
  readonly value: unknown;
  readonly schema: JsonSchema;
  /** Whether it is in a resource, a tariff or a service, and not in a device's settings or another kind of file. */
  readonly isInEntry: boolean;
}

const credentialKey = new RegExp(`^(?:${CREDENTIAL_KEY})$`, "i");

const typeNames: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  integer: "a whole number",
  number: "a number",
  object: "a set of keys and values",
  string: "text",
};

/** Every entry takes `silence`, and so does a device. */
const isEntry = ({ properties = {} }: JsonSchema): boolean => "silence" in properties && !("platform" in properties);

function violationOf(error: DefinedError, root: unknown, definitionName: string): Violation {
  const path = error.instancePath
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
  const value = path.reduce((parent, key) => (parent as Record<string, unknown>)[key], root);
  const schemaTo = (depth: number): JsonSchema => schemaAt(definition(definitionName), path.slice(0, depth)) ?? {};
  const isInEntry = [...path.keys(), path.length].some((depth) => isEntry(schemaTo(depth)));
  return { error, path, value, schema: schemaTo(path.length), isInEntry };
}

const quantities: Partial<Record<string, string>> = { Rate: "a rate", Size: "a size", Burst: "a size or a time" };

/** A word is no misspelt rate or number, however alike the two keys are. */
function mayBeValueOf(value: unknown, schema: JsonSchema = {}): boolean {
  const isNumeric = schema.type === "integer" || quantities[schema.title ?? ""] !== undefined;
  return !isNumeric || typeof value !== "string" || /\d/.test(value);
}

function explainUnknownKey(key: string, { path: parent, schema, value: written, isInEntry }: Violation): ShapeProblem {
  const path = [...parent, key];
  const entry = written as Record<string, unknown>;
  const value = entry[key];
  const foreign = isInEntry ? hintForForeignKey(key, value, schema) : undefined;
  if (foreign) return { code: "UNKNOWN_KEY", path, message: `Unknown key ${quote(key)}.`, hint: foreign };

  const known = Object.keys(schema.properties ?? {});
  const alike = closest(key, known);
  const meant = alike !== undefined && mayBeValueOf(value, schemaAt(schema, [alike])) ? alike : undefined;
  // `enable` is also a likely slip for `enabled`.
  if (credentialKey.test(key) && meant !== "enabled") {
    const hint = "Remove it, and set NETIRON_PASSWORD or NETIRON_ENABLE_PASSWORD in the environment.";
    return { code: "CREDENTIAL_IN_POLICY", path, message: `${quote(key)} would store a credential.`, hint };
  }
  const cause = withPlainSpaces(key) === key ? "" : " It holds an invisible character or a special space.";
  const hasSections = schema.title === "PolicyDevice" || schema.title === "Profile";
  const indent = hasSections ? "If it names an entry, such as a policer, indent it under its section. " : "";
  return {
    code: "UNKNOWN_KEY",
    path,
    message: `Unknown key ${quote(withoutSecrets(key))}.${cause}`,
    hint: meant ? `Did you mean "${meant}"?` : `${indent}The keys here are ${known.join(", ")}.`,
    meant: meant && entry[meant] === undefined ? [...parent, meant] : undefined,
  };
}

function explainQuantity(label: string, value: unknown, schema: JsonSchema): Omit<ShapeProblem, "path"> {
  const isBare = typeof value === "number" || (typeof value === "string" && /^\d+(\.\d+)?$/.test(value));
  if (!isBare) {
    const message = `${label} is ${quote(value)}, which is not ${quantities[schema.title ?? ""] ?? "a quantity"}.`;
    const fix = typeof value === "string" ? respelling(value, schema.title === "Rate" ? "rate" : "size") : undefined;
    return { code: "INVALID_UNIT", message, hint: fix ?? schema.description };
  }
  const units = schema.title === "Rate" ? ["bps", "kbps", "Mbps"] : ["B", "KB", "bit"];
  const hint = `Write the one you mean, such as ${units.map((unit) => `${value}${unit}`).join(", ")}.`;
  return { code: "MISSING_UNIT", message: `${label} is ${value}, without a unit.`, hint };
}

function explainValue({ error, value, schema }: Violation, label: string): Omit<ShapeProblem, "path"> {
  if (quantities[schema.title ?? ""]) return explainQuantity(label, value, schema);

  // Text in the wrong place may be an address with a password in it, and a nested value may hold anything.
  const isSafe = typeof value === "string" ? !/^[^:]*:[^]*@/.test(value) : typeof value !== "object" || value === null;
  // As a number, 5.10 has become 5.1 by now.
  const found =
    isSafe && !(typeof value === "number" && schema.type === "string" && !schema.enum)
      ? `${label} is ${quote(value)}, but`
      : label;
  const choices = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (choices) {
    const meant = typeof value === "string" && isSafe ? closest(value, choices.map(String)) : undefined;
    const message = `${found} must be ${choices.length > 1 ? "one of " : ""}${choices.join(", ")}.`;
    return {
      code: "INVALID_VALUE",
      message,
      hint: meant ? `Did you mean "${meant}"?` : (schema.description ?? "Use one of those."),
    };
  }
  if (error.keyword === "minimum" || error.keyword === "maximum") {
    const range = `${String(schema.minimum)} to ${String(schema.maximum)}`;
    return { code: "OUT_OF_RANGE", message: `${found} must be ${range}.`, hint: `Use a value from ${range}.` };
  }
  if (error.keyword === "minItems") {
    return { code: "INVALID_VALUE", message: `${label} is empty.`, hint: "List at least one value." };
  }
  if (error.keyword === "pattern") {
    const hint = `${schema.description ?? ""} For example: ${String(schema.examples?.[0])}`.trim();
    return { code: "INVALID_VALUE", message: `${found} does not have the right form.`, hint };
  }
  const expected = [schema.type ?? []].flat().map((type) => typeNames[type] ?? type);
  return {
    code: "INVALID_VALUE",
    message: `${found} must be ${expected.join(" or ")}.`,
    hint: typeHint(value, schema),
  };
}

function typeHint(value: unknown, schema: JsonSchema): string | undefined {
  if (value === null) return "Give it a value, or leave the key out.";
  if (schema.type === "array" && typeof value !== "object") return "Put it in square brackets.";
  if (schema.type === "string" && typeof value === "number") return "Put it in quotes.";
  return (schema.type === "object" ? hintForAbsent(value) : undefined) ?? schema.description;
}

function explain(violation: Violation): ShapeProblem {
  const { error, path, schema } = violation;
  if (error.keyword === "additionalProperties") return explainUnknownKey(error.params.additionalProperty, violation);
  if (error.keyword === "required") {
    const key = error.params.missingProperty;
    const hint = `Add it. ${schema.properties?.[key]?.description ?? ""}`.trim();
    return { code: "MISSING_KEY", path: [...path, key], message: `${[...path, key].join(".")} is missing.`, hint };
  }
  return { ...explainValue(violation, path.join(".") || "The value"), path };
}

/** Checks a value against a definition of the policy schema, and says each problem once, in the user's terms. */
export function checkShape(definitionName: string, value: unknown): ShapeProblem[] {
  const validate = validators[definitionName];
  if (!validate) throw new Error(`The policy schema has no definition ${definitionName}.`);
  if (validate(value)) return [];

  const problems = (validate.errors as DefinedError[])
    .map((error) => violationOf(error, value, definitionName))
    .filter((violation) => violation.value !== UNKNOWN)
    .map(explain);
  const misspelt = new Set(problems.map(({ meant }) => meant && JSON.stringify(meant)));
  const seen = new Set<string>();
  return problems.filter(({ code, path }) => {
    const place = JSON.stringify(path);
    return !(code === "MISSING_KEY" && misspelt.has(place)) && !seen.has(place) && seen.add(place);
  });
}

function hasUnknown(value: unknown): boolean {
  return value === UNKNOWN || (typeof value === "object" && value !== null && Object.values(value).some(hasUnknown));
}

export function unknownPaths(value: unknown, path: FieldPath = []): FieldPath[] {
  if (value === UNKNOWN) return [path];
  if (!hasUnknown(value)) return [];
  return Object.entries(value as object).flatMap(([key, child]) => unknownPaths(child, [...path, key]));
}
