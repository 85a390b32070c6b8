import { NetironError } from "../diagnostics/diagnostics.js";
import type { AssumptionsSpec, FlowSpec, PacketSpec } from "../resources/traffic.js";
import { isRecord } from "../resources/declaration.js";
import { checkShape } from "./shape.js";

export interface TrafficSpecs {
  AssumptionsSpec: AssumptionsSpec;
  FlowSpec: FlowSpec;
  PacketSpec: PacketSpec;
}

/** Checks a value from a program or the command line, as the same keys in YAML would be. `where` names it in an error. */
export function checkedSpec<Name extends keyof TrafficSpecs>(
  name: Name,
  value: unknown,
  where?: string,
): TrafficSpecs[Name] {
  const spec = isRecord(value)
    ? Object.fromEntries(Object.entries(value).filter(([, each]) => each !== undefined))
    : value;
  const [problem] = checkShape(name, spec);
  if (!problem) return spec as TrafficSpecs[Name];
  throw new NetironError(problem.code, where ? `${where}: ${problem.message}` : problem.message, problem.hint);
}
