import { type Diagnostic, type FieldPath, isError, type Position } from "../diagnostics/diagnostics.js";
import { type FlowSpec, TRAFFIC_VERSION, type TrafficFile } from "../resources/traffic.js";
import { readVersionedFile } from "./versioned-file.js";

export interface WrittenFlow {
  readonly spec: FlowSpec;
  readonly locate: (path: FieldPath) => Position;
}

/** Returns no flows if the file has an error. */
export function readTrafficFile(file: string): { flows: WrittenFlow[]; diagnostics: Diagnostic[] } {
  const format = { definition: "TrafficFile", version: TRAFFIC_VERSION, what: "traffic", list: "flows" };
  const { source, diagnostics } = readVersionedFile(file, format);
  if (diagnostics.some(isError)) return { flows: [], diagnostics };
  const flows = (source.value as TrafficFile).flows.map((spec, index) => ({
    spec,
    locate: (path: FieldPath) => source.locate(["flows", index, ...path]),
  }));
  return { flows, diagnostics };
}
