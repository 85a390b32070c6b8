import { type Diagnostic, distinct, isError } from "../../../schema/diagnostics/diagnostics.js";
import { count, type ExitCode, exitCodes, type Output } from "../../output/output.js";

export function showFindings(findings: readonly Diagnostic[], output: Output): ExitCode {
  const diagnostics = distinct(findings);
  output.report(diagnostics, process.stdout);
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  output.text([`${count(diagnostics.filter(isError).length, "error")}, ${count(warnings.length, "warning")}.`]);
  return output.hasErrors ? exitCodes.failed : exitCodes.done;
}
