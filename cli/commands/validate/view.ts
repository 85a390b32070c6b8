import type { Result } from "../../../provider/engine.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { count } from "../../output/text-layout.js";

/** Here the diagnostics are the result, so they go to standard output. */
export function showFindings({ ok, diagnostics }: Result, output: Output): ExitCode {
  const tally = (severity: string): string =>
    count(diagnostics.filter((found) => found.severity === severity).length, severity);
  output.report(diagnostics, process.stdout);
  output.text([`${tally("error")}, ${tally("warning")}.`]);
  return ok ? exitCodes.done : exitCodes.failed;
}
