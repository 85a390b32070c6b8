import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { importQos } from "../../src/provider/plan/import.js";
import { plan } from "../../src/provider/plan/plan.js";
import { review } from "../../src/provider/plan/review.js";
import { parseRunningConfig, validateRunningConfig } from "../../src/provider/plan/running-config.js";
import { isError } from "../../src/schema/diagnostics.js";
import { declarationsOf } from "../support/policy.js";

// Configurations with verdicts that are model-labelled from the vendor's guide. No router has checked them.
const cases = readdirSync("test/cases")
  .flatMap((file) => parse(readFileSync(`test/cases/${file}`, "utf8")))
  .map((entry) => {
    const config = parseRunningConfig(entry.config, { file: entry.id, hardware: { platform: entry.platform } });
    const diagnostics = validateRunningConfig(config);
    return { ...entry, config, diagnostics, isManaged: diagnostics.every(({ code }) => code !== "UNMANAGED_LINE") };
  });

/** Cases on managed commands whose verdict needs a rule that we lack. */
const knownGaps: Record<string, string> = {
  "mlx-acl-deny-only": "the clauses of an ACL are not read",
  "acl-dp-force-4": "the clauses of an ACL are not read",
};

const verdictOf = (diagnostics: { severity: string }[]) =>
  diagnostics.some(({ severity }) => severity === "error")
    ? "reject"
    : diagnostics.some(({ severity }) => severity === "warning")
      ? "warn"
      : "accept";

describe("a case with only managed commands", () => {
  const managed = cases.filter(({ isManaged }) => isManaged);

  test("is the larger part", () => expect(managed.length).toBeGreaterThan(cases.length / 2));

  test.each(managed.filter(({ id }) => !(id in knownGaps)))(
    "$id gets the verdict $expect",
    ({ diagnostics, expect: verdict }) => {
      expect(verdict === "accept" ? ["accept", "warn"] : [verdict]).toContain(verdictOf(diagnostics));
    },
  );

  test.each(managed.filter(({ id }) => id in knownGaps))("$id is still a known gap", ({ diagnostics }) => {
    expect(verdictOf(diagnostics)).toBe("accept");
  });
});

test.each(cases.filter((entry) => entry.expect !== "reject"))(
  "$id is not refused, and its import plans nothing",
  ({ config, diagnostics }) => {
    expect(diagnostics.filter(isError)).toEqual([]);
    const result = review(config, { declarations: declarationsOf(importQos(config).profile), prune: true });
    expect(result.diagnostics.filter(isError)).toEqual([]);
    expect(plan(config.qos, result.desired)).toEqual([]);
  },
);
