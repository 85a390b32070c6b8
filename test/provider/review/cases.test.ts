import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { toLines } from "../../../provider/model/command.js";
import { importQos } from "../../../provider/config/import.js";
import { commandsOf, plan } from "../../../provider/plan/plan.js";
import { review } from "../../../provider/review/review.js";
import { parseRunningConfig, validateRunningConfig } from "../../../provider/config/running-config.js";
import { isError } from "../../../schema/diagnostics/diagnostics.js";
import { SimulatedRouter } from "../../../simulator/router.js";
import { declarationsOf, reviewOn, stripQos } from "../../support/policy.js";

// Configurations with verdicts that are model-labelled from the vendor's guide. No router has checked them.
// None is skipped.
const cases = readdirSync("test/cases")
  .flatMap((file) => parse(readFileSync(`test/cases/${file}`, "utf8")))
  .map((entry) => {
    const running = parseRunningConfig(entry.config, { file: entry.id, hardware: { platform: entry.platform } });
    return { ...entry, running, diagnostics: validateRunningConfig(running) };
  });

const withVerdict = (...verdicts: string[]) => cases.filter((entry) => verdicts.includes(entry.expect));

const reasons: Record<string, string[]> = parse(readFileSync("test/fixtures/case-reasons.yaml", "utf8"));

test.each(withVerdict("accept", "warn"))("$id has no error, and every QoS line is understood", ({ diagnostics }) => {
  expect(diagnostics.filter((found) => isError(found) || found.code === "UNMANAGED_LINE")).toEqual([]);
});

test.each(withVerdict("warn", "reject"))(
  "$id gets the verdict $expect, for its reason",
  ({ id, diagnostics, expect: verdict }) => {
    const code = Object.keys(reasons).find((key) => reasons[key].includes(id));
    expect(diagnostics).toContainEqual(
      expect.objectContaining({ code, severity: verdict === "warn" ? "warning" : "error" }),
    );
  },
);

// Of two rates on one traffic manager, an import must not pick one.
const importable = withVerdict("accept", "warn").filter(
  ({ id }) => id !== "multicast-shaper-conflict-in-traffic-manager",
);

test.each(importable)("the import of $id plans nothing, and recreates it", ({ config, platform, running }) => {
  const { profile, diagnostics } = importQos(running);
  expect(diagnostics).toEqual([]);
  const result = review(running, { declarations: declarationsOf(profile), prune: true });
  expect(result.diagnostics.filter(isError)).toEqual([]);
  expect(plan(running.qos, result.desired)).toEqual([]);

  const router = new SimulatedRouter({ config: stripQos(config), platform });
  const onBare = reviewOn(router, profile);
  expect([onBare.running.qos.objects.size, onBare.diagnostics.filter(isError)]).toEqual([0, []]);
  router.configure(toLines(commandsOf(plan(onBare.running.qos, onBare.desired))));
  const original = new SimulatedRouter({ config, platform });
  expect(router.runningConfig()).toBe(original.runningConfig());
});
