import { testExpectations, type TestOptions, type TestResult } from "../../../provider/engine.js";
import { type FlagsFor, selectionFrom } from "../../flags/selection.js";
import { junitReport } from "../../output/junit.js";
import { type ExitCode, exitCodes, type Output } from "../../output/output.js";

function asText({ name, expectations }: TestResult["devices"][number]): string[] {
  const assumptions = new Set(expectations.flatMap((expectation) => expectation.assumptions));
  return [
    name,
    ...expectations.flatMap((expectation) => [
      `  ${expectation.holds ? "ok  " : "FAIL"}  ${expectation.name}`,
      ...expectation.failures.map((message) => `        ${message}`),
    ]),
    ...[...assumptions].map((assumption) => `  Assumed: ${assumption}`),
  ];
}

export async function runTest(path: string, flags: FlagsFor<TestOptions>, output: Output): Promise<ExitCode> {
  const { ok, devices } = await testExpectations(path, { ...selectionFrom(flags), onEvent: output.onEvent });
  const all = devices.flatMap(({ expectations }) => expectations);
  const passed = all.filter(({ holds }) => holds).length;
  output.text([...devices.flatMap(asText), `${passed} passed, ${all.length - passed} failed.`]);
  output.json({ devices });
  output.junit(() => junitReport(devices));
  return ok ? exitCodes.done : exitCodes.failed;
}
