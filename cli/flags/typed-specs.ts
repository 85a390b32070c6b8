import { type Assumptions, toAssumptions } from "../../provider/analysis/packet.js";
import { NetironError } from "../../schema/diagnostics/diagnostics.js";
import { definition, schemaAt } from "../../schema/validation/json-schema.js";
import { checkShape } from "../../schema/validation/shape.js";
import type { AssumptionsSpec, FlowSpec, PacketSpec } from "../../schema/resources/traffic.js";

interface Specs {
  AssumptionsSpec: AssumptionsSpec;
  FlowSpec: FlowSpec;
  PacketSpec: PacketSpec;
}

export type Words = Readonly<Record<string, string | boolean | readonly string[] | undefined>>;

function valueOf(text: unknown, types: readonly unknown[]): unknown {
  if (Array.isArray(text)) return text.map((item) => valueOf(item, ["number"]));
  if (typeof text !== "string") return text;
  if (types.includes("boolean") && /^(true|false|0|1)$/.test(text)) return text === "true" || text === "1";
  return /^-?\d+(\.\d+)?$/.test(text) && (types.includes("number") || types.includes("integer")) ? Number(text) : text;
}

/** Words from the command line, checked as the same keys in YAML would be. `where` names them in an error. */
export function specFrom<Name extends keyof Specs>(name: Name, words: Words, where?: string): Specs[Name] {
  const given = Object.entries(words).filter(([, text]) => text !== undefined);
  const typesOf = (key: string): unknown[] => [schemaAt(definition(name), [key])?.type].flat();
  const spec: unknown = Object.fromEntries(given.map(([key, text]) => [key, valueOf(text, typesOf(key))]));
  const [problem] = checkShape(name, spec);
  if (!problem) return spec as Specs[Name];
  throw new NetironError(problem.code, where ? `${where}: ${problem.message}` : problem.message, problem.hint);
}

export interface AssumptionOptions {
  readonly portSpeed?: string;
  readonly weights?: string;
}

export function assumptionsFrom({ portSpeed, weights }: AssumptionOptions): Assumptions {
  return toAssumptions(specFrom("AssumptionsSpec", { portSpeed, weights: weights?.trim().split(/\s*,\s*/) }));
}
