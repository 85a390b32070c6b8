import type { TestedExpectation, TestResult } from "../../provider/engine.js";
import { formatDiagnostic, printable } from "../../schema/diagnostics/format-diagnostic.js";

/** XML has no way to write a lone surrogate, U+FFFE or U+FFFF. */
function escaped(text: string): string {
  return printable(text)
    .replace(/[\p{Surrogate}\uFFFE\uFFFF]/gu, "\uFFFD")
    .replace(/[&<>"\n]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function attributes(values: Record<string, string | number | undefined>): string {
  return Object.entries(values)
    .map(([key, value]) => (value === undefined ? "" : ` ${key}="${escaped(String(value))}"`))
    .join("");
}

const tally = (verdicts: readonly TestedExpectation[]): Record<string, number> => ({
  tests: verdicts.length,
  failures: verdicts.filter(({ failures }) => failures.length > 0).length,
});

function testCase(classname: string, { name, details, assumptions }: TestedExpectation): string[] {
  const { position, failures } = details;
  const [first] = failures;
  const text = escaped(failures.map((failure) => formatDiagnostic(failure)).join("\n"));
  return [
    `    <testcase${attributes({ classname, name, file: position?.file, line: position?.line })}>`,
    ...(first ? [`      <failure${attributes({ type: first.code, message: first.message })}>${text}</failure>`] : []),
    ...(assumptions.length > 0 ? [`      <system-out>${escaped(assumptions.join("\n"))}</system-out>`] : []),
    "    </testcase>",
  ];
}

export function junitReport(suites: TestResult["devices"]): string {
  const body = suites.flatMap(({ name, expectations: verdicts }) => [
    `  <testsuite${attributes({ name, ...tally(verdicts) })}>`,
    ...verdicts.flatMap((verdict) => testCase(name, verdict)),
    "  </testsuite>",
  ]);
  const totals = attributes({ name: "netiron test", ...tally(suites.flatMap(({ expectations }) => expectations)) });
  return ['<?xml version="1.0" encoding="UTF-8"?>', `<testsuites${totals}>`, ...body, "</testsuites>", ""].join("\n");
}
