import { expect, test } from "vitest";
import { load } from "./support.js";

const withEntry = (entry: string) =>
  load(`
profiles:
  base:
    policyMaps: { gold: { cir: 100Mbps, cbs: 1MB } }
devices:
  pe1:
    profiles: [base]
    policyMaps: { ${entry} }`);

test("an override under a misspelt name is told the name", () => {
  expect(withEntry("gld: { cir: 120Mbps }").diagnostics).toContainEqual(
    expect.objectContaining({
      code: "NOTHING_TO_OVERRIDE",
      hint: 'Did you mean "gold"?',
      position: expect.objectContaining({ line: 8 }),
    }),
  );
});

test.each([
  ["a complete entry", "gold2: { cir: 120Mbps, cbs: 1MB }", []],
  ["one with a wrong value", "gold2: { cir: fast, cbs: 1MB }", ["INVALID_UNIT a.yaml:8"]],
  ["one with quite another name", "platinum: { cir: 120Mbps }", ["MISSING_KEY a.yaml:8"]],
])("%s is not taken for one", (_, entry, errors) => {
  expect(withEntry(entry).errors).toEqual(errors);
});
