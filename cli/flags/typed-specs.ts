import type { AssumptionsSpec } from "../../schema/resources/traffic.js";
import { checkedSpec, type TrafficSpecs } from "../../schema/validation/checked-spec.js";
import { definition, schemaAt } from "../../schema/validation/json-schema.js";
import type { AssumptionFlags } from "./analysis-input.js";

type Words = Readonly<Record<string, string | boolean | readonly string[] | undefined>>;

function valueOf(text: unknown, types: readonly unknown[]): unknown {
  if (Array.isArray(text)) return text.map((item) => valueOf(item, ["number"]));
  if (typeof text !== "string") return text;
  if (types.includes("boolean") && /^(true|false|0|1)$/.test(text)) return text === "true" || text === "1";
  return /^-?\d+(\.\d+)?$/.test(text) && (types.includes("number") || types.includes("integer")) ? Number(text) : text;
}

/** Gives words from the command line the types of their keys, and checks them. `where` names them in an error. */
export function specFrom<Name extends keyof TrafficSpecs>(
  name: Name,
  words: Words,
  where?: string,
): TrafficSpecs[Name] {
  const typesOf = (key: string): unknown[] => [schemaAt(definition(name), [key])?.type].flat();
  const typed = Object.entries(words).map(([key, text]) => [key, valueOf(text, typesOf(key))]);
  return checkedSpec(name, Object.fromEntries(typed), where);
}

export function assumptionsFrom({ portSpeed, weights }: AssumptionFlags): AssumptionsSpec {
  return specFrom("AssumptionsSpec", { portSpeed, weights: weights?.trim().split(/\s*,\s*/) });
}
