import { validatePolicy } from "../../../provider/review/review-policy.js";
import { isError } from "../../../schema/diagnostics/diagnostics.js";
import { formatDiagnostic } from "../../../schema/diagnostics/format-diagnostic.js";
import { loadPolicy } from "../../../schema/policy/load-policy.js";
import type { Shape } from "../harness/scaling.js";
import { listOf, runOf } from "../inputs/text.js";
import { codesOf, fileWith } from "./support.js";
import { yamlShapes } from "./yaml-shapes.js";

function shape(name: string, size: number, text: (size: number) => string, errors: string[]): Shape {
  return {
    name,
    size,
    prepare(size, bench) {
      const file = fileWith(bench, "policy.yaml", `version: 1\n${text(size)}\n`);
      const run = (): string[] => {
        const found = validatePolicy(loadPolicy([file])).filter(isError);
        // Showing an error looks at its line again.
        for (const diagnostic of found) formatDiagnostic(diagnostic);
        return codesOf(found);
      };
      return { run, expected: errors };
    },
  };
}

const onDevice = (section: string): string => `devices: { pe1: { platform: mlx, ${section} } }`;

function policers(count: number, rest: string): string {
  const entry = (index: number): string =>
    `c${index}: { port: 1/${(index % 8) + 1}, direction: input, vlan: ${(index >> 3) + 1}, ${rest} }`;
  return onDevice(`rateLimits: { ${listOf(count, entry).join(", ")} }`);
}

export const policyShapes: readonly Shape[] = [
  ...yamlShapes.map(({ name, size, value }) => shape(name, size, (size) => `extra:\n${value(size)}`, ["UNKNOWN_KEY"])),
  shape("policers on one line", 2000, (count) => policers(count, "rate: 10Mbps, burst: 64KB"), []),
  shape("mistakes on one line", 2000, (count) => policers(count, "rate: 10MB/s, burst: 64KB"), ["INVALID_UNIT"]),
  shape("a long rate", 100_000, (length) => policers(1, `rate: ${runOf("1", length)}x, burst: 64KB`), ["INVALID_UNIT"]),
  shape("a long unknown key", 100_000, (length) => onDevice(`${runOf("k", length)}: 1`), ["UNKNOWN_KEY"]),
  shape(
    "a long line of mistaken devices",
    2000,
    (count) => `devices: { ${listOf(count, (index) => `pe${index}: { hots: a }`).join(", ")} }`,
    ["UNKNOWN_KEY"],
  ),
];
