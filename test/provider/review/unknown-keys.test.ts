import { expect, test } from "vitest";
import { review } from "../../../provider/review/review.js";
import { blankRouter } from "../../../provider/review/review-policy.js";
import { checkShape } from "../../../schema/validation/shape.js";
import { declarationsOf } from "../../support/policy.js";

function errorsOf(policer: unknown) {
  const profile = { policyMaps: { gold: { cir: "1Mbps", cbs: "64KB" } }, rateLimits: { p: policer } };
  const { diagnostics } = review(blankRouter(), { declarations: declarationsOf(profile) });
  return diagnostics.filter(({ severity }) => severity === "error").map(({ message, hint }) => `${message} ${hint}`);
}

const place = { port: "1/1", direction: "input", vlan: 100 };
const REMOVE = /To remove an entry, delete it from the policy.*--prune/;

test.each([
  ["state", "absent", REMOVE],
  ["state", "present", REMOVE],
  ["ensure", "absent", REMOVE],
  ["enabled", false, REMOVE],
  ["enable", false, REMOVE],
  ["name", "acme", /The key that the entry stands under is its name/],
  ["comment", "ticket 12", /Write it as/],
  ["note", "ticket 12", /Write it as/],
  ["date", "today", /The keys here are/],
  // A guess that may be wrong is only a hint.
  ["date", 20270131, /Did you mean "rate"/],
  ["brust", "1MB", /Did you mean "burst"/],
  ["acls", 10, /Did you mean "acl"/],
])("%s: %s is the only error of a policer", (key, value, hint) => {
  for (const meter of [{ policyMap: "gold" }, { rate: "1Mbps", burst: "64KB" }]) {
    const errors = errorsOf({ ...place, ...meter, [key]: value });
    expect(errors).toEqual([expect.stringContaining(`Unknown key "${key}".`)]);
    expect(errors[0]).toMatch(hint);
  }
});

test("a policer that has only state: absent is not said to have a rate", () => {
  expect(errorsOf({ ...place, state: "absent" })).toEqual([
    expect.stringMatching(REMOVE),
    expect.stringContaining("The policer has no rate."),
  ]);
  expect(errorsOf("absent")).toEqual([expect.stringMatching(REMOVE)]);
});

test("a misspelt key is not also reported as missing", () => {
  expect(errorsOf({ ...place, rte: "1Mbps", burst: "64KB" })).toEqual(['Unknown key "rte". Did you mean "rate"?']);
  expect(errorsOf({ ...place, port: undefined, prot: "1/1", policyMap: "gold" })).toHaveLength(1);
});

test.each([
  ["PolicyFile", { version: 1, tariffs: { gold: { input: { policyMap: "gold", state: "absent" } } } }, REMOVE],
  ["ServiceEntrySpec", { device: "pe1", port: "1/1", tariff: "gold", status: "ceased" }, REMOVE],
  ["HqosPolicySpec", { children: { acme: { vlan: 100, state: "absent" } } }, REMOVE],
  ["RateLimitSpec", { ...place, policyMap: "gold", enable: "s3cret" }, /NETIRON_ENABLE_PASSWORD/],
])("%s has its hint for %j", (definition, value, hint) => {
  expect(checkShape(definition, value).map((problem) => problem.hint)).toEqual([expect.stringMatching(hint)]);
});
