import type { Diagnostic } from "../../../schema/diagnostics/diagnostics.js";
import { checkExpectations, type Verdict } from "../../analysis/expectations/index.js";
import { onDevice } from "../../review/review-policy.js";
import { readInputs } from "../analysis-input.js";
import type { TestedExpectation, TestResult } from "../api/analysis-results.js";
import { runCall } from "../api/call.js";
import { analysisOptions } from "../api/check-options.js";
import type { TestOptions } from "../api/options.js";
import { plainData, toFinding, withSafeExcerpt } from "../api/plain-data.js";
import type { PolicySource } from "../api/results.js";

const NOTHING_TESTED: Diagnostic = {
  severity: "warning",
  code: "NO_EXPECTATIONS",
  message: "There are no expectations, so nothing was tested.",
  hint: 'Add some to a policy\'s device or profile, under "expectations".',
};

function toTested({ name, position, failures, assumptions }: Verdict): TestedExpectation {
  const tested = { name, holds: failures.length === 0, failures: failures.map(({ message }) => message), assumptions };
  return plainData(tested, {
    details: { position: position && withSafeExcerpt(position), failures: failures.map(toFinding) },
  });
}

export function testExpectations(source: PolicySource, options: TestOptions): Promise<TestResult> {
  return runCall(options, [...analysisOptions, "shard"], async (call) => {
    const inputs = await readInputs(source, options, call);
    const suites = inputs
      .map(({ name, declarations, router }) => ({ name, verdicts: checkExpectations(declarations, router) }))
      .filter(({ verdicts }) => verdicts.length > 0);
    const devices = suites.map(({ name, verdicts }) => ({ name, expectations: verdicts.map(toTested) }));
    if (devices.length === 0 && inputs.length > 0) call.report([NOTHING_TESTED]);
    call.report(suites.flatMap(({ name, verdicts }) => verdicts.flatMap(({ failures }) => onDevice(name, failures))));
    return { ...call.result, devices };
  });
}
