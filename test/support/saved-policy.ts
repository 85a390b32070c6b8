import { validatePolicy } from "../../provider/review/review-policy.js";
import { formatDiagnostic } from "../../schema/diagnostics/format-diagnostic.js";
import { loadPolicy } from "../../schema/policy/load-policy.js";
import { scratch } from "./scratch.js";

/** A policy whose one device has `body`, from line 4 on. */
export const device = (body: string) => `version: 1\ndevices:\n  pe1:\n${body.replace(/^/gm, "    ")}\n`;

export const load = (content: string | Buffer) => loadPolicy([scratch({ "a.yaml": content })]);

export function problems(content: string | Buffer) {
  return validatePolicy(load(content))
    .filter(({ severity }) => severity !== "info")
    .map((diagnostic) => formatDiagnostic(diagnostic).replace(/^.*?a\.yaml:?/, ""));
}
