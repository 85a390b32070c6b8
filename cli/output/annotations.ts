import { existsSync } from "node:fs";
import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type Diagnostic, LIVE_CONFIG, type Position } from "../../schema/diagnostics/diagnostics.js";
import { printable, safeExcerpt } from "../../schema/diagnostics/format-diagnostic.js";
import type { Explanations } from "../../schema/diagnostics/codes/explanation.js";

function textOf({ device, subject, message, hint, position }: Diagnostic): string {
  const about = [device, subject].filter(Boolean).join(", ");
  // No file has the router's line, so a reader cannot look it up.
  const line =
    position?.file === LIVE_CONFIG && position.excerpt && `\nOn the router: ${safeExcerpt(position.excerpt).trim()}`;
  return printable([about && `${about}: `, message, line, hint && `\n${hint}`].filter(Boolean).join(""));
}

/** As the repository has it, where the command runs at its root. */
function repositoryPath(file: string): string | undefined {
  const path = relative(".", file);
  return path.startsWith("..") || isAbsolute(path) ? undefined : path.replaceAll(sep, "/");
}

/** Its own place if the repository has that, and else its device's line in the policy. */
function placeOf({ position, devicePosition }: Diagnostic): Position | undefined {
  const places = [position?.file === LIVE_CONFIG ? undefined : position, devicePosition].filter(
    (place) => place !== undefined,
  );
  return places.find(({ file }) => repositoryPath(file) !== undefined) ?? places[0];
}

const githubLevels = { error: "error", warning: "warning", info: "notice" } as const;

/** A workflow command of GitHub Actions. What would end a value or the line is percent-encoded. */
export function githubAnnotation(diagnostic: Diagnostic): string {
  const { severity, code } = diagnostic;
  const position = placeOf(diagnostic);
  const file = position && repositoryPath(position.file);
  const place = file ? { file, line: position.line, col: position.column } : {};
  const properties = Object.entries<string | number | undefined>({ ...place, title: code })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`);
  return `::${githubLevels[severity]} ${properties.join(",")}::${textOf(diagnostic).replace(/[%\r\n]/g, encodeURIComponent)}`;
}

/** A runner takes such text for a workflow command, wherever it came from. */
export function withoutWorkflowCommands(text: string): string {
  return text.replace(/^([^\S\n]*):(?=:)/gm, "$1: ").replaceAll("##[", "## [");
}

const sarifLevels = { error: "error", warning: "warning", info: "note" } as const;

function sarifLocations({ file, line = 1, column }: Position): object[] {
  const path = repositoryPath(file)?.split("/").map(encodeURIComponent).join("/");
  const uri = path === undefined ? pathToFileURL(file).href : path || ".";
  const region = { startLine: line, startColumn: column };
  return [{ physicalLocation: { artifactLocation: { uri }, region } }];
}

/** SARIF 2.1.0. Code scanning rejects a log in which a result has no location, so those of the whole run are at its `input`. */
export async function sarifLog(diagnostics: readonly Diagnostic[], version: string, input = "."): Promise<object> {
  // An input that is no file may be an address with a password.
  const wholeRun = { file: existsSync(input) ? input : "." };
  // A shard that a later release wrote may have a code that the catalogue lacks.
  const explanations: Explanations = (await import("../../schema/diagnostics/codes/index.js")).catalogue;
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const rules = codes.map((id) => ({ id, shortDescription: { text: explanations[id]?.meaning ?? id } }));
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.code,
    ruleIndex: codes.indexOf(diagnostic.code),
    level: sarifLevels[diagnostic.severity],
    // Square brackets would make a link, and braces a placeholder.
    message: {
      text: textOf(diagnostic)
        .replace(/[[\]\\]/g, "\\$&")
        .replace(/[{}]/g, "$&$&"),
    },
    locations: sarifLocations(placeOf(diagnostic) ?? wholeRun),
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "netiron", version, rules } }, results }],
  };
}
