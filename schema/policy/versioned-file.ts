import { isRecord } from "../resources/declaration.js";
import type { Code } from "../diagnostics/codes/index.js";
import { type Diagnostic, type FieldPath, isError } from "../diagnostics/diagnostics.js";
import { inputLimits } from "../validation/input-limits.js";
import { definition } from "../validation/json-schema.js";
import { checkShape } from "../validation/shape.js";
import { readText, refuseBinary } from "./text.js";
import { YamlFile } from "./yaml-file.js";

/** A YAML format that has a `version` and one list. */
export interface FileFormat {
  /** Its name in the JSON Schema. */
  readonly definition: string;
  readonly version: number;
  /** Names the format in messages, as in "a traffic file". */
  readonly what: string;
  readonly list: string;
}

function problemsIn(source: YamlFile, format: FileFormat): Diagnostic[] {
  const error = (code: Code, message: string, hint: string | undefined, path: FieldPath): Diagnostic => ({
    severity: "error",
    code,
    message,
    hint,
    position: source.locate(path),
  });
  const [root, { what, version, list }] = [source.value, format];
  if (!isRecord(root)) {
    const hint = `A ${what} file starts with "version: ${version}", and lists its "${list}".`;
    return [error("INVALID_VALUE", `The file holds no ${what}.`, hint, [])];
  }
  if (typeof root.version === "number" && root.version > version) {
    const message = `The ${what} file has version ${root.version}, and this release reads version ${version}.`;
    return [error("NEWER_FORMAT", message, "Upgrade pulumi-netiron.", ["version"])];
  }
  return checkShape(format.definition, root).map(({ code, message, hint, path }) => error(code, message, hint, path));
}

/** `source.value` fits the format unless the diagnostics hold an error. */
export function readVersionedFile(file: string, format: FileFormat): { source: YamlFile; diagnostics: Diagnostic[] } {
  const text = readText(file, inputLimits.policyFileBytes);
  refuseBinary(text, file);
  const source = new YamlFile(file, text, definition(format.definition));
  const problems = source.diagnostics.some(isError) ? [] : problemsIn(source, format);
  return { source, diagnostics: [...source.diagnostics, ...problems] };
}
