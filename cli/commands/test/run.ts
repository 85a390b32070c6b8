import { checkExpectations, type Verdict } from "../../../provider/analysis/expectations/index.js";
import { onDevice } from "../../../provider/review/review-policy.js";
import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { junitReport, type Suite } from "../../output/junit.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";
import { readSubjects, type SubjectOptions } from "../../../provider/fleet/analysis-input.js";

const NOTHING_TESTED: Diagnostic = {
  severity: "warning",
  code: "NO_EXPECTATIONS",
  message: "There are no expectations, so nothing was tested.",
  hint: 'Add some to a policy\'s device or profile, under "expectations".',
};

const holds = ({ failures }: Verdict): boolean => failures.length === 0;

function asText({ name, verdicts }: Suite): string[] {
  const assumptions = new Set(verdicts.flatMap((verdict) => verdict.assumptions));
  return [
    name,
    ...verdicts.flatMap((verdict) => [
      `  ${holds(verdict) ? "ok  " : "FAIL"}  ${verdict.name}`,
      ...verdict.failures.map(({ message }) => `        ${message}`),
    ]),
    ...[...assumptions].map((assumption) => `  Assumed: ${assumption}`),
  ];
}

function asJson({ name, verdicts }: Suite): object {
  const expectations = verdicts.map((verdict) => ({
    name: verdict.name,
    holds: holds(verdict),
    failures: verdict.failures.map(({ message }) => message),
    assumptions: verdict.assumptions,
  }));
  return { name, expectations };
}

export function testPolicy(path: string, options: SubjectOptions, output: Output): ExitCode {
  const subjects = readSubjects(path, options, output);
  if (output.hasErrors) return exitCodes.failed;
  const suites = subjects
    .map(({ name, declarations, router }) => ({ name, verdicts: checkExpectations(declarations, router) }))
    .filter(({ verdicts }) => verdicts.length > 0);

  const all = suites.flatMap(({ verdicts }) => verdicts);
  const passed = all.filter(holds).length;
  if (all.length === 0 && subjects.length > 0) output.report([NOTHING_TESTED]);
  output.report(
    suites.flatMap(({ name, verdicts }) =>
      onDevice(
        name,
        verdicts.flatMap(({ failures }) => failures),
      ),
    ),
  );
  output.text([...suites.flatMap(asText), `${passed} passed, ${all.length - passed} failed.`]);
  output.json({ devices: suites.map(asJson) });
  output.junit(() => junitReport(suites));
  return passed === all.length ? exitCodes.done : exitCodes.failed;
}
