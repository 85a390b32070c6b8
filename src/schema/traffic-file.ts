import { isRecord } from "./declaration.js";
import { type Diagnostic, type FieldPath, isError, type Position } from "./diagnostics.js";
import { inputLimits } from "./input-limits.js";
import { definition } from "./json-schema.js";
import { checkShape } from "./shape.js";
import { type FlowSpec, TRAFFIC_VERSION, type TrafficFile } from "./specs/traffic.js";
import { readText, refuseBinary } from "./text.js";
import { YamlFile } from "./yaml-file.js";

export interface WrittenFlow {
  readonly spec: FlowSpec;
  readonly locate: (path: FieldPath) => Position;
}

function problemsIn(source: YamlFile): Diagnostic[] {
  const error = (code: string, message: string, hint: string | undefined, path: FieldPath): Diagnostic => ({
    severity: "error",
    code,
    message,
    hint,
    position: source.locate(path),
  });
  const root = source.value;
  if (!isRecord(root)) {
    const hint = 'A traffic file starts with "version: 1", and lists its "flows".';
    return [error("INVALID_VALUE", "The file holds no traffic.", hint, [])];
  }
  if (typeof root.version === "number" && root.version > TRAFFIC_VERSION) {
    const message = `The traffic file has version ${root.version}, and this release reads version ${TRAFFIC_VERSION}.`;
    return [error("NEWER_FORMAT", message, "Upgrade pulumi-netiron.", ["version"])];
  }
  return checkShape("TrafficFile", root).map(({ code, message, hint, path }) => error(code, message, hint, path));
}

/** There are no flows after an error. */
export function readTrafficFile(file: string): { flows: WrittenFlow[]; diagnostics: Diagnostic[] } {
  const text = readText(file, inputLimits.policyFileBytes);
  refuseBinary(text, file);
  const source = new YamlFile(file, text, definition("TrafficFile"));
  const diagnostics = [...source.diagnostics, ...(source.diagnostics.some(isError) ? [] : problemsIn(source))];
  if (diagnostics.some(isError)) return { flows: [], diagnostics };
  const flows = (source.value as TrafficFile).flows.map((spec, index) => ({
    spec,
    locate: (path: FieldPath) => source.locate(["flows", index, ...path]),
  }));
  return { flows, diagnostics };
}
