import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { review } from "../../../../provider/review/review.js";
import { isError } from "../../../../schema/diagnostics/diagnostics.js";
import { canStandTogether, isIncomplete } from "../../../../schema/policy/layers/footprints.js";
import { isSingle, type Section, sections } from "../../../../schema/policy/policy-file.js";
import { SimulatedRouter } from "../../../../simulator/router.js";
import { anyProfile } from "../../../provider/plan/arbitraries/index.js";
import { edgeConfig } from "../../../support/lab.js";
import { read } from "../../../support/policy.js";

type Qos = Record<string, Record<string, object> | undefined>;

const seed = Number(process.env.SEED ?? 1);
const guide = parse(readFileSync("test/fixtures/whole-guide.yaml", "utf8")) as { devices: Record<string, Qos> };
const samples = [
  ...Object.values(guide.devices),
  ...[false, true].flatMap((isFixed) => fc.sample(anyProfile(isFixed), { seed, numRuns: 15 })),
  ...[{ 100: "1Mbps" }, { 100: "2Mbps", 200: "2Mbps" }, { 200: "3Mbps" }].map((vlans) => ({
    rateLimitTables: { a: { port: "1/1", direction: "input", burst: "1MB", vlans } },
  })),
  { hqosServices: { a: { port: "1/1", vlan: 5, rate: "5Mbps" }, b: { port: "1/1", vlan: 5, innerVlan: 6 } } },
  { expectations: { a: { traffic: { in: "1/1", out: "1/2" }, keeps: "1Mbps", priority: 0 } } },
];
const router = read(new SimulatedRouter({ config: edgeConfig }));

/** The errors that no router and no further entry could cure. */
const INCURABLE = ["TWO_OWNERS", "POLICERS_OVERLAP", "MISSING_KEY"];

test.each(Object.keys(sections) as Section[])(
  "in %s, only what would be refused side by side is an override",
  (section) => {
    const entries = (JSON.parse(JSON.stringify(samples)) as Qos[]).flatMap(({ [section]: held }) =>
      isSingle(section) ? (held ?? []) : Object.values(held ?? {}),
    );
    const entry = fc.constantFrom<object>(...entries);
    const part = entry.chain((spec) => fc.subarray(Object.entries(spec))).map((keys) => Object.fromEntries(keys));
    let overrides = 0;
    const property = fc.property(entry, fc.oneof(entry, part), (one, other) => {
      const declarations = [one, other].map((spec) => ({ type: sections[section], name: "a", spec }));
      const codes = review(router, { declarations }).diagnostics.flatMap((found) => (isError(found) ? found.code : []));
      if (isIncomplete(section, "a", other))
        expect(review(router, { declarations: declarations.slice(1) }).diagnostics.some(isError)).toBe(true);
      if (canStandTogether(section, "a", one, other)) return;
      overrides += 1;
      // Two templates that give the same lines give them as one entry too.
      const isRepeat = section === "hqosTemplates" && codes.length === 0;
      if (!isRepeat) expect(codes.filter((code) => INCURABLE.includes(code))).not.toEqual([]);
    });
    fc.assert(property, { seed, numRuns: Number(process.env.RUNS ?? 40) });
    expect(overrides).toBeGreaterThan(0);
  },
);
