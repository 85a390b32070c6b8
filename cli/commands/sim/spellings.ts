import { existsSync } from "node:fs";
import { isRecord } from "../../../schema/resources/declaration.js";
import type { Code } from "../../../schema/diagnostics/codes/index.js";
import { type FieldPath, isError, NetironError, quote } from "../../../schema/diagnostics/diagnostics.js";
import { inputLimits } from "../../../schema/validation/input-limits.js";
import { readText, refuseBinary } from "../../../schema/policy/text.js";
import { YamlFile } from "../../../schema/policy/yaml-file.js";
import { namedSpellings, type Spelling, SpellingError } from "../../../simulator/index.js";

const VERSION = 1;
const SHAPE = `A file of spellings has "version: ${VERSION}" and a list of "rules".`;

/** Throws a `SpellingError` at the first rule that is wrong. */
type Check = (rules: readonly unknown[]) => unknown;

/** The rules that `--spelling` means. A name comes before a file of that name. */
export function readSpellings(nameOrFile: string, check: Check): readonly Spelling[] {
  const named = Object.entries(namedSpellings).find(([name]) => name === nameOrFile)?.[1];
  if (named) return named;
  if (existsSync(nameOrFile)) return readSpellingFile(nameOrFile, check);
  throw new NetironError(
    "INVALID_VALUE",
    `--spelling is ${quote(nameOrFile)}, which is neither a file nor a known spelling.`,
    `Use one of ${Object.keys(namedSpellings).join(", ")}.`,
  );
}

function readSpellingFile(file: string, check: Check): Spelling[] {
  const text = readText(file, inputLimits.policyFileBytes);
  refuseBinary(text, file);
  const source = new YamlFile(file, text);
  const syntax = source.diagnostics.find(isError);
  if (syntax) throw new NetironError(syntax.code, syntax.message, syntax.hint, syntax.position);
  const invalid = (path: FieldPath, message: string, hint?: string, code: Code = "INVALID_VALUE"): NetironError =>
    new NetironError(code, message, hint, source.locate(path));

  if (!isRecord(source.value)) throw invalid([], "The file holds no spellings.", SHAPE);
  const { version, rules, ...others } = source.value;
  if (typeof version === "number" && version > VERSION) {
    const message = `The file of spellings has version ${version}, and this release reads version ${VERSION}.`;
    throw invalid(["version"], message, "Upgrade pulumi-netiron.", "NEWER_FORMAT");
  }
  if (version !== VERSION)
    throw invalid(["version"], `The version is ${version === undefined ? "missing" : JSON.stringify(version)}.`, SHAPE);
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw invalid([unknown], `${quote(unknown)} is not a key here.`, SHAPE, "UNKNOWN_KEY");
  if (!Array.isArray(rules)) throw invalid(["rules"], "The file has no list of rules.", SHAPE);
  try {
    check(rules);
  } catch (error) {
    if (!(error instanceof SpellingError)) throw error;
    throw invalid(["rules", error.index, ...(error.key === undefined ? [] : [error.key])], error.problem);
  }
  return rules as Spelling[];
}
